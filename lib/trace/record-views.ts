import type { Entity } from '../compiler/model';
import { INTEGER, STRING, type Type } from '../expression/types';
import { contextOf } from '../run/context';
import type { Column, Partition, Run } from '../run/result';
import { planMultiplies, reachedIds } from '../sql/audit';
import { caseOf, where } from '../sql/clauses';
import { IS_ERROR, verdictsQuery } from '../sql/ends';
import { byPoint, rawText } from '../sql/errors';
import { nullOf } from '../sql/expression';
import { attributeColumn, keyText, reasonOf } from '../sql/records';
import { fateBase } from '../compiler/fates';
import { item } from '../sql/tables';
import { viewOf, type View } from './view';

type Extra = Column & { sql: string };

/** The first columns of every view of records. Extra ones follow, and then the entity's attributes. */
export const RECORD_COLUMNS = ['key', 'file', 'record'] as const;

export const entityOf = (run: Run, input: number): Entity => item(run.plan.inputs, input).entity;

/** Where a record `t` is from: its file and its number there, or the mapping that made it. */
function placeOf(run: Run, input: number): { file: string; record: string } {
  const { dialect } = run.engine;
  const { files, upstream } = item(run.inputs, input);
  const parts =
    files.length > 0
      ? files
      : upstream.map(({ plan, outputRows }) => ({ path: `(output of ${plan.mapping})`, records: outputRows }));
  let end = 0;
  const spans = parts.map(({ path, records }) => ({ path, start: end, end: (end += records) }));
  const last = spans.at(-1);
  const choose = (value: (span: (typeof spans)[number]) => string, none: string): string =>
    caseOf(
      spans.slice(0, -1).map((span) => [`t.rowid < ${span.end}`, value(span)]),
      last ? value(last) : none,
    );
  return {
    file: choose(({ path }) => dialect.string(path), nullOf(dialect, STRING)),
    record: `t.rowid + 1 - ${choose(({ start }) => String(start), '0')}`,
  };
}

export interface RecordsOptions {
  /** Joins, and a WHERE clause, on the records `t`. */
  rest?: string;
  extra?: Extra[];
  /** Show each attribute as text, as the file had it where it could not be read. */
  raw?: boolean;
}

/** Some of an input's records, in the order of its files. A row's `id` is the record's. */
export function recordsView(run: Run, input: number, { rest = '', extra = [], raw }: RecordsOptions = {}): View {
  const { engine } = run;
  const { table, hasValues } = item(run.inputs, input);
  const entity = entityOf(run, input);
  const { file, record } = placeOf(run, input);
  const own: [string, Type][] = [
    [hasValues ? keyText(engine.dialect, entity) : 't.key', STRING],
    [file, STRING],
    [record, INTEGER],
  ];
  const attributes = entity.attributes.map(({ name, type }, index) =>
    raw
      ? { name, type: STRING, sql: rawText(engine.dialect, entity, index, 't') }
      : { name, type, sql: attributeColumn(index, 't') },
  );
  const values = [
    ...own.map(([sql, type], index) => ({ name: item(RECORD_COLUMNS, index), type, sql })),
    ...extra,
    ...(hasValues ? attributes : []),
  ];
  return viewOf(engine, 't.rowid', values, `${table} t ${rest}`);
}

export interface PartitionFilter {
  /** Without it, all input records. */
  partition?: Partition;
  /** Only those whose partition this step decided. */
  step?: string;
  /** Only those that were still in the chain on reaching this step. */
  reaching?: string;
  /** Only those whose rows went different ways. */
  split?: boolean;
}

/** The least fate of a step, or of one after it. */
export function firstFateOf({ plan }: Pick<Run, 'plan'>, step: number): number {
  const point = plan.points.findIndex((each) => each.step >= step);
  return fateBase(point < 0 ? plan.points.length : point);
}

export const stepIndex = ({ plan }: Pick<Run, 'plan'>, name: string): number =>
  plan.steps.findIndex((step) => step.name === name);

/** Whether a fate is one of a step's. */
export const atStep = (run: Pick<Run, 'plan'>, fate: string, step: number): string =>
  `${fate} >= ${firstFateOf(run, step)} AND ${fate} < ${firstFateOf(run, step + 1)}`;

/** Input records by their place in the ledger. Those that did not reach the output also have their `step` and `rule`. */
export function partitionView(run: Run, { partition, step, reaching, split }: PartitionFilter = {}): View {
  const context = contextOf(run);
  const verdict = 'v.verdict';
  const failed = IS_ERROR.replace('fate', verdict);
  const within =
    partition === 'ERROR'
      ? failed
      : partition === 'FILTERED'
        ? `${verdict} <> 0 AND NOT ${failed}`
        : partition && `${verdict} = 0`;
  const conditions = where(
    within,
    step !== undefined && atStep(run, verdict, stepIndex(run, step)),
    reaching !== undefined && `(${verdict} = 0 OR ${verdict} >= ${firstFateOf(run, stepIndex(run, reaching))})`,
    split === true && 'v.passed + v.failed + v.filtered > 1',
  );
  const stopped = (sql: string): string => `CASE WHEN ${verdict} <> 0 THEN ${sql} END`;
  const rule = `CASE WHEN ${verdict} < ${fateBase(1)} AND t.bad IS NOT NULL THEN ${reasonOf(context.dialect, entityOf(run, 0), 't.bad')} ELSE ${byPoint(context, verdict, ({ expected }) => expected)} END`;
  const why = [
    {
      name: 'step',
      type: STRING,
      sql: stopped(byPoint(context, verdict, (point) => item(run.plan.steps, point.step).name)),
    },
    { name: 'rule', type: STRING, sql: stopped(rule) },
  ];
  const rest = `JOIN (${verdictsQuery(context, planMultiplies(context))}) v ON v.id = t.rowid${conditions}`;
  return recordsView(run, 0, {
    rest,
    extra: partition === 'ERROR' || partition === 'FILTERED' ? why : [],
    raw: partition === 'ERROR',
  });
}

/** The records of a traversed entity that no row led to. `input` is from the ledger's `entities`. */
export function orphansView(run: Run, input: number): View {
  const reached = reachedIds(contextOf(run), input);
  return recordsView(run, input, {
    rest: reached ? `LEFT JOIN (${reached}) r ON r.id = t.rowid WHERE r.id IS NULL` : '',
  });
}

/** The records of an input that break their entity's rules, each with its `problem`. */
export function invalidView(run: Run, input: number): View {
  const problem = { name: 'problem', type: STRING, sql: reasonOf(run.engine.dialect, entityOf(run, input), 't.bad') };
  return recordsView(run, input, { rest: 'WHERE t.bad IS NOT NULL', extra: [problem], raw: true });
}
