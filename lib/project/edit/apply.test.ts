import { expect, test } from 'vitest';
import { applyChanges, textEditsOf } from './apply';
import { EditRefused } from './refused';

const at = (path, document = 0) => ({
  file: 'a.yaml',
  document,
  path: path.split('.').map((part) => (/^\d+$/.test(part) ? Number(part) : part)),
});
const set = (path, value) => ({ kind: 'set', at: at(path), value });
const insert = (path, value) => ({ kind: 'insert', at: at(path), value });
const edit = (text, ...changes) => applyChanges({ 'a.yaml': text }, changes)['a.yaml'];

const MAPPING = `mapping:
  name: daily   # the name

  morphisms:
    # Only live orders
    - name: live
      type: FILTER
      predicate: "status != 'X'"  # see the wiki

    # Who bought
    - name: buyer
      type: TRAVERSE
      path: customer

  projections:
    - {name: n, aggregation: COUNT}
`;
const LIVE = MAPPING.slice(MAPPING.indexOf('    # Only'), MAPPING.indexOf('    # Who'));
const BUYER = MAPPING.slice(MAPPING.indexOf('    # Who'), MAPPING.indexOf('  projections'));

test('a scalar keeps its quotes and its comment', () => {
  expect(edit(MAPPING, set('name', 'weekly'), set('morphisms.0.predicate', 'paid'))).toBe(
    MAPPING.replace('daily', 'weekly').replace("status != 'X'", 'paid'),
  );
});

test('a value that is emptied and typed again does not gain quotes', () => {
  expect(edit(MAPPING, set('name', ''), set('name', 'daily'))).toBe(MAPPING);
});

test('a step moves and goes with its comments', () => {
  expect(edit(MAPPING, { kind: 'move', at: at('morphisms.0'), to: 1 })).toBe(
    MAPPING.replace(LIVE + BUYER, BUYER + LIVE),
  );
  expect(edit(MAPPING, { kind: 'remove', at: at('morphisms.0') })).toBe(MAPPING.replace(LIVE, ''));
  expect(edit(MAPPING, set('morphisms.1', undefined))).toBe(MAPPING.replace(BUYER, ''));
});

test('a new item looks like its neighbours, with its keys in schema order', () => {
  expect(edit(MAPPING, insert('morphisms.1', { cardinality: '1:1', path: 'p', type: 'TRAVERSE', name: 'NO' }))).toBe(
    MAPPING.replace(
      BUYER,
      `    - name: "NO"\n      type: TRAVERSE\n      path: p\n      cardinality: "1:1"\n\n${BUYER}`,
    ),
  );
  expect(
    edit(MAPPING, insert('projections.1', { source: 'f(a, b)', name: 'x' }), set('projections.0.source', 'id')),
  ).toBe(`${MAPPING.replace('n, agg', 'n, source: id, agg')}    - {name: x, source: "f(a, b)"}\n`);
});

test("missing parents are made in the file's own indentation", () => {
  expect(
    edit(
      'entity:\n    name: A\n    attributes:\n    - name: id\n',
      set('grain.key.0', 'id'),
      insert('relationships.0', { name: 'b' }),
    ),
  ).toBe(
    'entity:\n    name: A\n    grain: { key: [id] }\n    attributes:\n    - name: id\n    relationships:\n    - name: b\n',
  );
  expect(edit('cdme:', set('execution.error_limit', 5))).toBe('cdme:\n  execution:\n    error_limit: 5');
});

test('setting a whole map or list changes only what differs', () => {
  const steps = [{ name: 'buyer', type: 'TRAVERSE', path: 'customer', on_missing: 'KEEP' }];
  expect(edit(MAPPING, set('morphisms.1', steps[0]), set('morphisms', steps))).toBe(
    MAPPING.replace(LIVE, '').replace('customer\n', 'customer\n      on_missing: KEEP\n'),
  );
  const files = { 'a.yaml': 'type:\n  allowed_values: [007, 1.50]\n' };
  expect(applyChanges(files, [set('allowed_values', ['007', '1.50'])])).toBe(files);
});

test('one item without brackets is a list of one', () => {
  const text = 'entity:\n  join_key: a # why\n';
  expect(edit(text, insert('join_key.1', 'b'))).toBe('entity:\n  join_key: [a, b] # why\n');
  expect(edit(text, set('join_key.0', 'b'))).toBe('entity:\n  join_key: b # why\n');
});

test('a folded expression keeps its line breaks', () => {
  const text = 'type:\n  refinement: >- # long\n    price > 0\n    AND price < 9\n';
  expect(edit(text, set('refinement', '"Net" > 0 AND "Net" < 9'))).toBe(text.replaceAll('price', '"Net"'));
});

test('changing an anchored value leaves its aliases meaning what they did', () => {
  const text = 'test:\n  a: &row { x: 1.50 }\n  b: *row\n  c: &other 1\n  d: *other\n';
  expect(edit(text, set('a.x', 2))).toBe('test:\n  a: &row { x: 2 }\n  b:\n    x: 1.50\n  c: &other 1\n  d: *other\n');
});

test('only the addressed document is read, and a broken one is refused', () => {
  const text = 'type: [\n---\ntype:\n  name: A\n';
  expect(edit(text, { kind: 'set', at: at('name', 1), value: 'B' })).toBe(text.replace('A', 'B'));
  expect(() => edit(text, set('name', 'B'))).toThrow(EditRefused);
  expect(() => edit(text, { kind: 'set', at: at('name', 2), value: 'B' })).toThrow(/no longer has the document/);
  expect(() => edit(MAPPING, { kind: 'renameKey', at: at('morphisms.0.name'), name: 'type' })).toThrow(
    /already a "type"/,
  );
});

test('text edits cover only the words that change', () => {
  const start = MAPPING.indexOf('status');
  expect(textEditsOf({ 'a.yaml': MAPPING }, [set('morphisms.0.predicate', "state != 'X'")])).toEqual([
    { file: 'a.yaml', start, end: start + 6, text: 'state' },
  ]);
});
