import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { jsonSchema } from './json-schema';

const validate = new Ajv({ allowUnionTypes: true }).compile(jsonSchema());

test('the published schema is current (npm run schema writes it)', async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../../../public/cdme.schema.json');
});

test('it accepts every document of the examples', () => {
  const files = readdirSync('public/examples', { recursive: true }).filter((file) => file.endsWith('.yaml'));
  expect(files.length).toBeGreaterThan(10);
  for (const file of files) {
    for (const each of parseAllDocuments(readFileSync(`public/examples/${file}`, 'utf8'))) {
      validate(each.toJS());
      expect(validate.errors, file).toBeNull();
    }
  }
});

test.each([
  ['cdme:', true],
  ['cdme: { version: 1.0 }', true],
  ['type: { name: 7, base: Integer, allowed_values: [1, true, a] }', true],
  ['cdme: { version: 2.0 }', false],
  ['type: { name: A }', false],
  ['type: { name: A, base: String, bass: x }', false],
  ['{ cdme: {}, type: { name: A, base: String } }', false],
  [
    'mapping: { name: m, source: { entity: A }, target: { entity: B }, projections: [], morphisms: [{ name: s, type: FILTER, path: p }] }',
    false,
  ],
])('%s is valid: %s', (text, valid) => {
  expect(validate(parse(text))).toBe(valid);
});
