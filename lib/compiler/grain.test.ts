import { describe, expect, test } from 'vitest';
import { check, from, mend } from './testing/shop';

const lines = 'name: l, type: TRAVERSE, path: lines';
const customer = 'name: c, type: TRAVERSE, path: customer';
const scans = 'name: s, type: TRAVERSE, path: scans, temporal: ALL';
const sum = (source, more = '', name = 'x') => `name: ${name}, source: "${source}", aggregation: SUM${more}`;
const twice = (source, more = '') => sum(source, more, '«FAN_OUT x»');

describe('a value that would be counted twice is refused', () => {
  test.each([
    ['a parent after its children', [lines], 'total'],
    ['a lookup', [customer], 'customer.credit'],
    ['two sets of children', [lines, scans], 'lines.amount'],
    ['one term of a sum', [lines], 'lines.amount + total'],
    ['a term inside ROUND and a factor', [lines], 'ROUND((lines.amount + total) * 2, 1)'],
    ['one branch of a CASE', [lines], 'CASE WHEN lines.amount > 0 THEN total END'],
    ['the fallback of COALESCE', [lines], 'COALESCE(lines.amount, total)'],
    ['a derived field', [lines, 'name: d, type: DERIVE, fields: [{name: y, source: total + lines.amount}]'], 'y'],
    ['a row after its elements', ['name: e, type: EXPLODE, path: tags, as: tag'], 'total'],
    [
      'a fold, then its children',
      ['name: f, type: FOLD, path: lines, fields: [{name: y, aggregation: COUNT}]', lines],
      'y',
    ],
    ["a lookup's fold", ['name: f, type: FOLD, path: customer.orders, fields: [{name: y, aggregation: COUNT}]'], 'y'],
    [
      "a partition's total",
      ['name: w, type: WINDOW, partition_by: day, fields: [{name: y, function: SUM, source: total}]'],
      'y',
    ],
    [
      'a lookup that was carried through a group',
      [
        customer,
        'name: g, type: AGGREGATE, grain: {key: [id]}, fields: [{name: id, source: id}, {name: y, source: customer.credit}]',
      ],
      'y',
    ],
  ])('%s', (_, steps, source) => {
    expect(check(from('', steps, [twice(source)])).mappings.get('m').plan).toBeUndefined();
  });

  test('in a fold and in a window', () => {
    check(from('id', [`name: f, type: FOLD, path: lines, fields: [{${twice('total')}}]`], ['name: id, source: id']));
    check(
      from(
        '',
        [lines, 'name: w, type: WINDOW, fields: [{name: «FAN_OUT y», function: SUM, source: total}]'],
        ['name: y, source: y'],
      ),
    );
  });

  test("through a user's aggregator", () => {
    const aggregator =
      '---\naggregator: {name: TWICE, state: [{name: s, source: value, aggregation: SUM}], finish: s * 2}';
    check(from('', [lines], ['name: «FAN_OUT x», source: total, aggregation: TWICE'], aggregator));
  });

  test('with a `per` that does not fit', () => {
    check(from('', [lines], [twice('total', ', per: lines')]));
    check(from('', [lines], [sum('lines.amount', ', per: «FAN_OUT Order»')]));
  });

  test('and the diagnostic names the hop', () => {
    const [{ repeatedBy }] = check(from('', [customer, lines], [twice('total')])).diagnostics;
    expect(repeatedBy).toEqual({ step: 'l', entity: 'Order', relationship: 'lines', path: 'lines' });
  });
});

test.each([
  ['a child', '', [lines], sum('lines.amount')],
  ['a product with the parent', '', [lines], sum('total * (1 - lines.amount)')],
  ['constants', '', [lines], sum("CASE WHEN status = 'OPEN' THEN 1 ELSE 0 END")],
  ['a 1:1 target', '', ['name: i, type: TRAVERSE, path: invoice'], sum('invoice.fee')],
  ['a parent, once in each group', 'k', [lines], sum('total')],
  ['a parent with `per`', '', [lines, scans], sum('total', ', per: Order')],
  ['repeats that are meant', '', [lines], sum('total', ', per: ROW')],
  [
    'a parent when one child of each is kept',
    '',
    [
      lines,
      'name: w, type: WINDOW, partition_by: id, order_by: lines.amount, fields: [{name: n, function: ROW_NUMBER}]',
      'name: f, type: FILTER, predicate: n = 1',
    ],
    sum('total'),
  ],
])('%s may be summed', (_, key, steps, projection) => {
  expect(
    check(from(key, steps, [...(key ? ['name: k, source: lines.id'] : []), projection])).mappings.get('m').plan,
  ).toBeDefined();
});

