import { beforeAll, expect, it } from 'vitest';
import { useLoading } from '../testing/load';

const { engines, loadAll } = useLoading();

const field = (name, type, metadata = {}) => ({ name, type, metadata });
const schema = (fields, configuration = {}) => ({
  metaData: { schemaString: JSON.stringify({ type: 'struct', fields }), configuration },
});
const FIELDS = [field('id', 'long'), field('day', 'date'), field('note', 'string')];
const logPath = (version, kind = 'json') => `t/_delta_log/${String(version).padStart(20, '0')}.${kind}`;
const commit = (version, ...actions) => ({
  [logPath(version)]: [{ commitInfo: { timestamp: Date.UTC(2024, version, 15) } }, ...actions]
    .map((each) => JSON.stringify(each))
    .join('\n'),
});
const add = (path, day, more = {}) => ({ add: { path, partitionValues: { day }, ...more } });

let table;
beforeAll(async () => {
  const parquet = (columns) => engines.duckdb.toParquet(`SELECT ${columns}`);
  table = {
    't/a b.parquet': await parquet('1 AS id'),
    't/b.parquet': await parquet('2 AS id'),
    't/c.parquet': await parquet("3 AS id, 'new' AS note"),
    't/stray.parquet': await parquet('9 AS id'),
    ...commit(0, { protocol: { minReaderVersion: 1 } }, schema(FIELDS.slice(0, 2)), add('a%20b.parquet', '2024-01-01')),
    ...commit(1, add('b.parquet', null)),
    ...commit(2, schema(FIELDS), { remove: { path: 'a%20b.parquet' } }, add('c.parquet', '2024-03-01')),
  };
});

async function read(files, more = {}, attributes = { id: 'Integer', day: 'Date' }) {
  const result = await loadAll(files, 't', attributes, { physical: { type: 'DELTA' }, ...more });
  return result.refused ?? result.rows;
}
const [ONE, TWO, THREE] = [
  [1, '2024-01-01'],
  [2, null],
  [3, '2024-03-01'],
];

it('reads the newest version, with null for a column that older files lack', async () => {
  expect(await read(table, {}, { id: 'Integer', note: 'String' })).toEqual([
    [2, null],
    [3, 'new'],
  ]);
  expect(await read(table, { entity: { epochField: 1 }, epoch: '2024-04', prune: true })).toEqual([TWO]);
  expect((await loadAll(table, 't', { id: 'Integer' }, { physical: { type: 'PARQUET' } })).refused).toMatch(
    /type: DELTA/,
  );
});

it('travels in time', async () => {
  expect(await read(table, { version: { exact: '0' } })).toEqual([ONE]);
  expect(await read(table, { version: { asOf: '2024-02' } })).toEqual([ONE, TWO]);
  expect(await read(table, { version: { asOf: '2023' } })).toMatch(/VERSION_NOT_FOUND/);
  expect(await read(table, { version: { exact: '3' } })).toMatch(/VERSION_NOT_FOUND.*newest is 2/);
});

it('starts from a checkpoint when the commits before it are gone', async () => {
  const checkpoint = await engines.duckdb.toParquet(`
    SELECT {minReaderVersion: 1} AS protocol, {schemaString: '${schema(FIELDS).metaData.schemaString}'} AS metaData
    UNION ALL BY NAME SELECT {path: unnest(['a%20b.parquet', 'b.parquet']), partitionValues: MAP {'day': NULL::VARCHAR}} AS "add"`);
  const { [logPath(0)]: _first, [logPath(1)]: _second, ...rest } = table;
  const files = { ...rest, [logPath(1, 'checkpoint.parquet')]: checkpoint };
  expect(await read(files)).toEqual([TWO, THREE]);
  expect(await read(files, { version: { exact: '0' } })).toMatch(/VERSION_NOT_FOUND.*no longer has commit 0/);
});

it('follows a renamed column', async () => {
  const fields = [
    field('number', 'long', { 'delta.columnMapping.physicalName': 'id' }),
    field('id', 'long', { 'delta.columnMapping.physicalName': 'c2' }),
  ];
  const files = { ...table, ...commit(3, schema(fields, { 'delta.columnMapping.mode': 'name' })) };
  expect(await read(files, {}, { number: 'Integer', id: 'Integer' })).toEqual([
    [2, null],
    [3, null],
  ]);
});

it.each([
  [{ protocol: { minReaderVersion: 3, readerFeatures: ['timestampNtz', 'variantType'] } }, /UNSUPPORTED.*variantType/],
  [add('b.parquet', null, { deletionVector: { pathOrInlineDv: 'x' } }), /UNSUPPORTED.*deletionVectors/],
  [schema(FIELDS, { 'delta.columnMapping.mode': 'id' }), /UNSUPPORTED.*columnMapping by id/],
  [add('gone.parquet', null), /FILE_NOT_FOUND.*gone.parquet/],
  [{ add: 5 }, /BAD_FILE.*3.json/],
])('refuses by name what it would misread %#', async (action, message) => {
  expect(await read({ ...table, ...commit(3, action) })).toMatch(message);
});
