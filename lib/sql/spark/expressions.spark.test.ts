import { expect, it } from 'vitest';
import { useSpark } from '../../engine/spark/testing/server';
import { FUNCTIONS } from '../../expression/functions/table';
import { compileFiles, entity, mapping } from '../../run/testing/fixture';
import { caseOf, column } from '../clauses';
import { emit, nullOf, textOf } from '../expression';
import { Pipeline } from '../pipeline';

const { engines } = useSpark();

const NINES = '9'.repeat(36);
const COLUMNS = {
  i: ['Integer', '0', '1', '-1', '7', '-25', '9223372036854775807', '-9223372036854775808'],
  j: ['Integer', '3', '0', '-1', '2', '4000000000'],
  d: ['Decimal(9,3)', '0', '1.005', '-2.5', '999999.999', '0.001', '-0.5', '12.345', '7'],
  w: ['Decimal(38,2)', `${NINES}.99`, '0.01', '-1', '1234567890123456789012.5', '0', `-${NINES}.5`, '3', '15'],
  x: ['Double', '0', '1.005', '-2.5', '1e308', '0.1', '1e-7', '123456789.125', '1e19', '-0.4', '2e23'],
  s: ['String', '', ' a b ', 'Straße İΣ', 'a\n', '12.50', 'a\\b%', '😀é_', '2024-02-29', 'a.b..c', 'x\r\v', 'yes', '7'],
  day: ['Date', '2024-01-31', '0001-01-08', '9999-12-31', '1969-12-31', '1582-10-10', '2024-12-15'],
  at: [
    'Timestamp',
    '2024-03-10T02:30:00.000001Z',
    '1969-12-31T23:59:59.5Z',
    '9999-12-31T23:59:59.999999Z',
    '1500-03-01T00:00:00Z',
  ],
};

const GROUPS = {
  arithmetic: [
    'i + j',
    'i - j',
    'i * j',
    'i / j',
    'i % j',
    '-i',
    'd * d',
    'd + i',
    'w + w',
    'w - d',
    'w * d',
    'w * i',
    'w % d',
    'd % j',
    'x * x',
    'x / x',
    'x % j',
    'x + d',
    'w < d',
    'w = i',
    'd IN (7, 1.005, NULL)',
    'i BETWEEN d AND w',
    'CASE WHEN j <> 0 THEN i / j ELSE 0 END',
    'COALESCE(d, 1 / 0)',
    'LEAST(d, i)',
    "GREATEST(s, 'b')",
    'NULLIF(i, j)',
  ],
  rounding: [
    'ABS(i)',
    'ABS(w)',
    'ROUND(d, 2)',
    'ROUND(d)',
    'ROUND(d, 5)',
    'ROUND(w, 1)',
    'ROUND(w, -1)',
    'ROUND(i, -1)',
    'ROUND(x, 2)',
    'ROUND(x)',
    'FLOOR(d)',
    'CEIL(w)',
    'FLOOR(x)',
    'CEIL(i)',
    'DIVIDE(i, j, 2)',
    'DIVIDE(w, j, 2)',
    'DIVIDE(d, d, 30)',
    'DIVIDE(w, d, 0)',
    'DIVIDE(d, j, 1)',
    'DIVIDE(1, w, 10)',
  ],
  casts: [
    'CAST(d AS Integer)',
    'CAST(w AS Integer)',
    'CAST(x AS Integer)',
    'CAST(x AS Decimal(9,2))',
    'CAST(d AS Decimal(3,2))',
    'CAST(i AS Decimal(5,1))',
    'CAST(i AS Double)',
    'CAST(s AS Decimal(4,1))',
    'CAST(s AS Date)',
    'CAST(s AS Boolean)',
    'CAST(at AS Date)',
    'CAST(day AS Timestamp)',
    'HASH(x)',
    'HASH(s, d, at, day, i > 0)',
  ],
  text: [
    "s || '\\'",
    "s LIKE 'a\\b%'",
    "s LIKE '_é_'",
    's LIKE s',
    'LENGTH(s)',
    'UPPER(s)',
    'LOWER(s)',
    'TRIM(s)',
    'SUBSTRING(s, i)',
    'SUBSTRING(s, i, j)',
    "REPLACE(s, '.', '$1')",
    "REPLACE(s, '', 'x')",
    "SPLIT(SUBSTRING(s, 1, 2) || '.b..', '.')",
    'LENGTH(SPLIT(s, s))',
    "MATCHES(s, 'a$')",
    "MATCHES(s, '^x.[^\\s]')",
    "MATCHES(s, '(?i)É|a\\b')",
    "s < '😀'",
  ],
  time: [
    'YEAR(day)',
    'QUARTER(at)',
    'MONTH(day)',
    'DAY(at)',
    'HOUR(at)',
    'HOUR(day)',
    "DATE_TRUNC('week', day)",
    "DATE_TRUNC('quarter', at)",
    "DATE_TRUNC('second', at)",
    "DATE_ADD('month', i, day)",
    "DATE_ADD('second', j, at)",
    "DATE_ADD('day', i, day)",
    "DATE_DIFF('week', day, at)",
    "DATE_DIFF('month', day, at)",
    "DATE_DIFF('second', at, day)",
  ],
};

