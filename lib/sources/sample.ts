import type { Entity } from '../compiler/model';
import type { Engine } from '../engine/engine';
import { figure } from './infer/words';
import type { LoadedTable } from './source';

const BUCKETS = 1_000_000;

/**
 * Fills `table` with about `size` of the records of `whole`. They are chosen by a hash of the key, so the choice is
 * repeatable, and the copies of a duplicate stay or go together: the sample has its fair share of duplicates.
 */
export async function sampleInto(
  engine: Engine,
  table: string,
  whole: LoadedTable,
  entity: Entity,
  size: number,
): Promise<LoadedTable> {
  const key = entity.key.map((index) => `a${index}`);
  const keyed = key.length > 0 ? key.map((column) => `${column} IS NOT NULL`).join(' AND ') : 'false';
  const hash = `CASE WHEN ${keyed} THEN hash(${key.join(', ') || 0}) ELSE hash(rowid) END`;
  const chosen = `${hash} % ${BUCKETS} < ${Math.ceil((size / whole.records) * BUCKETS)}`;
  const columns = [...entity.attributes.map((_, index) => `a${index}`), 'unread', 'raw'].join(', ');
  await engine.query(`CREATE TABLE ${table} AS SELECT ${columns} FROM ${whole.table} WHERE ${chosen}`);

  let end = 0;
  const ends = whole.files.flatMap(({ records }, index) => (records > 0 ? [`(${index}, ${(end += records)})`] : []));
  const rows = await engine.query(
    `SELECT file, count(*) AS n FROM (SELECT rowid AS place FROM ${whole.table} WHERE ${chosen}) ` +
      `ASOF JOIN (VALUES ${ends.join(', ')}) files(file, ending) ON place < ending GROUP BY file`,
  );
  const counts = new Map(rows.map((row) => [Number(row.file), Number(row.n)]));
  const records = [...counts.values()].reduce((sum, count) => sum + count, 0);
  return {
    ...whole,
    table,
    records,
    sampledFrom: whole.records,
    files: whole.files.map((file, index) => ({ ...file, records: counts.get(index) ?? 0 })),
    notices: [
      `This is a sample: ${figure(records)} of the ${figure(whole.records)} records of ${entity.name}. Totals cover only these, and record numbers count within the sample.`,
      ...whole.notices,
    ],
  };
}
