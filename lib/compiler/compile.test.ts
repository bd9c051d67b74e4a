import { expect, test } from 'vitest';
import { formatType } from '../expression/types';
import { compileFiles, entity, mapping } from '../run/testing/fixture';
import { chainClass } from './adjoint';
import { check, from, mend, SHOP } from './testing/shop';

const id = 'name: id, source: id';
const filter = (predicate) => `name: f, type: FILTER, predicate: "${predicate}"`;

test.each([
  ['total * weight', 'Decimal(27,5)'],
  ['total + 1', 'Decimal(19,2)'],
  ['total / 2', 'Double'],
  ['7 % 2', 'Integer'],
  ['DIVIDE(total, 3, 4)', 'Decimal(21,4)'],
  ['COALESCE(total, 0)', 'Decimal(18,2)'],
  ["CASE status WHEN 'OPEN' THEN day ELSE '2024-01-01' END", 'Date'],
  ["DATE_TRUNC('month', day)", 'Date'],
  ["SPLIT(status, '_')", 'Array<String>'],
])('%s is of type %s', (source, type) => {
  expect(formatType(check(from('', [], [`name: x, source: "${source}"`])).mappings.get('m').columns[0].type)).toBe(
    type,
  );
});

test.each([
  ['«UNKNOWN_PATH totl» > 1', /total/, 'total > 1'],
  ['«UNKNOWN_FUNCTION LENGHT»(id) > 1', /LENGTH/, 'LENGTH(id)'],
  ['id = «TYPE_MISMATCH 7»', /'7'/, "id = '7'"],
  ["id || «TYPE_MISMATCH day» = 'x'", /CAST/, 'CAST(day AS String)'],
  ['«SEMANTIC_MISMATCH total > weight»', /CAST/, 'CAST(weight AS Decimal(9,3))'],
  ["status = «IMPOSSIBLE_VALUE 'CANCELED'»", /CANCELLED/, "'CANCELLED'"],
  ["«PATH_NOT_TRAVERSED customer.name» = 'a' OR customer.name = 'b'", /TRAVERSE/, 'path: customer'],
])('%s is mended by its fix', (predicate, title, result) => {
  expect(mend(from('id', [filter(predicate)], [id]), title)).toContain(result);
});

test('a TRAVERSE that comes too late is moved up', () => {
  const steps = [filter("«PATH_NOT_TRAVERSED customer.name» = 'a'"), 'name: t, type: TRAVERSE, path: customer'];
  expect(mend(from('id', steps, [id]), /Move/).match(/type: \w+/g)).toEqual(['type: TRAVERSE', 'type: FILTER']);
});

test('one cause gives one diagnostic', () => {
  check(
    from(
      'id',
      ['name: t, type: TRAVERSE, path: «UNKNOWN_PATH custmer»'],
      [id, 'name: a, source: customer.name', 'name: b, source: custmer.name'],
    ),
  );
  check(
    from(
      'id',
      ['name: d, type: DERIVE, fields: [{name: y, source: «UNKNOWN_PATH nothing» + 1}]', filter('y > 1 AND y < 5')],
      [id],
    ),
  );
  check(from('id', ['name: d, type: «INVALID_CONFIG GUESS»'], [id, 'name: y, source: made_there']));
});

test('a mapping runs if it and what it uses are sound, whatever else is broken', () => {
  const files = (steps) => ({
    'cdme_config.yaml': SHOP.replace('"target":"Line"', '"target":"Lime"'),
    'other.yaml': 'mapping: [',
    'm.yaml': from('', steps, ['name: n, aggregation: COUNT']),
  });
  expect(compileFiles(files([])).mappings.get('m').plan).toBeDefined();
  const { plan, blockers } = compileFiles(files(['name: t, type: TRAVERSE, path: lines'])).mappings.get('m');
  expect([plan, blockers.map(({ code }) => code)]).toEqual([undefined, ['UNKNOWN_ENTITY']]);
});

test('a hop into epochs must say which, and only such a hop may', () => {
  const count = ['name: n, aggregation: COUNT'];
  mend(from('', ['name: «TEMPORAL_REQUIRED s», type: TRAVERSE, path: scans'], count), /all epochs/);
  check(from('', ['name: s, type: TRAVERSE, path: lines, temporal: «INVALID_CONFIG LATEST»'], count));
  expect(
    check(from('', ['name: s, type: TRAVERSE, path: scans, temporal: SAME_EPOCH'], count)).mappings.get('m').plan
      .needsEpoch,
  ).toBe(true);
});