describe('an unaggregated column', () => {
  const count = 'name: n, aggregation: COUNT';
  test('follows from the key through lookups, parents and expressions', () => {
    check(from('k', [customer], ['name: k, source: customer_id', 'name: x, source: UPPER(customer.name)', count]));
    check(from('k', [lines, customer], ['name: k, source: lines.id', 'name: x, source: customer.name', count]));
    check(from('k', [], ['name: k, source: YEAR(day)', 'name: x, source: YEAR(day) + 1', count]));
  });

  test('does not follow from a child that may be missing', () => {
    check(
      from(
        'k',
        [`${lines}, on_missing: KEEP`],
        ['name: k, source: lines.id', 'name: «GRAIN_VIOLATION x», source: status', count],
      ),
    );
  });

  test('can be added to the key', () => {
    expect(
      mend(from('k', [], ['name: k, source: day', 'name: «GRAIN_VIOLATION x», source: status', count]), /key/),
    ).toContain('key: [k, x]');
  });
});

test('an ungrouped key that the rows repeat is refused, and any other is checked in the run', () => {
  const columns = ['name: k, source: id', 'name: line, source: lines.id', 'name: sku, source: lines.sku'];
  mend(from('k', [lines], columns).replace('key:', '«GRAIN_VIOLATION key»:'), /Add line to the key/);
  const kinds = (key) =>
    check(from(key, [lines], columns))
      .mappings.get('m')
      .plan.stages[0].ops.map(({ kind }) => kind);
  expect(kinds('k, sku')).toContain('unique');
  expect(kinds('k, line')).not.toContain('unique');
});

test('months cannot be built from weeks', () => {
  const weekly = 'name: g, type: AGGREGATE, grain: {level: WEEKLY, key: [d]}, fields: [{name: d, source: day}]';
  check(
    from('', [weekly], ['name: n, aggregation: COUNT']).replace(
      '{key: []}',
      '{level: «GRAIN_VIOLATION MONTHLY», key: []}',
    ),
  );
});

test('a fan-out is mended by `per`, or by a FOLD', () => {
  expect(mend(from('', [lines], [twice('total')]), /Count each Order once/)).toContain('per: Order');
  const folded = mend(from('', [lines], [twice('lines.amount + total'), 'name: n, aggregation: COUNT']), /Fold/);
  expect(folded).toContain('type: FOLD');
  expect(folded).toContain('lines_x + total');
});

