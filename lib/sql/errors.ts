import { ERROR_TYPES, fateBase, OUTCOMES } from '../compiler/fates';
import type { Entity } from '../compiler/model';
import type { Point } from '../compiler/plan';
import { INTEGER, STRING, TIMESTAMP } from '../expression/types';
import { caseOf } from './clauses';
import type { Dialect } from './dialect';
import { endsQuery, IS_ERROR } from './ends';
import { nullOf } from './expression';
import { sourceScope } from './pass';
import { attributeColumn, attributeText, byCheck, keyText } from './records';
import { errorsTable, item, type SqlContext } from './tables';

/** The columns of an error record. Its table also has the `record` that it is of and the `fate` that it tells. */
export const ERROR_COLUMNS = [
  'source_key',
  'error_type',
  'error_code',
  'morphism_path',
  'expected',
  'actual',
  'context',
  'run_id',
  'epoch',
  'timestamp',
] as const;

/** A text for each point, chosen by a fate. */
export function byPoint(
  { dialect, plan }: Pick<SqlContext, 'dialect' | 'plan'>,
  fate: string,
  text: (point: Point) => string,
): string {
  const texts = plan.points.map((point) => dialect.string(text(point)));
  const branches = texts.flatMap((each, index): [string, string][] =>
    each === texts[index + 1] ? [] : [[`${fate} < ${fateBase(index + 1)}`, each]],
  );
  return caseOf(branches, nullOf(dialect, STRING));
}

export const outcomeText = (fate: string, text: (outcome: (typeof OUTCOMES)[number]) => string = String): string =>
  `CASE ${fate} % 100 ${OUTCOMES.map((outcome, index) => `WHEN ${index} THEN '${text(outcome)}'`).join(' ')} END`;

/** An attribute as the file had it, if the record could not be read, and else in its standard form. */
export const rawText = (dialect: Dialect, entity: Entity, index: number, alias: string): string =>
  `CASE WHEN ${alias}.unread >= 0 THEN ${dialect.element(`${alias}.raw`, String(index + 1))} ELSE ${attributeText(dialect, entity, index, alias)} END`;

/** The fates of the rows that failed, and the last stage that has one. Where they are known, no others are looked for. */
export interface Failed {
  fates: number[];
  through: number;
}

interface Stamp {
  id: string;
  startedAt: string;
}

/** One row for each source record and each failed row that it is behind. */
export function failuresQuery(context: SqlContext, failed?: Failed, more = ['detail']): string {
  // The engine can apply a bound as it scans, but not a list.
  const among = (fates: number[]): string => `fate >= ${Math.min(...fates)} AND fate IN (${fates.join(', ')})`;
  const only = !failed ? IS_ERROR : failed.fates.length > 0 ? among(failed.fates) : 'FALSE';
  return `SELECT DISTINCT ${['id', 'fate', 'last_row', ...more].join(', ')} FROM (${endsQuery(context, { only, through: failed?.through })}) e`;
}

/** Each failure with its source record. `failures` is a relation of `failuresQuery`. */
function failedRecordsQuery(context: SqlContext, failures: string): string {
  const { attributes } = item(context.plan.inputs, 0).entity;
  const loaded = ['bad', 'unread', 'raw', ...attributes.map((_, index) => attributeColumn(index))];
  return `SELECT t.rowid AS record, f.fate, f.detail, ${loaded.map((name) => `t.${name}`).join(', ')} FROM ${failures} f JOIN ${item(context.inputs, 0).table} t ON t.rowid = f.id`;
}

/** The error records. `failed` is a relation of `failedRecordsQuery`. */
function wordedQuery(context: SqlContext, run: Stamp, failed: string): string {
  const { dialect, plan, epoch } = context;
  const { string } = dialect;
  const { entity } = item(plan.inputs, 0);
  const { bad } = sourceScope(context, 't');
  const key = keyText(dialect, entity, 't.record');
  const line = dialect.element('t.raw', '1');
  const either = (onReading: string, later: string): string =>
    `CASE WHEN t.fate < ${fateBase(1)} THEN ${onReading} ELSE ${later} END`;
  const read = item(plan.steps, 0).name;
  const values: Record<(typeof ERROR_COLUMNS)[number], string> = {
    source_key: key,
    error_type: outcomeText('t.fate', (outcome) => (outcome === 'FILTERED' ? '' : ERROR_TYPES[outcome])),
    error_code: outcomeText('t.fate'),
    morphism_path: either(
      byCheck(dialect, entity, bad, ({ attribute }) =>
        string(attribute === undefined ? read : `${read}.${entity.attributes[attribute]?.name}`),
      ),
      byPoint(context, 't.fate', ({ label }) => label),
    ),
    expected: either(
      byCheck(dialect, entity, bad, ({ expected }) => string(expected)),
      byPoint(context, 't.fate', ({ expected }) => expected),
    ),
    actual: either(
      byCheck(dialect, entity, bad, ({ kind, attribute }) =>
        attribute !== undefined ? `text${attribute}` : kind === 'line' ? line : key,
      ),
      't.detail',
    ),
    context: `CASE WHEN t.unread = -1 THEN ${dialect.textMap([['line', line]])} ELSE ${dialect.textMap(entity.attributes.map(({ name }, index) => [name, `text${index}`]))} END`,
    run_id: string(run.id),
    epoch: epoch === undefined ? nullOf(dialect, STRING) : string(epoch),
    timestamp: dialect.literal(run.startedAt, TIMESTAMP),
  };
  const texts = entity.attributes.map((_, index) => `${rawText(dialect, entity, index, 't')} AS text${index}`);
  const items = ERROR_COLUMNS.map((name) => `${values[name]} AS ${dialect.identifier(name)}`);
  return `SELECT t.record, t.fate, ${items.join(',\n  ')}\nFROM (SELECT t.*, ${texts.join(', ')} FROM ${failed} t) t`;
}

/** The same columns with no rows, which takes far less to plan. */
function noErrorsQuery({ dialect }: Pick<SqlContext, 'dialect'>): string {
  const special: Record<string, string> = {
    context: dialect.textMap([['line', nullOf(dialect, STRING)]]),
    timestamp: nullOf(dialect, TIMESTAMP),
  };
  const items = ERROR_COLUMNS.map(
    (name) => `${special[name] ?? nullOf(dialect, STRING)} AS ${dialect.identifier(name)}`,
  );
  return `SELECT ${nullOf(dialect, INTEGER)} AS record, CAST(NULL AS INTEGER) AS fate, ${items.join(', ')} WHERE FALSE`;
}

/** What makes a run's table of error records. */
export function errorStatements(context: SqlContext, run: Stamp, failed?: Failed): string[] {
  const { dialect, prefix, layout } = context;
  const table = errorsTable(context);
  if (failed?.fates.length === 0) return dialect.materialize(table, noErrorsQuery(context));
  const query = failuresQuery(context, failed);
  if (!layout)
    return dialect.materialize(table, wordedQuery(context, run, `(${failedRecordsQuery(context, `(${query})`)})`));
  // Failures are few. As a table of their own, DuckDB knows that, and joins them the cheap way round. Their records are
  // one too: straight from the join they come a few at a time, and each few costs as much to put into words as thousands.
  const [failures, records] = [`${prefix}failures`, `${prefix}failed`];
  return [
    ...dialect.materialize(failures, query),
    ...dialect.materialize(records, failedRecordsQuery(context, failures)),
    ...dialect.materialize(table, wordedQuery(context, run, records)),
    ...[failures, records].map((each) => dialect.drop(each, 'table')),
  ];
}