test("a row's moment is one of the epoch field's type, or a text that is", () => {
  const asOf = (at) =>
    check(
      from('', [`name: s, type: TRAVERSE, path: scans, temporal: AS_OF, at: ${at}`], ['name: n, aggregation: COUNT']),
    );
  for (const wrong of ['20240101', 'TRUE', `"'soon'"`]) asOf(`«TYPE_MISMATCH ${wrong}»`);
  const { slots } = asOf(`"'2024-01-02T10:00:00'"`).mappings.get('m').plan;
  expect(slots.find(({ expr }) => expr).expr).toMatchObject({
    type: { kind: 'Date' },
    operand: { type: { kind: 'Timestamp' } },
  });
});

test('a CAST to the same type changes the tag of a column', () => {
  const cast = 'name: x, source: "CAST(total AS Decimal(18,2))"';
  expect(check(from('', [], [cast])).mappings.get('m').columns[0].tag).toBeUndefined();
  const target = '---\nentity: {name: Out, attributes: [{name: x, type: "Decimal(18,2)", semantic_type: Cost}]}';
  mend(from('', [], ['name: «SEMANTIC_MISMATCH x», source: total'], target), /CAST/);
});

test("a fix to a grain that is the declared target's keeps the rest of it", () => {
  const yaml = `entity: {name: Out, grain: {level: DAILY, key: [a]}, attributes: [{name: a, type: Date}, {name: b, type: String}, {name: n, type: Integer}]}
---
mapping: {name: m, source: {entity: Order}, target: {entity: Out}, projections: [{name: a, source: day}, {name: «GRAIN_VIOLATION b», source: status}, {name: n, aggregation: COUNT}]}`;
  expect(mend(yaml, /Add b/)).toContain('target: {entity: Out, grain: {level: DAILY, key: [a, b]}}');
});

test('a declared target takes a narrower number and a sum, but not a wider column', () => {
  const target = (type) => `---\nentity: {name: Out, attributes: [{name: x, type: "${type}"}]}`;
  check(from('', [], ['name: x, source: total'], target('Decimal(20,4)')));
  check(from('', [], [`name: x, source: "'2024-01-31'"`], target('Date')));
  check(from('', [], ['name: x, source: NULL'], target('Date')));
  check(from('', [], ['name: x, source: total, aggregation: SUM'], target('Decimal(18,2)')));
  mend(from('', [], ['name: «TARGET_MISMATCH x», source: total'], target('Decimal(9,2)')), /CAST/);
});

test('a relationship may lead to what is made of its own entity, but a mapping may not follow it to its own output', () => {
  const sale = entity(
    'Sale',
    { id: 'Integer', shop: 'String' },
    { relationships: [{ name: 'all', target: 'a_result', cardinality: 'N:1', join_key: 'shop' }] },
  );
  const totals = (steps) =>
    mapping(
      'Sale',
      ['shop'],
      steps,
      [
        ['shop', 'shop'],
        ['n', undefined, 'COUNT'],
      ],
      { name: 'a' },
    );
  const follow = [{ type: 'TRAVERSE', path: 'all' }];
  const user = mapping('Sale', ['id'], follow, [
    ['id', 'id'],
    ['n', 'all.n'],
  ]);
  expect(compileFiles({ 'cdme_config.yaml': sale + user + totals([]) }).diagnostics).toEqual([]);
  const cyclic = compileFiles({ 'cdme_config.yaml': sale + user + totals(follow) });
  expect(cyclic.diagnostics.map(({ code }) => code)).toEqual(['CYCLE']);
  expect([...cyclic.mappings.values()].map(({ plan }) => plan)).toEqual([undefined, undefined]);
});

test('an average is still one in the declared entity that it goes to', () => {
  const second =
    'mapping: {name: n, source: {entity: Out}, target: {entity: Sum}, projections: [{name: y, source: «NON_ADDITIVE x», aggregation: SUM}]}';
  check(
    from(
      '',
      [],
      ['name: x, source: total, aggregation: AVG'],
      `---\nentity: {name: Out, attributes: [{name: x, type: Double}]}\n---\n${second}`,
    ),
  );
});

test('each step has its grain and adjoint class', () => {
  const { plan } = check(
    from(
      'sku',
      [filter('total > 0'), 'name: l, type: TRAVERSE, path: lines'],
      ['name: sku, source: lines.sku', 'name: n, aggregation: COUNT'],
    ),
  ).mappings.get('m');
  expect(plan.steps.map(({ grain, cardinality, adjoint }) => [grain, cardinality, adjoint])).toEqual([
    ['Order', '1:1', 'isomorphism'],
    ['Order', '1:1', 'embedding'],
    ['Order × Line', '1:N', 'embedding'],
    ['sku', 'N:1', 'projection'],
  ]);
  expect(chainClass(plan)).toBe('lossy');
});
