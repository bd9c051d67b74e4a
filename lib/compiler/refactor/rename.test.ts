import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeDocument } from '../../project/edit/documents';
import { loadProject } from '../../project/load';
import { locate } from '../../project/places';
import { spotOf } from '../assist/references';
import { offsetOf, SHOP } from '../assist/testing/shop';
import { compile } from '../compile';
import { impactOf } from './impact';
import { rename } from './rename';

const compiled = (files) => compile(loadProject(files));
const [DAILY, MODEL, BINDINGS] = ['mappings/daily.yaml', 'ldm/model.yaml', 'pdm/bindings.yaml'];

function renamed(file, marked, name, files = SHOP) {
  const compilation = compiled(files);
  return rename(compilation, spotOf(locate(compilation.project, file, offsetOf(files[file], marked))), name);
}
const everywhere = (pattern, name) =>
  Object.fromEntries(Object.entries(SHOP).map(([file, text]) => [file, text.replace(pattern, name)]));

test.each([
  [DAILY, 'Or|der.status', /\bOrder\b/g, 'Sale'],
  [DAILY, 'entity: Da|ily', /\bDaily\b/g, 'PerDay'],
  [MODEL, 'name: cust|omer,', /\bcustomer\b/g, 'client'],
  [MODEL, 'type: Mo|ney', /Money/g, 'Cash'],
  [DAILY, 'SP|READ', /SPREAD/g, 'RANGE'],
  ['types/types.yaml', 'hi|gh - low', /high/g, 'top'],
  [DAILY, 'name: da|ily', /daily/g, 'per_day'],
  [DAILY, 'name: w|ho', /who/g, 'whom'],
  [DAILY, 'doub|led + total', /doubled/g, 'twice'],
  [DAILY, 'name: buy|er,', /\bbuyer\b/g, 'client'],
])('%s: %s changes each use and nothing else', (file, marked, pattern, name) => {
  expect(renamed(file, marked, name).files).toEqual(everywhere(pattern, name));
});

test('a column is followed downstream, but a column of the same name there is not it', () => {
  const { files } = renamed(DAILY, 'name: reve|nue', 'Net Sales');
  expect(files['mappings/overall.yaml']).toContain(`{ name: revenue, source: '"Net Sales"', aggregation: SUM }`);
  expect(files[DAILY]).toContain(`expression: '"Net Sales" > 0'`);
  expect(files['tests/daily.yaml']).toContain('Net Sales: 4.50');
});

test('an attribute goes on reading its column and joining as it did, and renaming it back tidies the binding', () => {
  const { files } = renamed(MODEL, 'key: [order|_id]', 'no');
  expect(files[BINDINGS]).toContain('columns: { total: Amount, "no": order_id }');
  expect(files[MODEL]).toContain('join_key: "no", target_key: order_id } # implied');
  expect(renamed(MODEL, 'key: ["n|o"]', 'order_id', files).files[BINDINGS]).toBe(SHOP[BINDINGS]);
  expect(renamed(BINDINGS, 'to|tal:', 'net').files[BINDINGS]).toContain('columns: { net: Amount }');
});

test.each([
  [MODEL, 'name: Cus|tomer', 'Daily', /taken/],
  [MODEL, 'name: sta|tus', 'total', /taken/],
  [MODEL, 'name: sta|tus', 'units', /already a field named "units"/],
  [MODEL, 'name: cust|omer,', 'Order', /would break|something else/],
  [MODEL, 'type: Mo|ney', 'String', /would break/],
  [DAILY, 'name: w|ho', 'paid', /taken/],
  [DAILY, 'name: w|ho', ' ', /empty/],
  [DAILY, 'FIL|TER', 'x', /no name here/],
])('%s: %s cannot become "%s"', (file, marked, name, problem) => {
  expect(renamed(file, marked, name).problem).toMatch(problem);
});

test('a use behind a path that is not traversed yet is renamed too', () => {
  const early = { ...SHOP, [DAILY]: SHOP[DAILY].replace('total > 0', 'lines.quantity > 0') };
  expect(renamed(MODEL, 'name: quan|tity', 'amount', early).files[DAILY]).toContain('AND lines.amount > 0');
});

test('a key that a mapping inherits from its declared target is renamed there alone', () => {
  const text = `entity: { name: Pair, grain: { key: [left, right] }, attributes: [{ name: left, type: Date }, { name: right, type: String }] }
---
mapping: { name: pairs, source: { entity: Order }, target: { entity: Pair }, projections: [{ name: left, source: day }, { name: right, source: status }] }`;
  const { files } = renamed('ldm/pair.yaml', 'name: ri|ght', 'other', { ...SHOP, 'ldm/pair.yaml': text });
  expect(files['ldm/pair.yaml']).toBe(text.replaceAll('right', 'other'));
});

const withDaily = (old, text) => ({ ...SHOP, [DAILY]: SHOP[DAILY].replace(old, text) });
const LAST_COLUMN = '  validations:';
const column = (keys) => withDaily(LAST_COLUMN, `    - { name: extra, ${keys} }\n${LAST_COLUMN}`);
const step = (keys) => withDaily('  projections:', `    - { name: extra, ${keys} }\n  projections:`);

