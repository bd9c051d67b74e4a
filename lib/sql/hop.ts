import type { Entity } from '../compiler/model';
import type { Hop, Op } from '../compiler/plan';
import { TIMESTAMP } from '../expression/types';
import { allOf, anyOf, column, where } from './clauses';
import { attributeColumn, epochBounds, identityOf, inEpoch, reasonOf } from './records';
import type { Router } from './route';
import { item, typeOf, type SqlContext } from './tables';

type HopOp = Op & Hop;

interface Target {
  /** A relation with the checked table's columns. */
  from: string;
  condition?: string;
  bad: string;
  /** Whether the records that match one key all have the same epoch field. */
  oneMoment: boolean;
}

/** The records that a hop may match, before any choice that depends on the row. */
function targetOf({ dialect, epoch }: SqlContext, entity: Entity, table: string, { time, keys }: Hop): Target {
  if (!time) return { from: table, bad: 'bad', oneMoment: false };
  if (time.mode === 'SAME_EPOCH') return { from: table, ...inEpoch(dialect, entity, epoch), oneMoment: false };
  const field = attributeColumn(entity.epochField ?? -1);
  const target = { from: table, bad: 'bad', oneMoment: true };
  if (time.mode === 'AS_OF' && time.at !== undefined) return target;
  const bounds =
    time.mode === 'LATEST'
      ? undefined
      : epochBounds(dialect, entity, time.mode === 'EXACT' ? time.version : (epoch ?? ''));
  const within = !bounds
    ? `${field} IS NOT NULL`
    : time.mode === 'EXACT'
      ? `${field} BETWEEN ${bounds[0]} AND ${bounds[1]}`
      : `${field} <= ${bounds[1]}`;
  if (entity.snapshots)
    return { ...target, condition: `${field} = (SELECT max(${field}) FROM ${table} WHERE ${within})` };
  if (time.mode === 'EXACT') return { ...target, condition: within, oneMoment: false };
  const partition = keys.map(({ attribute }) => attributeColumn(attribute)).join(', ');
  return {
    ...target,
    from: `(SELECT *, max(${field}) OVER (PARTITION BY ${partition}) AS newest FROM ${table} WHERE ${within}) e`,
    condition: `${field} = newest`,
  };
}

/** The values that must equal the target's attributes. A hop as of each row's own moment first picks one of the target's. */
function joinKeys(
  router: Router,
  entity: Entity,
  table: string,
  { keys, time }: Hop,
): { own: string; attribute: number }[] {
  const { context, pipeline } = router;
  const pairs = keys.map(({ slot, attribute }) => ({ own: column(slot), attribute }));
  if (time?.mode !== 'AS_OF' || time.at === undefined) return pairs;
  const attribute = entity.epochField ?? -1;
  const shared = entity.snapshots ? [] : pairs;
  const items = [
    ...shared.map((pair, index) => `${attributeColumn(pair.attribute)} AS k${index}`),
    `${attributeColumn(attribute)} AS moment`,
  ];
  const times = `SELECT DISTINCT ${items.join(', ')} FROM ${table} WHERE ${attributeColumn(attribute)} IS NOT NULL`;
  // As with an epoch, a day reaches to its end.
  const wholeDay =
    typeOf(context, time.at).kind === 'Date' && item(entity.attributes, attribute).type.kind === 'Timestamp';
  const at = wholeDay
    ? `CAST(${column(time.at)} AS ${context.dialect.type(TIMESTAMP)}) + INTERVAL '86399.999999 seconds'`
    : column(time.at);
  const alias = pipeline.fresh('j');
  const { join, moment } = context.dialect.asOf(
    { times, keys: shared.map(({ own }) => own), at: pipeline.once(at) },
    alias,
  );
  pipeline.extend([`${moment} AS ${alias}_moment`], join);
  return [...pairs, { own: `${alias}_moment`, attribute }];
}

function prepare(
  router: Router,
  op: Hop,
): { entity: Entity; target: Target; pairs: { own: string; attribute: number }[]; on(alias: string): string } {
  const { context } = router;
  const { entity } = item(context.plan.inputs, op.record.input);
  const { table } = item(context.inputs, op.record.input);
  const pairs = joinKeys(router, entity, table, op);
  // A row that has left the chain matches nothing, so that it is neither multiplied nor counted as reaching a record.
  const probes = pairs.map(({ own }, index) => (index === 0 ? router.whileAlive(own) : own));
  const on = (alias: string): string =>
    allOf(pairs.map(({ attribute }, index) => `${probes[index]} = ${attributeColumn(attribute, alias)}`));
  return { entity, target: targetOf(context, entity, table, op), pairs, on };
}

/** The number of rows that a 1:N hop would make of each row. */
export function countChildren(router: Router, op: Hop): string {
  const { target, pairs, on } = prepare(router, op);
  const keys = [...new Set(pairs.map(({ attribute }) => attributeColumn(attribute)))].join(', ');
  const alias = router.pipeline.fresh('j');
  router.pipeline.extend(
    [`${alias}.n AS ${alias}_n`],
    `LEFT JOIN (SELECT ${keys}, count(*) AS n FROM ${target.from}${where(target.condition)} GROUP BY ${keys}) ${alias} ON ${on(alias)}`,
  );
  return `${alias}_n`;
}

