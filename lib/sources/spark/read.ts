/** Reads opened scans into a table. As in `../read.ts`, local forms are looked for only where cells hint at one. */
import type { Row } from '../../engine/engine';
import type { SparkEngine } from '../../engine/spark/engine';
import type { ReadOptions } from '../../project/schema/binding';
import { unionAll } from '../../sql/clauses';
import { sparkValues as sql } from '../../sql/spark/values';
import type { Target } from '../batches';
import { detectForms, hintsAtForms, type SurveyedColumn } from '../forms/detect';
import { cellText, isSurveyed, shapeOf, statedForms, type Forms } from '../forms/standard';
import { nullNotices } from '../null-notices';
import { MOST_SHAPES } from '../survey';
import { tableName } from '../table-names';
import type { Opened } from './files';
import { chunkCounts, numbered, storedRecords } from './records';

export interface Reading {
  table: string;
  /** How many records each file gave, by Spark's name for it. */
  counts: Map<string, number>;
  options: ReadOptions;
  notices: string[];
}

const FEW_CHUNKS = 200;

/** What `numbered` gives, for chunks that are known: with each one's shift in the SQL, nothing is joined or written again. */
function shifted(stored: string, chunks: Row[]): string {
  let position = 0;
  const ranges = chunks.map((chunk) => {
    const [first, records] = [Number(chunk.first), Number(chunk.records)];
    return { first, records, shift: (position += records) - records - first };
  });
  function search(among: typeof ranges): string {
    const middle = among[among.length >> 1];
    if (!middle) return 'CAST(NULL AS BIGINT)';
    if (among.length === 1)
      return `CASE WHEN seq BETWEEN ${middle.first} AND ${middle.first + middle.records - 1} THEN seq + ${middle.shift} END`;
    return `CASE WHEN seq < ${middle.first} THEN ${search(among.slice(0, among.length >> 1))} ELSE ${search(among.slice(among.length >> 1))} END`;
  }
  const rowid = search(ranges.filter(({ records }) => records > 0).sort((a, b) => a.first - b.first));
  // A header is in no range.
  return `SELECT * FROM (SELECT ${rowid} AS rowid, * EXCEPT (file, chunk, seq) FROM ${stored}) WHERE rowid IS NOT NULL`;
}

export async function readInto(
  engine: SparkEngine,
  label: string,
  opened: Opened,
  targets: Target[],
  given: ReadOptions,
): Promise<Reading> {
  const { dialect } = engine;
  const { scans } = opened;
  const headed = opened.headed === true;
  const stated = statedForms(targets, given);
  const evidence = { ...given, delimiter: opened.options.delimiter };
  const execute = async (statements: string[]) => {
    for (const statement of statements) await engine.query(statement);
  };

  async function fill(forms: Forms): Promise<Pick<Reading, 'table' | 'counts'>> {
    const [stored, table] = [tableName('read'), tableName('records')];
    await execute(dialect.store(stored, storedRecords(scans, targets, forms.columns)));
    const chunks = await engine.query(chunkCounts(stored, headed));
    const counts = new Map<string, number>();
    for (const { path, records } of chunks) counts.set(String(path), (counts.get(String(path)) ?? 0) + Number(records));
    const few = chunks.length <= FEW_CHUNKS;
    await execute(
      few ? [dialect.view(table, shifted(stored, chunks))] : dialect.store(table, numbered(stored, headed)),
    );
    return { table, counts };
  }

  /** `texts` is a query with a column `t0`, `t1`, ... for each target. */
  async function survey(texts: string): Promise<SurveyedColumn[]> {
    const shapes = targets.map((target, index) =>
      isSurveyed(target) ? shapeOf(sql, `t${index}`, target.type) : 'NULL',
    );
    const counted = `SELECT i, shape, count(*) AS n FROM (SELECT posexplode(array(${shapes.join(', ')})) AS (i, shape) FROM (${texts})) WHERE shape <> '' GROUP BY i, shape`;
    const ranked = `SELECT *, row_number() OVER (PARTITION BY i ORDER BY n DESC, shape) AS place FROM (${counted})`;
    const rows = await engine.query(`SELECT * FROM (${ranked}) WHERE place <= ${MOST_SHAPES}`);
    return targets.map(({ name, type }, index) => ({
      name,
      type,
      shapes: rows.filter(({ i }) => i === index).map(({ shape, n }) => ({ shape: String(shape), count: Number(n) })),
    }));
  }

  async function failuresHint(table: string): Promise<boolean> {
    if (!targets.some((target, index) => isSurveyed(target) && scans.some(({ cells }) => cells[index]?.text)))
      return false;
    if ((await engine.query(`SELECT 1 FROM ${table} WHERE unread >= 0 LIMIT 1`)).length === 0) return false;
    const texts = targets.map((_, index) => `CASE WHEN a${index} IS NULL THEN raw[${index}] END AS t${index}`);
    const columns = await survey(`SELECT ${texts.join(', ')} FROM ${table} WHERE unread >= 0`);
    return columns.some((column) => hintsAtForms(column, evidence));
  }

  let forms = stated;
  let filled = await fill(forms);
  if (await failuresHint(filled.table)) {
    const texts = scans.map(({ from, cells }) => {
      const items = targets.map(
        ({ type }, index) =>
          `${cellText(sql, cells[index]?.text ?? "''", type, stated.columns[index]!, false)} AS t${index}`,
      );
      return `SELECT ${items.join(', ')} FROM (${from}) WHERE line IS NULL`;
    });
    forms = detectForms(label, await survey(unionAll(texts)), evidence, headed);
    if (JSON.stringify(forms.columns) !== JSON.stringify(stated.columns)) filled = await fill(forms);
  }
  const nulls =
    headed && !given.null_values
      ? await nullNotices(engine, filled.table, label, targets, forms.options.null_values ?? [])
      : [];
  return {
    ...filled,
    options: { ...given, ...opened.options, ...forms.options },
    notices: [...opened.notices, ...nulls],
  };
}
