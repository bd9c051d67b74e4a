import { isNested } from '../expression/types';
import { duckdbValues as sql } from '../sql/duckdb/values';
import type { FileBatch, Target } from './batches';
import { convert, storedText } from './convert';
import { cellText, isFilled, standardText, type ColumnForm } from './forms/standard';
import type { Cell } from './part';

/** One attribute's way from its cell to its value. Each stage is a query's column, so that it is computed once. */
interface Stages {
  taken: string[];
  cleaned?: string;
  standard?: string;
  value: string;
  bad?: string;
  raw: string;
}

function stagesOf(cell: Cell, index: number, target: Target, form: ColumnForm, trim: boolean, path: string): Stages {
  const { type } = target;
  const [given, extra, cleaned, standard, value] = [`g${index}`, `x${index}`, `t${index}`, `s${index}`, `a${index}`];
  if (cell.kind === 'stored') {
    const converted = convert(given, cell.stored, type, `The column "${target.name}" of ${path}`);
    const misshapen = cell.raw && `(${extra} IS NOT NULL AND ${given} IS NULL)`;
    const bad = [misshapen, converted.bad].filter(Boolean).join(' OR ') || undefined;
    return {
      taken: [`${cell.value} AS ${given}`, ...(cell.raw ? [`${cell.raw} AS ${extra}`] : [])],
      value: bad && isNested(type) ? `CASE WHEN ${bad} THEN NULL ELSE ${converted.value} END` : converted.value,
      bad,
      raw: cell.raw ? extra : storedText(given, cell.stored),
    };
  }
  const either = (text: string) => (cell.exact ? `coalesce(${extra}, ${text})` : text);
  return {
    taken: [`${cell.text} AS ${given}`, ...(cell.exact ? [`${cell.exact} AS ${extra}`] : [])],
    cleaned: `${cellText(sql, given, type, form, trim)} AS ${cleaned}`,
    standard: `${either(standardText(sql, cleaned, form))} AS ${standard}`,
    value: isNested(type) ? `CAST(NULL AS ${sql.type(type)})` : sql.parse(standard, type),
    bad: type.kind === 'String' ? undefined : `CASE WHEN ${value} IS NULL THEN ${isFilled(sql, either(cleaned))} END`,
    raw: either(given),
  };
}

/** A batch's records as rows of a loaded table: see `LoadedTable`. */
export function selectRecords(batch: FileBatch, targets: Target[], forms: ColumnForm[], trim: boolean): string {
  const all = targets.map((target, index) =>
    stagesOf(batch.cells[index]!, index, target, forms[index]!, trim, batch.path),
  );
  const adding = (columns: (string | undefined)[], from: string) =>
    columns.some(Boolean) ? `SELECT *, ${columns.filter(Boolean).join(', ')} FROM (${from})` : from;

  const taken = [...all.flatMap((stages) => stages.taken), `${batch.malformed ?? 'NULL::VARCHAR'} AS line`];
  let query = `SELECT ${taken.join(', ')} FROM ${batch.from}`;
  query = adding(
    all.map((stages) => stages.cleaned),
    query,
  );
  query = adding(
    all.map((stages) => stages.standard),
    query,
  );
  // A malformed line has no values, not even those of its partition.
  const guarded = (value: string) => (batch.malformed ? `CASE WHEN line IS NULL THEN ${value} END` : value);
  query = adding(
    all.map((stages, index) => `${guarded(stages.value)} AS a${index}`),
    query,
  );
  const failures = all.flatMap((stages, index) => (stages.bad ? [`WHEN ${stages.bad} THEN ${index}`] : []));
  query = adding([`CASE WHEN line IS NOT NULL THEN -1 ${failures.join(' ')} END AS unread`], query);

  const raw = `CASE WHEN unread = -1 THEN [line] WHEN unread >= 0 THEN [${all.map((stages) => stages.raw).join(', ')}] END`;
  return `SELECT ${[...targets.map((_, index) => `a${index}`), 'unread', raw].join(', ')} FROM (${query})`;
}
