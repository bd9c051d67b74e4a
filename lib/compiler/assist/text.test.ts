import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadProject } from '../../project/load';
import { locate } from '../../project/places';
import { compile } from '../compile';
import { caretAt } from './caret';
import { completeAt } from './complete';
import { explain } from './explain';
import { matching } from './suggestion';
import { offsetOf, SHOP } from './testing/shop';
import { completeText } from './text';

const compilation = compile(loadProject(SHOP));
const DAILY = 'mappings/daily.yaml';
const MODEL = 'ldm/model.yaml';

/** Types over a piece of a file, with the caret at `|`. The compiler has seen only the text before that. */
function typing(file, old, marked) {
  expect(SHOP[file]).toContain(old);
  const at = SHOP[file].indexOf(old) + marked.indexOf('|');
  const text = SHOP[file].replace(old, () => marked.replace('|', ''));
  const caret = caretAt(text, at);
  const found = caret && completeText(compilation, caret, text, at);
  const items = found ? matching(found.items, text.slice(found.start, at).replace(/^\\/, '')) : [];
  const accept = (label) =>
    text.slice(0, found.start) + items.find((item) => item.label === label).text + text.slice(found.end);
  return { labels: items.map((item) => item.label), accept };
}
const PREDICATE = `predicate: "Order.status = 'PAID' AND total > 0"`;

test('the project is sound', () => expect(compilation.diagnostics).toEqual([]));

test.each([
  ['a key of this type of step', DAILY, PREDICATE, 'pre|', ['predicate']],
  [
    'keys on an empty line',
    DAILY,
    'path: customer',
    'path: customer\n      |',
    ['cardinality', 'on_missing', 'temporal', 'version', 'at', 'strategy', 'description'],
  ],
  ['a key in braces', DAILY, 'source: day }', 'source: day, agg| }', ['aggregation']],
  ['a kind of document', 'cdme_config.yaml', '"1.0"\n', '"1.0"\n---\nent|', ['entity']],
  ['a type of step', DAILY, 'type: FILTER', 'type: F|', ['FILTER', 'FOLD']],
  ['an entity', DAILY, '{ entity: Order }', '{ entity: Cu|', ['Customer']],
  ['fields after a dot, in an open quote', DAILY, PREDICATE, 'predicate: "customer.|', ['id', 'name']],
  ['a field behind a path that is not traversed yet', DAILY, PREDICATE, 'predicate: quan|', ['lines.quantity']],
  ["a struct's fields", DAILY, PREDICATE, `predicate: '"Ship To".|'`, ['city']],
  ['allowed values', DAILY, PREDICATE, `predicate: "status = '|"`, ["'OPEN'", "'PAID'"]],
  ['allowed values in a list', DAILY, PREDICATE, `predicate: status NOT IN ('OPEN', 'P|')`, ["'PAID'"]],
  ['units of time', DAILY, PREDICATE, `predicate: DATE_TRUNC('mo|`, ["'month'"]],
  ['no field of a later step', DAILY, PREDICATE, 'predicate: doub|', []],
  ['an earlier field of the same step', DAILY, 'doubled + total', 'doub|', ['doubled']],
  ['a type to cast to', DAILY, 'AS Money', 'AS Mo|', ['Money']],
  ['only columns in a validation', DAILY, 'revenue > 0', 'buy|', ['buyer', 'buyers']],
  ['relationships in a path', DAILY, 'path: customer', 'path: |', ['customer', 'lines']],
  ['what per can name', DAILY, 'per: Order', 'per: |', ['Order', 'customer', 'ROW']],
  ['aggregations', DAILY, 'aggregation: SPREAD', 'aggregation: S|', ['SUM', 'STDDEV', 'SPREAD']],
  ["an aggregator's inputs", DAILY, 'floor: 0', '|', ['floor']],
  ['the key of the output', DAILY, '[day, buyer]', '[day, |]', ['day', 'buyer']],
  ["the target's attributes", MODEL, 'join_key: customer_id', 'join_key: customer_id, target_key: |', ['id', 'name']],
  ['a type in a type', MODEL, 'type: Date', 'type: Array<Mo|>', ['Money']],
  ['a column to rename', 'pdm/bindings.yaml', 'total: Amount', 'total: Amount, st|', ['status', 'customer_id']],
  ["a test row's allowed values", 'tests/daily.yaml', 'status: PAID', 'status: |', ['OPEN', 'PAID']],
  ['nothing in a comment', DAILY, '# Unpaid', '# |', []],
])('completes %s', (_name, file, old, marked, labels) => {
  expect(typing(file, old, marked).labels).toEqual(labels);
});

