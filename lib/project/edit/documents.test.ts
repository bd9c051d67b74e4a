import { expect, test } from 'vitest';
import { loadProject } from '../load';
import { addDocument, fileFor, placeDocument, removeDocument } from './documents';

test('a new document is compact, in schema order, and loads as it was given', () => {
  const value = {
    attributes: [
      { type: 'Decimal(18,2)', name: 'NO' },
      { name: 'id', type: 'String', allowed_values: ['007', '2024-12-15'] },
    ],
    grain: { key: ['id'], level: 'ATOMIC' },
    name: 'OrderLine',
  };
  const files = addDocument({ 'config/cdme_config.yaml': 'cdme:\n' }, 'entity', value);
  expect(files['config/ldm/order_line.yaml']).toBe(`entity:
  name: OrderLine
  grain: { level: ATOMIC, key: [id] }
  attributes:
    - { name: "NO", type: "Decimal(18,2)" }
    - { name: id, type: String, allowed_values: ["007", "2024-12-15"] }
`);
  expect(loadProject(files).documents.entity[0].value).toEqual(value);
});

test('file names are safe and free', () => {
  const files = { 'cdme_config.yaml': 'cdme:\n  registry: { ldm_path: model }\n', 'model/A_b.yaml': '' };
  expect(['../a/b', 'CON', '?'].map((name) => fileFor(files, 'entity', name))).toEqual([
    'model/a_b_2.yaml',
    'model/con_entity.yaml',
    'model/entity.yaml',
  ]);
});

test('settings join a config file that holds other documents', () => {
  const { files, at } = placeDocument({ 'cdme_config.yaml': 'type: { name: A, base: String }' }, 'cdme', {
    version: '1.0',
  });
  expect(at.document).toBe(1);
  expect(loadProject(files).documents.cdme[0]).toMatchObject({ index: 1, value: { version: '1.0' } });
});

test("removing a document keeps the others and the file's heading, and drops an emptied file", () => {
  const files = { 'a.yaml': '# Types\n\ntype: { name: A }\n---\n# B\ntype: { name: B }\n' };
  expect(removeDocument(files, 'a.yaml', 0)['a.yaml']).toBe('# Types\n\n---\n# B\ntype: { name: B }\n');
  expect(removeDocument(files, 'a.yaml', 1)['a.yaml']).toBe('# Types\n\ntype: { name: A }\n');
  expect(removeDocument(removeDocument(files, 'a.yaml', 0), 'a.yaml', 0)).toEqual({});
  expect(removeDocument({ 'a.yaml': 'type: { name: A }\n...\n---\ntype: { name: B }\n' }, 'a.yaml', 0)['a.yaml']).toBe(
    '---\ntype: { name: B }\n',
  );
});