test('a FOLD is offered only if it leaves the other numbers as they were', () => {
  const beside = (other) => from('', [lines], [twice('total'), other]);
  expect(mend(beside(sum('lines.amount + 1', '', 'y')), /Fold/)).toMatch(
    /name: lines_y,\s+source: "?lines.amount \+ 1/,
  );
  expect(mend(beside(sum('1', '', 'y')), /Fold/)).toMatch(/name: y, source: "?lines_y/);
  const offersFold = (...projections) =>
    check(from('', [lines], projections)).diagnostics[0].fixes.some(({ title }) => title.startsWith('Fold'));
  expect(offersFold(twice('lines.amount + total'))).toBe(true);
  expect(offersFold(twice('lines.amount + total + 1'))).toBe(false);
  expect(offersFold(twice('lines.amount + total'), sum('total', ', per: ROW', 'y'))).toBe(false);
});

describe("a column's total", () => {
  const sku = 'name: k, source: lines.sku';
  const window = (field) => `name: w, type: WINDOW, order_by: [id], fields: [{name: y, ${field}}]`;
  const id = 'name: k, source: id';
  test.each([
    [true, [lines], [sku, sum('lines.amount')]],
    [true, [lines], [sku, 'name: x, aggregation: COUNT']],
    [true, [lines], [id, sum('total', ', per: Order')]],
    [true, [], [id, 'name: x, source: total * 2 / 100']],
    [true, ['name: f, type: FOLD, path: lines, fields: [{name: y, aggregation: COUNT}]'], [id, 'name: x, source: y']],
    [false, [lines], [sku, sum('total', ', per: Order')]],
    [false, [lines], [sku, 'name: x, source: lines.amount, aggregation: MAX']],
    [false, [lines], [sku, 'name: x, source: lines.amount, aggregation: AVG']],
    [false, [customer], [id, 'name: x, source: customer.credit']],
    [false, [customer], [id, 'name: x, source: total / customer.credit']],
    [false, [window('function: SUM, source: total')], [id, 'name: x, source: y + 1']],
    [false, [window('function: RANK')], [id, 'name: x, source: y']],
  ])('is %s after %j for %j', (addsUp, steps, columns) => {
    expect(!check(from('k', steps, columns)).mappings.get('m').plan.columns[1].noTotal).toBe(addsUp);
  });
});

test('an aggregation that is written as in SQL is mended', () => {
  const mended = (source) => mend(from('', [], [`name: x, source: «UNKNOWN_FUNCTION ${source}»`]), /^Aggregate/);
  expect(mended('sum(total * 2)')).toContain('{name: x, source: total * 2, aggregation: SUM}');
  expect(mended('COUNT(*)')).toContain('{name: x, aggregation: COUNT}');
  expect(mended('COUNT(DISTINCT id)')).toContain('source: id, aggregation: COUNT_DISTINCT');
});

test('a path whose field has been carried through a group is mended as a whole', () => {
  const group = 'name: g, type: AGGREGATE, grain: {key: [credit]}, fields: [{name: credit, source: customer.credit}]';
  expect(
    mend(from('', [customer, group], ['name: x, source: «UNKNOWN_PATH customer».credit']), /^Change to/),
  ).toContain('{name: x, source: credit}');
});

describe('a sum that is not that of the records behind it', () => {
  const window = (field, more = 'order_by: [id]') => `name: w, type: WINDOW, ${more}, fields: [{name: y, ${field}}]`;
  const running = window('function: SUM, source: total');
  const derive = (name, source) => `name: ${name}, type: DERIVE, fields: [{name: ${name}, source: "${source}"}]`;
  const group = (key, field) =>
    `name: g, type: AGGREGATE, grain: {key: [k]}, fields: [{name: k, source: ${key}}, {name: y, ${field}}]`;
  const runs = (yaml, name = 'm') => expect(check(yaml).mappings.get(name).plan).toBeDefined();
  const warned = (source, aggregation = 'SUM') =>
    `name: x, source: «NON_ADDITIVE "${source}"», aggregation: ${aggregation}`;

  test.each([
    'y',
    'total - y',
    '-y * 2 / 100',
    'y * rate',
    "y * CASE WHEN status = 'OPEN' THEN 1 ELSE 0 END",
    "CASE WHEN status = 'OPEN' THEN total ELSE y END",
    'COALESCE(total, NULLIF(y, 0))',
    'GREATEST(y, 0)',
    'ROUND(DIVIDE(CAST(y AS Integer), 3, 2))',
    'twice + total',
  ])('is warned of in %s', (source) => {
    runs(from('', [running, derive('rate', '1.1'), derive('twice', 'y * 2')], [warned(source)]));
  });

  test.each(['CASE WHEN y > 100 THEN total END', 'y * weight', 'total / y', 'NULLIF(total, y)'])(
    'is not seen in %s',
    (source) => runs(from('', [running], [sum(source)])),
  );

  test.each([
    ['averages', [lines, group('lines.sku', 'source: lines.amount, aggregation: AVG')]],
    ['a record in several groups', [lines, group('lines.sku', 'source: total, aggregation: SUM, per: Order')]],
    ['the largest running total', [running, group('day', 'source: y + 1, aggregation: MAX')]],
    ["a lookup's value as a MAX", [customer, group('id', 'source: customer.credit, aggregation: MAX')]],
    [
      "a lookup's value in a key",
      [
        customer,
        'name: g, type: AGGREGATE, grain: {key: [k, y]}, fields: [{name: k, source: id}, {name: y, source: customer.credit}]',
      ],
    ],
    ["a parent's value from the row before", [lines, window('function: LAG, source: total')]],
    [
      'a record in several partitions',
      [
        lines,
        window('function: SUM, source: total, per: Order', 'partition_by: lines.sku'),
        group('lines.sku', 'source: y'),
      ],
    ],
  ])('is warned of for %s', (_, steps) => runs(from('', steps, [warned('y * 2')])));

  test.each([
    ["each customer's value as a MAX", [customer, group('customer.id', 'source: customer.credit, aggregation: MAX')]],
    ["a row's own value from the row before", [window('function: LAG, source: total')]],
  ])('is not seen in %s', (_, steps) => runs(from('', steps, [sum('y')])));

  test('is warned of in a window, under a `where`, and into and out of an aggregator', () => {
    const mean = `---\naggregator: {name: MEAN, state: [{name: s, source: value + 1, aggregation: AVG}], finish: s * 100}`;
    runs(
      from(
        '',
        [running, 'name: v, type: WINDOW, fields: [{name: z, function: AVG, source: «NON_ADDITIVE y + 1»}]'],
        ['name: z, source: z'],
      ),
    );
    runs(from('', [running], [`${warned('y + 1')}, where: total > 0`]));
    runs(from('', [running], ['name: «NON_ADDITIVE x», source: y * 2, aggregation: MEAN'], mean));
    runs(from('', [group('day', 'source: total, aggregation: MEAN')], [warned('y')], mean));
  });

  test('is warned of through the mappings that pass a repeated value on', () => {
    const later = `---
mapping: {name: on, source: {entity: Out}, target: {entity: Next}, projections: [{name: x, source: x / 2}, {name: y, source: y}]}
---
mapping: {name: last, source: {entity: Next}, target: {entity: Last}, projections: [{${warned('y + x')}}, {${sum('x * y', '', 'z')}}]}`;
    runs(from('', [customer], ['name: x, source: customer.credit', 'name: y, source: total'], later), 'last');
  });

  test('may be meant', () => runs(from('', [running], [sum('y', ', per: ROW')])));
});