test('what is accepted is spelt as YAML needs it there', () => {
  expect(typing(MODEL, 'type: Date', 'type: Date, "nu|"').accept('nullable')).toContain('Date, "nullable" }');
  expect(typing(MODEL, 'type: Date', 'type: Dec|').accept('Decimal(18,2)')).toContain(
    '{ name: day, type: "Decimal(18,2)" }',
  );
  expect(typing(MODEL, '"N:1"', '|').accept('1:1')).toContain('cardinality: "1:1",');
  expect(typing(DAILY, PREDICATE, 'predicate: "\\"Sh|"').accept('"Ship To"')).toContain(
    'predicate: "\\\\"Ship To\\\\""',
  );
  expect(typing(DAILY, PREDICATE, 'predicate: 1 < rou|').accept('ROUND')).toContain('predicate: 1 < ROUND($0)');
});

test('a step and a document come with their keys, with or without the dash', () => {
  const step = '    - name: $1\n      type: FILTER\n      predicate: $2\n    - name: who';
  expect(typing(DAILY, '- name: who', '- FIL|\n    - name: who').accept('FILTER')).toContain(step);
  expect(typing(DAILY, '- name: who', 'FIL|\n    - name: who').accept('FILTER')).toContain(step);
  expect(
    typing('mappings/overall.yaml', '  projections:', '  morphisms:\n    FIL|\n  projections:').accept('FILTER'),
  ).toContain('morphisms:\n    - name: $1\n      type: FILTER\n');
  expect(typing('cdme_config.yaml', SHOP['cdme_config.yaml'], '|').accept('type')).toBe(
    'type:\n  name: $1\n  base: $2',
  );
});

test('a value that is not written yet is completed by its address', () => {
  const { items } = completeAt(compilation, { file: DAILY, document: 0, path: ['projections', 5, 'where'] }, 'un', 2);
  expect(matching(items, 'un')[0]).toMatchObject({ label: 'units', detail: 'Integer' });
});

test.each([
  ['AND to|tal', 'Order.total: Decimal(18,2) · Money', 'Grain: one value for each Order'],
  ['source: un|its', 'units: Integer', 'Computed as SUM(lines.quantity)'],
  ['entity: Or|der', 'entity Order', 'Grain: ATOMIC, one row for each order_id'],
  ['path: cust|omer', 'Order.customer: N:1 Customer', 'Grain: ATOMIC, one row for each id'],
  ['name: w|ho', 'TRAVERSE who', 'Grain afterwards: ATOMIC, one row for each Order'],
  ['pred|icate', 'predicate', 'The condition to keep a row.'],
])('explains %s', (marked, title, note) => {
  const found = explain(compilation, locate(compilation.project, DAILY, offsetOf(SHOP[DAILY], marked)));
  expect(found.title).toBe(title);
  expect(found.notes).toContain(note);
});

test('in any half-typed text, what is replaced lies around the caret', () => {
  const cuts = fc.tuple(
    fc.constantFrom(...Object.values(SHOP)),
    fc.noBias(fc.nat(2000)),
    fc.nat(30),
    fc.constantFrom('', '"', "'", '[', '{ ', '\n', '- ', ': ', '.', '*', '\\'),
  );
  fc.assert(
    fc.property(cuts, ([whole, cut, lost, typed]) => {
      const at = (cut % whole.length) + typed.length;
      const text = whole.slice(0, at - typed.length) + typed + whole.slice(at + lost);
      const caret = caretAt(text, at);
      const { start, end } = (caret && completeText(compilation, caret, text, at)) ?? { start: at, end: at };
      expect([start <= at, at <= end, start >= 0]).toEqual([true, true, true]);
    }),
    { seed: 3, numRuns: 300 },
  );
});