test.each([
  ['a syntax error', withDaily('total > 0', 'CAST(Order.total AS Money) + * customer.name >')],
  ['an order that does not parse', column('source: day, aggregation: LAST, with: { order_by: day + * total DESC }')],
  ['an aggregation written as a call', column('source: SUM(Order.total)')],
  ['an unknown aggregation', column('source: day, aggregation: NONE, where: total > 0, with: { a: customer.name }')],
  ['an aggregator that lacks an input', column('source: total, aggregation: SPREAD')],
  ['no aggregation', column('source: day, where: total > 0, per: Order.customer')],
  ['a fold with no aggregation', step('type: FOLD, path: lines, fields: [{ name: f, source: total }]')],
  ['a rank with a source', step('type: WINDOW, fields: [{ name: f, function: RANK, source: total, per: Order }]')],
  ['a moment that is not used', step('type: TRAVERSE, path: Order.customer., at: total')],
])('a use is renamed in spite of %s', (_, files) => {
  expect(compiled(files).diagnostics).not.toEqual([]);
  for (const [marked, pattern] of [
    ['name: to|tal', /\btotal\b/g],
    ['name: Or|der', /\bOrder\b/g],
    ['name: cust|omer,', /\bcustomer\b/g],
    ['type: Mo|ney', /Money/g],
  ])
    expect(renamed(MODEL, marked, 'fresh', files).files[DAILY]).toBe(files[DAILY].replace(pattern, 'fresh'));
});

test('only names are renamed in an expression that does not parse', () => {
  const files = withDaily('total > 0', "DAY(day) > 'day' AND day (1) + customer.day + * Order.day");
  expect(renamed(MODEL, 'name: d|ay', 'on', files).files[DAILY]).toContain(
    "DAY(on) > 'day' AND day (1) + customer.day + * Order.on",
  );
});

test.each([
  ['broken YAML', { ...SHOP, [DAILY]: 'mapping: [total' }],
  ['a quote that is not closed', withDaily("'PAID'", "'PAID")],
  ['a misspelt key', withDaily('predicate:', 'predicat:')],
  ['an unknown type of step', withDaily('type: FILTER', 'type: SIEVE')],
  ['a comma that cuts a value', column('source: COALESCE(0, total), aggregation: SUM')],
])('a use that %s may hide stops a rename, and no other', (_, files) => {
  expect(renamed(MODEL, 'name: to|tal', 'net', files).problem).toMatch(/daily.yaml may use "total"/);
  expect(renamed(MODEL, 'name: customer|_id', 'buyer_id', files).problem).toBeUndefined();
});

/** What the plans compute: all of them but the names, with each attribute as the column that it reads. */
function computed({ mappings }) {
  return JSON.stringify(
    [...mappings.values()].map(({ plan }) => plan),
    function (key, value) {
      if (key === 'binding') return value && this.attributes.map(({ name }) => value.physical.columns?.[name] ?? name);
      if (key === 'at' && value?.length !== undefined) return undefined;
      const meaningful =
        ['kind', 'operator', 'code', 'cardinality', 'onMissing'].includes(key) ||
        ['literal', 'call'].includes(this.kind);
      return typeof value === 'string' && (!meaningful || key === 'tag') ? '' : value;
    },
  );
}

test('no series of renames changes what the project computes', () => {
  const start = compiled(SHOP);
  const taken = [...new Set(start.references.map(({ name }) => name))];
  const fresh = fc.constantFrom(
    'fresh',
    'Two Words',
    'NO',
    'end',
    'desc',
    'ROW',
    'a.b',
    'it\'s "x"',
    '007',
    'é',
    'a, b: c',
    'constructor',
    '__proto__',
    'city',
  );
  let made = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.oneof(fresh, fresh, fc.constantFrom(...taken))), {
        minLength: 1,
        maxLength: 3,
      }),
      (renames) => {
        let now = start;
        for (const [pick, name] of renames) {
          const { at, onKey, range } = now.references[pick % now.references.length];
          const { files, problem } = rename(now, { at, onKey, offset: range?.start }, name);
          if (name === 'fresh' && now === start) expect(problem).toBeUndefined();
          if (!files) continue;
          now = compiled(files);
          made += 1;
          expect(now.diagnostics).toEqual([]);
          expect(now.references.some((each) => each.name === name)).toBe(true);
          expect(computed(now)).toBe(computed(start));
        }
      },
    ),
    { seed: 11, numRuns: 100 },
  );
  expect(made).toBeGreaterThan(100);
});

test('a delete names the errors that it would add, the mappings that would stop, and what would change silently', () => {
  const without = (file, index) => impactOf(compiled(SHOP), compiled(removeDocument(SHOP, file, index)));
  const { errors, stopped } = without(MODEL, 1);
  expect(errors.map(({ message }) => message)).toEqual([
    'There is no entity "Customer".',
    'No entity named "Customer" is declared.',
  ]);
  expect(stopped).toEqual(['daily', 'overall']);
  expect(without(BINDINGS, 2).notes).toEqual(['Line would have no data.']);
  expect(without('tests/daily.yaml', 0)).toEqual({ errors: [], stopped: [], notes: [] });
});
