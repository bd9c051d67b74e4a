import type { LocalEngine } from '../../engine/engine';
import type { Type } from '../../expression/types';
import { duckdb as sql } from '../../sql/duckdb/dialect';
import { withFieldNames } from '../../sql/structs';
import { freeName } from '../infer/words';
import { tableName } from '../table-names';
import { csvBytes } from './csv';
import { xlsxBytes } from './xlsx';

export type DownloadFormat = 'csv' | 'xlsx' | 'parquet';

export const MEDIA_TYPES: Record<DownloadFormat, string> = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  parquet: 'application/vnd.apache.parquet',
};

export interface DownloadColumn {
  name: string;
  type: Type;
}

/** Rows in the standard text form, a page at a time. */
export interface TextPages {
  total: number;
  pages: AsyncIterable<(string | null)[][]>;
}

const PAGE_ROWS = 50_000;

/** A query's rows, in its order, as a file. The query's first columns are `columns`, whatever it calls them. */
export async function downloadBytes(
  engine: LocalEngine,
  query: string,
  columns: DownloadColumn[],
  format: DownloadFormat,
): Promise<Uint8Array> {
  const rows = `(${query}) given(${columns.map((_, index) => `given_${index}`).join(', ')})`;
  if (format === 'parquet') {
    const names: string[] = [];
    for (const { name } of columns) names.push(freeName(name, names));
    const values = columns.map(
      ({ type }, index) =>
        `${withFieldNames(sql, `CAST(given_${index} AS ${sql.type(type)})`, type)} AS ${sql.identifier(names[index]!)}`,
    );
    return engine.toParquet(`SELECT ${values.join(', ')} FROM ${rows}`);
  }

  const table = tableName('download');
  const texts = columns.map(({ type }, index) => `CAST(${sql.format(`given_${index}`, type)} AS VARCHAR) AS t${index}`);
  await engine.query(`CREATE TABLE ${table} AS SELECT ${texts.join(', ')} FROM ${rows}`);
  const total = Number((await engine.query(`SELECT count(*) AS n FROM ${table}`))[0]?.n);
  async function* pages(): TextPages['pages'] {
    for (let start = 0; start < total; start += PAGE_ROWS) {
      const page = await engine.query(`FROM ${table} WHERE rowid >= ${start} AND rowid < ${start + PAGE_ROWS}`);
      yield page.map((row) => Object.values(row) as (string | null)[]);
    }
  }
  try {
    return await (format === 'csv' ? csvBytes : xlsxBytes)(columns, { total, pages: pages() });
  } finally {
    await engine.query(`DROP TABLE ${table}`);
  }
}
