/** The Parquet tables of a run folder, each as a query over the run's tables. */
import type { Chain, Op } from '../../compiler/plan';
import { idsOf, multiplies, outputsOfBoundary } from '../../compiler/slots';
import { STRING } from '../../expression/types';
import { linkedIds, reaches, rowIdentity } from '../../sql/audit';
import { clause, columns, where } from '../../sql/clauses';
import { endsQuery, IS_ERROR, IS_FILTERED } from '../../sql/ends';
import { byPoint, ERROR_COLUMNS } from '../../sql/errors';
import { nullOf } from '../../sql/expression';
import { sourceScope } from '../../sql/pass';
import { attributeColumn } from '../../sql/records';
import { lineageOf, tableOf } from '../../sql/replay';
import { outputOrder, outputRows, outputValues } from '../../sql/stages';
import { distinctNames, withFieldNames } from '../../sql/structs';
import { errorsTable, item, lastStage, madeTable, rowsTable, stageAt, type SqlContext } from '../../sql/tables';
import { atStep } from '../../trace/record-views';
import { groupKeyOf, keyOf, parentsAndChildren } from './keys';
import { fileNames } from './names';

export type StoredTable = {
  /** From the run's own folder. An engine that writes several files makes a folder of this name. */
  path: string;
  query: string;
  /** The columns that say which records it is about. They follow from the lineage, so they can be checked against it. */
  claims?: string[];
} & (
  | { role: 'output' | 'errors' | 'links' }
  | { role: 'input'; input: number }
  | { role: 'made'; stage: number }
  /** The first of the `slots` is the id of the row that came in. */
  | { role: 'children'; stage: number; slots: number[] }
  /** Some of a stage's rows: those that went on, were filtered at one step, or failed. */
  | { role: 'rows'; rows: 'onward' | 'filtered' | 'failed'; stage: number; slots: number[]; repeated?: boolean }
);

export interface Storing {
  runId: string;
  /** Whether the output is kept, which that of a failed run is not. */
  output: boolean;
  /** Whether the source records are kept, and not only their keys. */
  values: boolean;
  /** Whether each input is the output of other mappings. */
  produced: boolean[];
  /** Whether each input is kept whole, as another mapping reads it too and may have read other epochs. */
  shared?: boolean[];
}

export const OUTPUT_PATH = 'data/output.parquet';
export const ERRORS_PATH = 'errors/errors.parquet';

const warningsOf = ({ ops }: Chain): number[] => ops.flatMap((op) => (op.kind === 'warn' ? [op.slot] : []));

/** The slots that tie a row of the last stage to its row of the output. With no key, only all of its values can. */
export function outputLinks({ plan }: Pick<SqlContext, 'plan'>): number[] {
  return plan.key.length > 0 ? plan.order : [...plan.order, ...plan.columns.map(({ slot }) => slot)];
}

/** The output as its file has it. A last column may come from a join on each row's id, `r.output_row`. */
export function outputQuery(context: SqlContext, last?: { name: string; sql: string; join: string }): string {
  const { dialect, plan } = context;
  const more = last ? [last] : [];
  const names = distinctNames([...plan.columns, ...more].map(({ name }) => name));
  const values = [
    ...outputValues(context).map((sql, index) => withFieldNames(dialect, sql, item(plan.columns, index).type)),
    ...more.map(({ sql }) => sql),
  ].map((sql, index) => `${sql} AS ${dialect.identifier(item(names, index))}`);
  const order = outputOrder(context).map((each) => `r.${each}`);
  return `SELECT ${values.join(', ')} FROM (SELECT *, rowid AS output_row FROM ${outputRows(context)}) r${last?.join ?? ''}${clause('ORDER BY', order)}`;
}

