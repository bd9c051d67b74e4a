/** A trace as plain data, as the command line and the API give it. */
import type { Value } from '../engine/engine';
import { item } from '../sql/tables';
import type { Recomputed } from './compare';
import { entityOf } from './record-views';
import type { Trace, TracedSource } from './trace';
import { readPage } from './view';

export interface SourceRecord {
  key: string;
  file: string | null;
  /** Its position among the file's records, from 1. */
  record: number;
  contribution?: Value;
  /** Null when only the keys are at hand. */
  values: Record<string, Value> | null;
}

export interface TraceReport {
  /** How many output rows were traced. */
  rows: number;
  sources: Record<string, SourceRecord[]>;
  /** How many records of each entity there are, whether or not all are listed. */
  counts: Record<string, number>;
  /** Its cells are without the ids of their rows, which mean nothing outside the engine. */
  recomputed: (Omit<Recomputed, 'cells'> & { cells: Omit<Recomputed['cells'][number], 'row'>[] }) | null;
  notices: string[];
}

async function recordsOf(
  { run, input, view }: TracedSource,
  limit: number,
): Promise<{ total: number; records: SourceRecord[] }> {
  const { rows, total, columns } = await readPage(view, { offset: 0, limit });
  const names = item(run.inputs, input).hasValues ? entityOf(run, input).attributes.map(({ name }) => name) : undefined;
  const first = columns.length - (names?.length ?? 0);
  const records = rows.map(({ values }): SourceRecord => {
    const [key, file, record, contribution] = values.slice(0, first);
    const own = names ? Object.fromEntries(names.map((name, index) => [name, values[first + index] ?? null])) : null;
    return {
      key: String(key),
      file: file === null ? null : String(file),
      record: Number(record),
      contribution,
      values: own,
    };
  });
  return { total, records };
}

/** Reads a trace out of its engine, with at most `limit` records of each entity. */
export async function reportOf(trace: Trace, limit = Infinity): Promise<TraceReport> {
  const found = new Map<string, { total: number; records: SourceRecord[] }>();
  for (const source of trace.sources) {
    const { total, records } = await recordsOf(source, limit);
    const before = found.get(source.entity);
    // Mappings of a stored run each have their own copy of an entity that they all read.
    const seen = new Set(before?.records.map(({ file, record }) => `${record} ${file}`));
    const fresh = records.filter(({ file, record }) => !seen.has(`${record} ${file}`));
    found.set(source.entity, {
      total: (before?.total ?? 0) + total - (records.length - fresh.length),
      records: [...(before?.records ?? []), ...fresh],
    });
  }
  const again = await trace.recompute();
  return {
    rows: trace.rows,
    sources: Object.fromEntries([...found].map(([entity, { records }]) => [entity, records])),
    counts: Object.fromEntries([...found].map(([entity, { total }]) => [entity, total])),
    recomputed: again ? { ...again, cells: again.cells.map(({ row: _, ...cell }) => cell) } : null,
    notices: trace.notices,
  };
}