/** Each expression's text, or its fault, for rows that mix the columns' values. */
async function evaluate(engine, expressions) {
  const { dialect } = engine;
  const types = Object.fromEntries(Object.entries(COLUMNS).map(([name, [type]]) => [name, type]));
  const projections = expressions.map((source, index) => [`e${index}`, source]);
  const compiled = compileFiles({
    'cdme_config.yaml': entity('A', types, { key: [] }) + mapping('A', [], [], projections),
  });
  expect(compiled.diagnostics).toEqual([]);
  const { records, slots, columns } = compiled.mappings.get('m').plan;
  const values = Object.values(COLUMNS).map(([, ...texts], index) => {
    const slot = records[0].attributes[index];
    const literals = texts.map((text, at) => [
      `(n + CAST(floor(n / 13) AS BIGINT) * ${index}) % ${texts.length + 1} = ${at}`,
      dialect.literal(text, slots[slot].type),
    ]);
    return `${caseOf(literals, nullOf(dialect, slots[slot].type))} AS ${column(slot)}`;
  });
  const pipeline = new Pipeline(`SELECT n, ${values.join(', ')} FROM range(400) r(n)`);
  const items = columns.map(({ slot }, index) => {
    const { sql, type, faults } = emit({ dialect, pipeline }, slots[slot].expr);
    const text = textOf(dialect, { sql: pipeline.once(sql), type });
    return `${caseOf(
      faults.map(({ when, code }) => [when, `'${code}'`]),
      text,
    )} AS e${index}`;
  });
  return engine.query(pipeline.select([...records[0].attributes.map(column), ...items], ' ORDER BY n'));
}

it.each(Object.entries(GROUPS))("%s gives DuckDB's values and faults", async (_, expressions) => {
  const [expected, actual] = [await evaluate(engines.duckdb, expressions), await evaluate(engines.spark, expressions)];
  expect(actual).toHaveLength(400);
  const differences = expressions.flatMap((expression, index) => {
    const at = expected.findIndex((row, n) => row[`e${index}`] !== actual[n][`e${index}`]);
    const given = Object.values(expected[at] ?? {}).slice(0, Object.keys(COLUMNS).length);
    return at < 0
      ? []
      : [`${expression} of ${JSON.stringify(given)}: ${actual[at][`e${index}`]}, not ${expected[at][`e${index}`]}`];
  });
  expect(differences).toEqual([]);
});

it('has a case for every function', () => {
  const all = Object.values(GROUPS).flat().join(' ');
  expect([...FUNCTIONS.keys()].filter((name) => !all.includes(name))).toEqual([]);
});
