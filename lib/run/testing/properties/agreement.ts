import { expect } from 'vitest';
import type { Value } from '../../../engine/engine';
import type { Type } from '../../../expression/types';
import { partitionView } from '../../../trace/record-views';
import { traceOutput } from '../../../trace/trace';
import { readPage, type View } from '../../../trace/view';
import { errorsView, outputView } from '../../../trace/views';
import type { Run } from '../../result';
import { traceOf, valueIn, type Outcome } from '../reference/interpret';
import type { Row, SourceRecord } from '../reference/rows';
import { scaleOf, toJson } from '../reference/values';

const rowsOf = async (view: View) => (await readPage(view, { offset: 0, limit: 1_000_000 })).rows;
const label = ({ key, position }: Pick<SourceRecord, 'key' | 'position'>): string => `${key} (record ${position})`;
const labelOf = ({ id, values }: { id: number; values: Value[] }): string =>
  label({ key: String(values[0]), position: id + 1 });
const kindOf = (type: Type): string => (type.kind === 'Decimal' ? `Decimal with ${scaleOf(type)} places` : type.kind);

/** `actual`, with each Double that differs from the wanted one only by rounding replaced by that one. */
export function forgiving(actual: Value, wanted: Value | undefined, type?: Type): Value {
  if (Array.isArray(actual) && Array.isArray(wanted) && type?.kind === 'Array') {
    return actual.map((item, index) => forgiving(item, wanted[index], type.element));
  }
  if (typeof actual !== 'number' || typeof wanted !== 'number' || type?.kind !== 'Double') return actual;
  return Math.abs(actual - wanted) <= 1e-9 * Math.max(1, Math.abs(wanted)) ? wanted : actual;
}

export async function expectOutput(run: Run, wanted: Value[][]): Promise<void> {
  const view = outputView(run);
  const actual = (await rowsOf(view)).map(({ values }, row) =>
    values.map((value, column) => forgiving(value, wanted[row]?.[column], view.columns[column]?.type)),
  );
  expect(actual, 'output').toEqual(wanted);
}

export const outputValues = async (run: Run): Promise<Value[][]> =>
  (await rowsOf(outputView(run))).map(({ values }) => values);

export async function errorsOf(run: Run): Promise<{ id: number; key: string; step: string; code: string }[]> {
  const view = errorsView(run);
  return (await rowsOf(view)).map(({ id, values }) => {
    const text = (name: string): string => String(values[view.columns.findIndex((column) => column.name === name)]);
    return { id, key: text('source_key'), step: text('morphism_path').replace(/\..*/s, ''), code: text('error_code') };
  });
}

async function expectErrors(run: Run, { failures }: Outcome): Promise<void> {
  const actual = (await errorsOf(run)).map(
    ({ id, key, step, code }) => `${label({ key, position: id + 1 })} ${step} ${code}`,
  );
  const open = [...actual];
  const wanted = failures
    .toSorted((a, b) => a.codes.length - b.codes.length)
    .map(({ record, step, codes }) => {
      const choices = codes.map((code) => `${label(record)} ${step} ${code}`);
      const index = open.findIndex((each) => choices.includes(each));
      return index < 0 ? choices.join(' or ') : open.splice(index, 1)[0];
    });
  expect(actual.sort(), 'errors').toEqual(wanted.sort());
}

async function expectLedger(run: Run, { partitions, warnings }: Outcome): Promise<void> {
  const { verification, steps, output_accounting } = run.ledger;
  expect(verification, 'ledger').toMatchObject({
    accounting_balanced: true,
    input_count: partitions.size,
    problems: [],
  });
  expect(
    steps.filter(({ balanced }) => !balanced),
    'unbalanced steps',
  ).toEqual([]);
  expect(output_accounting.total_accounted, 'accounted records').toBe(partitions.size);
  for (const partition of ['AGGREGATED', 'PASS_THROUGH', 'ERROR', 'FILTERED'] as const) {
    const wanted = [...partitions].filter(([, each]) => each === partition).map(([record]) => label(record));
    expect(verification.partition_counts[partition] ?? 0, `count of ${partition}`).toBe(wanted.length);
    if (wanted.length > 0)
      expect((await rowsOf(partitionView(run, { partition }))).map(labelOf), partition).toEqual(wanted);
  }
  const counted = steps.flatMap((step) => Object.entries(step.warnings)).filter(([, count]) => count > 0);
  expect(Object.fromEntries(counted), 'warnings').toEqual(Object.fromEntries(warnings));
}

/** The output, the errors and every record's partition are the interpreter's, and the ledger balances. */
export async function expectOutcome(run: Run, outcome: Outcome): Promise<void> {
  const { columns, rows } = outcome;
  const types = (list: { name: string; type: Type }[]) => list.map(({ name, type }) => `${name}: ${kindOf(type)}`);
  expect(types(outputView(run).columns), 'columns').toEqual(types(columns));
  await expectErrors(run, outcome);
  await expectOutput(
    run,
    rows.map((row) => columns.map(({ name, type }) => toJson(valueIn(row, name), type))),
  );
  await expectLedger(run, outcome);
}

async function expectTrace(run: Run, id: number, row: Row, column?: string): Promise<void> {
  const what = `${column ?? 'the whole row'} of output row ${id}`;
  const trace = await traceOutput(run, { rows: [id], columns: column ? [column] : undefined });
  try {
    const actual: string[] = [];
    for (const { entity, view } of trace.sources)
      actual.push(...(await rowsOf(view)).map((each) => `${entity} ${labelOf(each)}`));
    const wanted = traceOf(row, column ? [column] : undefined).map((record) => `${record.entity} ${label(record)}`);
    expect(actual.sort(), `trace of ${what}`).toEqual(wanted.sort());
    const recomputed = await trace.recompute();
    expect(recomputed?.matches, `recomputing ${what}: ${JSON.stringify(recomputed?.cells)}`).toBe(true);
  } finally {
    await trace.release();
  }
}

/** One output row, and `cells` of its cells, trace to the interpreter's records and can be recomputed from them. */
export async function expectTraces(run: Run, { rows, columns }: Outcome, choice: number, cells: number): Promise<void> {
  const index = choice % rows.length;
  const [row, id] = [rows[index], (await rowsOf(outputView(run)))[index]?.id];
  if (!row || id === undefined) return;
  await expectTrace(run, id, row);
  const start = choice % columns.length;
  const inTurn = [...columns.slice(start), ...columns.slice(0, start)];
  for (const { name } of inTurn.slice(0, cells)) await expectTrace(run, id, row, name);
}
