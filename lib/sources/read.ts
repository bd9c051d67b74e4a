/** Reads a dataset into a table. */
import type { ReadOptions } from '../project/schema/binding';
import { duckdbValues as sql } from '../sql/duckdb/values';
import { batchesOf, type FileBatch, type Findings, type Target } from './batches';
import type { Dataset } from './dataset';
import { detectForms, hintsAtForms, type SurveyedColumn } from './forms/detect';
import { cellText, isSurveyed, shapeOf, statedForms, type Forms } from './forms/standard';
import { nullNotices } from './null-notices';
import type { Opening } from './part';
import { selectRecords } from './select';
import type { Progress } from './source';
import { shapeCounter } from './survey';
import { totalNotices } from './total-notices';

export interface Reading {
  /** How many records each file gave. */
  counts: number[];
  options: ReadOptions;
  forms: Forms['columns'];
  notices: string[];
}

const MOST_NOTICES = 10;

/**
 * Most files are in the standard form, so they are read as if they were. Only when cells fail that look like a local
 * form is the whole dataset surveyed, and read again if the survey finds one.
 */
export async function readInto(
  table: string,
  dataset: Dataset,
  targets: Target[],
  opening: Opening,
  onProgress?: (progress: Progress) => void,
): Promise<Reading> {
  const { engine } = opening;
  const findings: Findings = { options: {}, textual: false, notices: new Set() };
  const stated = statedForms(targets, opening.options);
  const evidence = () => ({ ...opening.options, delimiter: findings.options.delimiter });
  const trims = (batch: FileBatch) => opening.options.trim ?? batch.part.options.trim ?? false;

  async function eachBatch(doing: string, use: (batch: FileBatch) => Promise<'stop' | void>): Promise<void> {
    const size = dataset.files.reduce((sum, file) => sum + file.size, 0);
    let [file, before] = [0, 0];
    // No share is given yet: a file that is one batch would stand at 0% until it is done.
    onProgress?.({ label: `${doing} ${dataset.label}` });
    for await (const batch of batchesOf(dataset, targets, opening, findings)) {
      const outcome = await use(batch).catch((error: unknown) => Promise.reject(batch.part.explain?.(error) ?? error));
      if (outcome === 'stop') return;
      for (; file < batch.file; file++) before += dataset.files[file]!.size;
      const done = before + batch.fraction * dataset.files[file]!.size;
      onProgress?.({ label: `${doing} ${dataset.label}`, fraction: size > 0 ? Math.min(1, done / size) : undefined });
    }
  }

  const surveyed = (counter: ReturnType<typeof shapeCounter>): SurveyedColumn[] =>
    targets.map(({ name, type }, index) => ({ name, type, shapes: counter.shapes(index) }));

  async function failuresHint(): Promise<boolean> {
    const [failed] = await engine.query(`SELECT 1 FROM ${table} WHERE unread >= 0 LIMIT 1`);
    if (!failed) return false;
    const counter = shapeCounter(engine, targets.length);
    const shapes = targets.map((target, index) =>
      isSurveyed(target) ? shapeOf(sql, `t${index}`, target.type) : undefined,
    );
    const texts = targets.map((_, index) => `CASE WHEN a${index} IS NULL THEN raw[${index + 1}] END AS t${index}`);
    await counter.add(shapes, `(SELECT ${texts.join(', ')} FROM ${table} WHERE unread >= 0)`);
    return surveyed(counter).some((column) => hintsAtForms(column, evidence()));
  }

  async function survey(): Promise<Forms> {
    const counter = shapeCounter(engine, targets.length);
    await eachBatch('Detecting the formats in', (batch) => {
      const shapes = targets.map((target, index) => {
        const cell = batch.cells[index]!;
        if (!isSurveyed(target) || cell.kind !== 'text') return undefined;
        return shapeOf(sql, cellText(sql, cell.text, target.type, stated.columns[index]!, false), target.type);
      });
      return counter.add(shapes, batch.from);
    });
    return detectForms(dataset.label, surveyed(counter), evidence(), findings.textual);
  }

  /** With `wary`, it gives up after a first batch that hints at a local form. */
  async function fill(forms: Forms, wary: boolean): Promise<number[] | undefined> {
    const columns = targets.map(({ type }, index) => `a${index} ${sql.type(type)}`);
    await engine.query(
      `CREATE OR REPLACE TABLE ${table} (${[...columns, 'unread SMALLINT', 'raw VARCHAR[]'].join(', ')})`,
    );
    const counts = dataset.files.map(() => 0);
    let [batches, abandoned] = [0, false];
    await eachBatch('Reading', async (batch) => {
      if (wary && ++batches === 2 && (abandoned = await failuresHint())) return 'stop';
      const [result] = await engine.query(
        `INSERT INTO ${table} ${selectRecords(batch, targets, forms.columns, trims(batch))}`,
      );
      const inserted = Number(result?.Count);
      if (inserted !== (batch.records ?? inserted)) {
        throw new Error(`The engine read ${inserted} records of ${batch.path} where there are ${batch.records}.`);
      }
      counts[batch.file]! += inserted;
    });
    return abandoned ? undefined : counts;
  }

  let forms = stated;
  let counts = await fill(forms, true);
  if (!counts || (await failuresHint())) {
    forms = await survey();
    if (!counts || JSON.stringify(forms.columns) !== JSON.stringify(stated.columns))
      counts = (await fill(forms, false))!;
  }

  const notices = [...findings.notices];
  if (notices.length > MOST_NOTICES) notices.splice(MOST_NOTICES, Infinity, `${dataset.label} has more such files.`);
  if (findings.textual && !opening.options.null_values) {
    notices.push(...(await nullNotices(engine, table, dataset.label, targets, forms.options.null_values ?? [])));
  }
  if (findings.textual) notices.push(...(await totalNotices(engine, table, dataset.label, counts)));
  return {
    counts,
    options: { ...opening.options, ...findings.options, ...forms.options },
    forms: forms.columns,
    notices,
  };
}