/** What a hop's pass has still to do. */
export interface Ahead {
  /** The slots that are read. */
  used: ReadonlySet<number>;
  /** The operations after the hop, in the same statement. */
  ops: Op[];
  /** Whether a filtered row is left out of the pass's table. */
  forgetsFiltered: boolean;
}

/** Joins a hop's target, and routes the rows that find none, several, or an invalid one. */
export function writeHop(router: Router, op: HopOp, { used, forgetsFiltered }: Ahead): void {
  const { context, pipeline } = router;
  const { record, point, cardinality, onMissing, time } = op;
  const { entity, target, pairs, on } = prepare(router, op);
  const alias = pipeline.fresh('j');
  const id = column(record.id);
  const attributes = [
    ...new Set([
      ...pairs.map(({ attribute }) => attribute),
      ...record.attributes.flatMap((slot, index) => (used.has(slot) ? [index] : [])),
    ]),
  ];
  const mayBeInvalid = item(context.inputs, record.input).invalid !== 0 || target.bad !== 'bad';

  // Where the hop joins on the entity's key, the check of that key has already found the records that share one.
  const fixed = new Set([...pairs.map(({ attribute }) => attribute), ...(target.oneMoment ? [entity.epochField] : [])]);
  const identity = identityOf(entity);
  const onKey =
    (!time || target.oneMoment) && identity.length === fixed.size && identity.every((index) => fixed.has(index));
  const partition = `PARTITION BY ${pairs.map(({ attribute }) => attributeColumn(attribute)).join(', ')}`;
  const twin = onKey
    ? 'twin'
    : `CASE WHEN count(*) OVER (${partition}) > 1 THEN row_number() OVER (${partition} ORDER BY rowid) END`;
  const mayRepeat = cardinality !== '1:N' && (!onKey || mayBeInvalid);
  const notes = [...(mayBeInvalid ? [`${target.bad} AS bad`, 'key'] : []), ...(mayRepeat ? [`${twin} AS twin`] : [])];
  const rows = `SELECT ${['rowid AS id', ...attributes.map((index) => attributeColumn(index)), ...notes].join(', ')} FROM ${target.from}${where(target.condition)}`;
  const items = [
    `${alias}.id AS ${id}`,
    ...attributes.map((index) => `${attributeColumn(index, alias)} AS ${column(item(record.attributes, index))}`),
    ...[...(mayBeInvalid ? ['bad', 'key'] : []), ...(mayRepeat ? ['twin'] : [])].map(
      (name) => `${alias}.${name} AS ${alias}_${name}`,
    ),
  ];
  const single = mayRepeat ? `SELECT * FROM (${rows}) e WHERE COALESCE(twin, 1) = 1` : rows;
  const joining = {
    rows: single,
    alias,
    keys: pairs.map(({ attribute }) => attributeColumn(attribute)),
    id: column(op.from),
  };
  const right = op.strategy && context.dialect.spread?.(joining, op.strategy);
  const inner = forgetsFiltered && onMissing === 'FILTER' && router.fate() === undefined;
  pipeline.extend(
    items,
    `${inner ? '' : 'LEFT '}JOIN (${right?.rows ?? single}) ${alias}\n    ON ${allOf([on(alias), ...(right?.on ? [right.on] : [])])}`,
  );

  if (mayRepeat) router.exit(point, 'TARGET_AMBIGUOUS', `${alias}_twin IS NOT NULL`);
  if (op.mayShare) {
    const [least, most] = ['min', 'max'].map((name) => `${name}(${column(op.from)}) OVER (PARTITION BY ${id})`);
    router.exit(point, 'TARGET_AMBIGUOUS', `${id} IS NOT NULL AND ${pipeline.once(`${least} <> ${most}`)}`);
  }
  if (mayBeInvalid) {
    router.exit(point, 'TARGET_INVALID', `${alias}_bad IS NOT NULL`);
    const { dialect } = context;
    router.explain(
      point,
      `${dialect.string(`; ${entity.name} `)} || ${alias}_key || ': ' || ${reasonOf(dialect, entity, `${alias}_bad`)}`,
    );
  }
  const given = [
    ...op.keys.map(({ slot }) => slot),
    ...(time?.mode === 'AS_OF' && time.at !== undefined ? [time.at] : []),
  ];
  const noKey = anyOf(given.map((slot) => `${column(slot)} IS NULL`));
  if (onMissing === 'FILTER' && !inner) router.exit(point, 'FILTERED', `${id} IS NULL`);
  if (onMissing === 'ERROR')
    router.exit(point, 'TARGET_MISSING', cardinality === '1:N' ? `${id} IS NULL` : `${id} IS NULL AND NOT ${noKey}`);
}