function inputTables(context: SqlContext, { values, produced, shared }: Storing): StoredTable[] {
  const names = fileNames(context.plan.inputs.map(({ entity }) => entity.name));
  return context.plan.inputs.map(({ entity }, input) => {
    const { condition, bad } = input === 0 ? sourceScope(context) : { condition: undefined, bad: 'bad' };
    const more = produced[input]
      ? ['producer', 'origin']
      : values
        ? [...entity.attributes.map((_, index) => attributeColumn(index)), 'unread', 'raw']
        : [];
    const items = ['rowid AS record', 'key AS source_key', `${bad} AS bad`, `${condition ?? 'TRUE'} AS input`, ...more];
    // Records of other epochs are kept only if a hop may have led to them.
    const query = `SELECT ${items.join(', ')} FROM ${item(context.inputs, input).table}${where(!shared?.[input] && !linkedIds(context, input) && condition)}`;
    return { role: 'input', input, path: `adjoint/inputs/${names[input]}.parquet`, query };
  });
}

function stageTables(context: SqlContext, storing: Storing, stage: number): StoredTable[] {
  const { dialect, plan, epoch } = context;
  const chain = stageAt(context, stage);
  const { boundary } = chain;
  const names = fileNames(plan.steps.map(({ name }) => name));
  const stepOf = ({ point }: Op): number => item(plan.points, point).step;
  const constant = dialect.constant ?? dialect.string;
  const stamp = (step: number): string[] => [
    `${constant(item(plan.steps, step).name)} AS morphism_id`,
    `${constant(storing.runId)} AS run_id`,
    `${epoch === undefined ? nullOf(dialect, STRING) : constant(epoch)} AS epoch`,
  ];
  const own = [...idsOf(chain), ...warningsOf(chain)];
  const source = keyOf(context, { stage }, item(plan.records, 0).id, 't');
  const rows = (
    path: string,
    step: number,
    slots: number[],
    more: string[],
    rest: string,
    key = source,
  ): StoredTable & { role: 'rows' } => {
    const items = [
      `${key.sql} AS source_key`,
      ...more,
      ...stamp(step),
      'r.rowid AS row_id',
      'r.fate',
      ...columns(slots, 'r'),
    ];
    const query = `SELECT ${items.join(', ')} FROM ${rowsTable(context, stage)} r${key.joins}${rest}`;
    const which = path.includes('/failed_rows/') ? 'failed' : path.includes('/filtered_keys/') ? 'filtered' : 'onward';
    return {
      role: 'rows',
      rows: which,
      stage,
      slots: [...new Set(slots)],
      path,
      query,
      claims: ['source_key', 'row_id'],
    };
  };

  const end = boundary?.step ?? plan.steps.length - 1;
  const group = groupKeyOf(context, stage);
  const links = boundary
    ? lineageOf(context, { stage })
    : storing.output || plan.key.length > 0
      ? outputLinks(context)
      : [];
  const onward =
    !boundary && plan.stages[stage - 1]?.boundary?.step === end
      ? `steps/${names[end]}.rows`
      : `reverse_joins/${names[end]}`;
  const tables: StoredTable[] = [
    rows(`adjoint/${onward}.parquet`, end, [...own, ...links], group.items, `${group.joins} WHERE r.fate = 0`),
    rows(
      `adjoint/failed_rows/stage_${stage}.parquet`,
      end,
      own,
      ['r.detail'],
      ` WHERE ${IS_ERROR.replaceAll('fate', 'r.fate')}`,
    ),
  ];

  for (const step of new Set(
    chain.ops.filter((op) => op.kind === 'filter' || ('onMissing' in op && op.onMissing === 'FILTER')).map(stepOf),
  )) {
    const here = `${IS_FILTERED} AND ${atStep(context, 'fate', step)}`;
    const predicate = [`${byPoint(context, 'r.fate', ({ expected }) => expected)} AS filter_predicate`];
    const path = `adjoint/filtered_keys/${names[step]}.parquet`;
    // After a group, a filtered row stands for several source records, and the file has a line for each.
    const behind = ` JOIN (SELECT DISTINCT id, last_row FROM (${endsQuery(context, { only: here, through: stage })}) e) e ON e.last_row = r.rowid LEFT JOIN ${item(context.inputs, 0).table} t ON t.rowid = e.id`;
    const grouped = plan.stages.slice(0, stage).some((each) => each.boundary?.kind === 'group');
    if (!grouped) tables.push(rows(path, step, own, predicate, ` WHERE ${here.replaceAll('fate', 'r.fate')}`));
    else
      tables.push({
        ...rows(path, step, own, predicate, ` WHERE ${here.replaceAll('fate', 'r.fate')}`, {
          joins: behind.replace(' JOIN', ' LEFT JOIN'),
          sql: 't.key',
        }),
        repeated: true,
      });
  }
  for (const step of new Set(chain.ops.filter(multiplies).map(stepOf))) {
    const op = item(chain.ops.filter((each) => multiplies(each) && stepOf(each) === step).reverse(), 0);
    // The pairs have only ids, so their keys are joined back.
    const { items, joins } = parentsAndChildren({ ...context, keyed: false }, { stage }, op);
    const identity = columns(rowIdentity(chain, chain.ops[chain.ops.indexOf(op) + 1]));
    const pairs = `SELECT DISTINCT ${columns(idsOf({ ...chain, ops: chain.ops.slice(0, chain.ops.indexOf(op) + 1) })).join(', ')} FROM ${rowsTable(context, stage)} WHERE ${reaches(op.point)} AND ${identity.at(-1)} IS NOT NULL`;
    tables.push({
      role: 'links',
      path: `adjoint/parent_child/${names[step]}.parquet`,
      query: `SELECT ${[...items, ...stamp(step)].join(', ')} FROM (${pairs}) r${joins}`,
      claims: ['parent_key', 'child_key'],
    });
  }
  if (boundary?.kind === 'fold') {
    const pass = { stage, children: true };
    const { items, joins } = parentsAndChildren(
      context,
      pass,
      item(boundary.children.ops.filter(multiplies).reverse(), 0),
    );
    const lineage = ['r.rowid AS row_id', 'r.fate', ...columns(lineageOf(context, pass), 'r')];
    const query = `SELECT ${[...items, ...stamp(end), ...lineage].join(', ')} FROM ${tableOf(context, pass)} r${joins}`;
    tables.push({
      role: 'children',
      stage,
      slots: lineageOf(context, pass),
      path: `adjoint/parent_child/${names[end]}.parquet`,
      query,
      claims: ['parent_key', 'child_key'],
    });
  }
  if (boundary)
    tables.push({
      role: 'made',
      stage,
      path: `adjoint/steps/${names[end]}.parquet`,
      query: `SELECT ${madeColumns(context, stage).join(', ').replace('rowid', 'rowid AS row_id')} FROM ${madeTable(context, stage)}`,
    });
  return tables;
}

export function madeColumns(context: Pick<SqlContext, 'plan'>, stage: number): string[] {
  const { boundary } = stageAt(context, stage);
  if (!boundary) return [];
  const own =
    boundary.kind === 'group'
      ? ['rowid', 'members', ...columns(boundary.by)]
      : boundary.kind === 'fold'
        ? ['parent', 'members', 'fate']
        : ['parent', 'position'];
  return [...own, ...columns(outputsOfBoundary(boundary))];
}

/** Every table of one run's folder. */
export function storedTables(context: SqlContext, storing: Storing): StoredTable[] {
  const errors = [...ERROR_COLUMNS.map((name) => context.dialect.identifier(name)), 'record', 'fate'];
  return [
    ...(storing.output ? [{ role: 'output' as const, path: OUTPUT_PATH, query: outputQuery(context) }] : []),
    {
      role: 'errors',
      path: ERRORS_PATH,
      query: `SELECT ${errors.join(', ')} FROM ${errorsTable(context)} ORDER BY record, fate, actual`,
    },
    ...inputTables(context, storing),
    ...Array.from({ length: lastStage(context) + 1 }, (_, stage) => stageTables(context, storing, stage)).flat(),
  ];
}
