import { expect, test } from 'vitest';
import { problemWithPath } from './files';

const FILES = { 'cdme_config.yaml': 'cdme:\n', 'ldm/order.yaml': '' };

test.each([
  ['ldm/Order.yaml', /already/],
  ['ldm/../x.yaml', /plain names/],
  ['ldm/nul.yaml', /plain names/],
  ['ldm/x.txt', /End the name/],
  ['data/x.yaml', /would not be read/],
])('a new file cannot be %s', (path, problem) => expect(problemWithPath(FILES, path)).toMatch(problem));

test('a file may move within the registry, but YAML cannot be named as JSON', () => {
  expect(problemWithPath(FILES, 'mappings/sales/a.yml')).toBeUndefined();
  expect(problemWithPath(FILES, 'ldm/Order.yaml', 'ldm/order.yaml')).toBeUndefined();
  expect(problemWithPath(FILES, 'ldm/order.json', 'ldm/order.yaml')).toMatch(/is YAML/);
});
