import { outcomeOf, pointOf, type ErrorCode } from '../compiler/fates';
import { multiplies } from '../compiler/slots';
import type { Engine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { STRING, TIMESTAMP, type Type } from '../expression/types';
import type { ValuePath } from '../project/diagnostic';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { rowIdentity } from '../sql/audit';
import { column, columns, where } from '../sql/clauses';
import { IS_FILTERED } from '../sql/ends';
import { ERROR_COLUMNS } from '../sql/errors';
import { lineageQuery, replayQuery } from '../sql/replay';
import { outputRows, outputValues } from '../sql/stages';
import { errorsTable, item, stageAt, typeOf } from '../sql/tables';
import { atStep, firstFateOf, partitionView, stepIndex } from './record-views';
import { viewOf, type View } from './view';

/** The output, in the order of its key. A row's `id` is what a trace takes. `only` is a query of such ids. */
export function outputView(run: Run, only?: string): View {
  const context = contextOf(run);
  const values = outputValues(context).map((sql, index) => ({ ...item(run.plan.columns, index), sql }));
  const from = `${outputRows(context)}${only ? ` AND rowid IN (${only})` : ''}`;
  const view = viewOf(
    run.engine,
    'rowid',
    values,
    from,
    columns(run.plan.order).map((sql) => ({ sql })),
  );
  return only ? view : { ...view, total: run.outputRows };
}

/** An error's context is a map from names to texts, which is shown as a Struct whose fields are not fixed. */
const ERROR_TYPES: Record<string, Type | undefined> = { context: { kind: 'Struct', fields: [] }, timestamp: TIMESTAMP };

export interface ErrorFilter {
  step?: string;
  code?: string;
  /** A `morphism_path`. */
  path?: string;
  expected?: string;
}

/** The error records. A row's `id` is that of its source record. */
export function errorsView(run: Run, filter: ErrorFilter = {}): View {
  const { dialect } = run.engine;
  const equal = (name: string, text?: string): string | false =>
    text !== undefined && `${name} = ${dialect.string(text)}`;
  const conditions = where(
    filter.step !== undefined && atStep(run, 'fate', stepIndex(run, filter.step)),
    equal('error_code', filter.code),
    equal('morphism_path', filter.path),
    equal('expected', filter.expected),
  );
  return errorRecordsView(run.engine, errorsTable(run) + conditions);
}

/** A relation of error records as a view. */
export function errorRecordsView(engine: Engine, from: string): View {
  const values = ERROR_COLUMNS.map((name) => ({
    name,
    type: ERROR_TYPES[name] ?? STRING,
    sql: engine.dialect.identifier(name),
  }));
  return viewOf(
    engine,
    'record',
    values,
    from,
    ['record', 'fate', 'actual'].map((sql) => ({ sql })),
  );
}

export const filteredView = (run: Run, step?: string): View => partitionView(run, { partition: 'FILTERED', step });

export interface ErrorCause extends Required<ErrorFilter> {
  code: ErrorCode;
  errors: number;
  /** Where the rule is written: in the mapping, or for an error on reading, at this attribute of the source entity. */
  rule: { mapping: ValuePath } | { entity: string; attribute?: string };
}

/** The errors by their cause, the most frequent first. Each is a filter for `errorsView`. */
export async function errorCauses(run: Run): Promise<ErrorCause[]> {
  const { plan } = run;
  const rows = await run.engine.query(
    `SELECT fate, morphism_path, expected, count(*) AS n FROM ${errorsTable(run)} GROUP BY fate, morphism_path, expected ORDER BY n DESC, fate, morphism_path, expected`,
  );
  return rows.map((row) => {
    const point = item(plan.points, pointOf(Number(row.fate)));
    const [step, path] = [item(plan.steps, point.step).name, String(row.morphism_path)];
    const rule =
      point.step > 0
        ? { mapping: point.at }
        : { entity: item(plan.inputs, 0).entity.name, attribute: path.slice(step.length + 1) || undefined };
    return {
      step,
      code: outcomeOf(Number(row.fate)) as ErrorCode,
      path,
      expected: String(row.expected),
      errors: Number(row.n),
      rule,
    };
  });
}

/** The index of a step, which must exist. */
export function stepNamed(run: Run, name: string): number {
  const index = stepIndex(run, name);
  if (index < 0) throw new Refusal('UNKNOWN_STEP', `${run.plan.mapping} has no step "${name}".`);
  return index;
}

/** Of the lineage of some of a stage's rows, one row for each that there was after a step: a later hop may have multiplied them. */
export function asOfStep(run: Run, step: number, rows: string): string {
  const chain = stageAt(run, item(run.plan.steps, step).stage);
  const next = chain.ops.find((op) => multiplies(op) && item(run.plan.points, op.point).step > step);
  if (!next) return rows;
  return `(SELECT * FROM ${rows} r WHERE row_id IN (SELECT min(row_id) FROM ${rows} r GROUP BY ${columns(rowIdentity(chain, next)).join(', ')}))`;
}

/** The lineage of the rows that a step gives, or of those that it filters. */
export function rowsOfStep(run: Run, step: number, which: 'out' | 'filtered' = 'out'): string {
  const condition =
    which === 'out'
      ? `fate = 0 OR fate >= ${firstFateOf(run, step + 1)}`
      : `${IS_FILTERED} AND ${atStep(run, 'fate', step)}`;
  return asOfStep(
    run,
    step,
    `(${lineageQuery(contextOf(run), { stage: item(run.plan.steps, step).stage }, `WHERE ${condition}`)})`,
  );
}

/** What is in scope after a step, for the rows whose lineage is given. */
export function fieldsView(run: Run, step: number, rows: string): View {
  const { plan, engine } = run;
  const { stage, fields } = item(plan.steps, step);
  if (step === plan.steps.length - 1) return outputView(run, `SELECT row_id FROM ${rows} r`);
  const replayed = replayQuery(
    contextOf(run),
    { stage },
    rows,
    fields.map(({ slot }) => slot),
  );
  const values = fields.map(({ name, slot }) => ({ name, type: typeOf(run, slot), sql: column(slot) }));
  const grouped = plan.stages[stage - 1]?.boundary;
  const key =
    grouped?.kind === 'group'
      ? grouped.fields
          .filter(({ key: inKey, slot }) => inKey && fields.some((field) => field.slot === slot))
          .map(({ slot }) => slot)
      : [];
  return viewOf(
    engine,
    'row_id',
    values,
    `(${replayed}) r`,
    columns([...key, ...rowIdentity(stageAt(run, stage))]).map((sql) => ({ sql })),
  );
}

/** The rows that a step gives, or those that it filters. A row's `id` can be traced from that step. It needs the inputs' values. */
export function stepView(run: Run, name: string, which: 'out' | 'filtered' = 'out'): View {
  const step = stepNamed(run, name);
  if (step === run.plan.steps.length - 1 && which === 'out') return outputView(run);
  const metrics = run.ledger.steps[step];
  return {
    ...fieldsView(run, step, rowsOfStep(run, step, which)),
    total: which === 'out' ? metrics?.rows_out : metrics?.filtered,
  };
}
