/**
 * Checks an entity's loaded records against its rules. The result is a view with these columns:
 *
 * - `rowid`, `a0`, `a1`, ..., `unread` and `raw`, as they were loaded.
 * - `key`: the record's `source_key`.
 * - `bad`: null for a valid record. Else a fate, whose point is an index in `checksOf`: the first that it fails.
 * - `twin`: null, or 1 for the first and 2 for each other record of a key that several have.
 * - For the output of mappings, `producer` and `origin`: which of them made it, and as which row.
 */
import { parseEpoch, type EpochRange } from '../compiler/epoch';
import { fateAt } from '../compiler/fates';
import type { Entity, ValueRule } from '../compiler/model';
import { arrayOf, formatType, INTEGER, STRING, type Type } from '../expression/types';
import { anyOf, caseOf, sameIn, where } from './clauses';
import type { Dialect } from './dialect';
import { emit, nullOf, textOf } from './expression';
import { Pipeline } from './pipeline';
import { item } from './tables';

export type Check = { expected: string } & (
  | { kind: 'line' | 'key'; attribute?: undefined }
  | { kind: 'type' | 'null'; attribute: number }
  | { kind: 'rule'; attribute: number; rule: ValueRule }
);

export const attributeColumn = (index: number, alias = ''): string => `${alias && `${alias}.`}a${index}`;

/** The attributes that no two records may share. */
export const identityOf = ({ key, snapshots, epochField }: Entity): number[] =>
  key.length > 0 && snapshots && epochField !== undefined ? [...new Set([...key, epochField])] : key;

/** What a record is checked for, in order. */
export function checksOf({ attributes, key }: Entity): Check[] {
  return [
    { kind: 'line', expected: 'a well-formed record' },
    ...attributes.flatMap(({ type, rules }, attribute): Check[] => [
      { kind: 'type', attribute, expected: formatType(type) },
      { kind: 'null', attribute, expected: 'a value' },
      ...rules.map((rule) => ({ kind: 'rule' as const, attribute, rule, expected: rule.text })),
    ]),
    { kind: 'key', expected: `one record for each ${key.map((index) => attributes[index]?.name).join(', ')}` },
  ];
}

const nullsIn = (entity: Entity, indexes: number[], alias = ''): string[] =>
  indexes
    .filter((index) => !entity.attributes[index]?.nullable)
    .map((index) => `${attributeColumn(index, alias)} IS NULL`);

export const attributeText = (dialect: Dialect, entity: Entity, index: number, alias = ''): string =>
  dialect.format(attributeColumn(index, alias), item(entity.attributes, index).type);

/** The `key` of a record `t`. Where few rows need it, this is quicker than the view's column, which is made for all. */
export function keyText(
  dialect: Dialect,
  entity: Entity,
  id = 't.rowid',
  value = (index: number) => attributeColumn(index, 't'),
): string {
  const position = `'#' || ${textOf(dialect, { sql: `(${id} + 1)`, type: INTEGER })}`;
  if (entity.key.length === 0) return position;
  const parts = entity.key.map((index) => {
    const text = dialect.format(value(index), item(entity.attributes, index).type);
    return entity.attributes[index]?.nullable ? `COALESCE(${text}, '')` : text;
  });
  return `COALESCE(${parts.join(" || '|' || ")}, ${position})`;
}

/** The keys that several records have, each with the `first` of those. */
export function twinsQuery(entity: Entity, table: string, among?: string): string {
  const identity = identityOf(entity);
  const keys = identity.map((index) => attributeColumn(index)).join(', ');
  const unreadable = nullsIn(entity, identity);
  return `SELECT ${keys}, min(rowid) AS first_id FROM ${table}${where(among, unreadable.length > 0 && `NOT ${anyOf(unreadable)}`)} GROUP BY ${keys} HAVING count(*) > 1`;
}

/** The invalid records: `id`, `bad` and `twin`. `twins` is the table of `twinsQuery`, unless that has no rows. */
export function faultsQuery(dialect: Dialect, entity: Entity, table: string, twins?: string): string {
  const values = entity.attributes.map((_, index) => attributeColumn(index, 't'));
  const keys = identityOf(entity).map((index) => attributeColumn(index));
  const twin = twins
    ? 'CASE WHEN d.first_id = t.rowid THEN 1 WHEN d.first_id IS NOT NULL THEN 2 END'
    : 'CAST(NULL AS INTEGER)';
  const join = twins ? ` LEFT JOIN ${twins} d ON ${sameIn(keys, 't', 'd')}` : '';
  const pipeline = new Pipeline(
    `SELECT t.rowid AS id, ${[...values, 't.unread'].join(', ')}, ${twin} AS twin FROM ${table} t${join}`,
  );
  const branches = checksOf(entity).flatMap((check, index): [string, number][] => {
    const value = attributeColumn(check.attribute ?? 0);
    switch (check.kind) {
      case 'line':
        return [['unread = -1', fateAt(index, 'MALFORMED_ROW')]];
      case 'type':
        return [[`unread = ${check.attribute}`, fateAt(index, 'CAST_FAILED')]];
      case 'null':
        return nullsIn(entity, [check.attribute]).map((when) => [when, fateAt(index, 'NULL_VALUE')]);
      case 'key':
        return [['twin IS NOT NULL', fateAt(index, 'DUPLICATE_KEY')]];
      case 'rule': {
        const { sql, faults } = emit({ dialect, pipeline, slot: () => value }, check.rule.condition);
        return [...faults, { when: `NOT ${sql}`, code: check.rule.code }].map(({ when, code }) => [
          `${value} IS NOT NULL AND ${when}`,
          fateAt(index, code),
        ]);
      }
    }
  });
  pipeline.define('bad', caseOf(branches, 'NULL'));
  return pipeline.select(['id', 'bad', 'twin'], ' WHERE bad IS NOT NULL');
}

/**
 * The statements that make the checked view. `faults` is the table of `faultsQuery`, unless that has no rows. `unread`
 * is whether any record could not be read, and `repeated` whether any key is shared.
 */
export function checkedView(
  dialect: Dialect,
  entity: Entity,
  names: { view: string; table: string; faults?: string; produced: boolean; unread: boolean; repeated: boolean },
): string[] {
  const none = 'CAST(NULL AS INTEGER)';
  const { statements, from, columns } = names.faults
    ? dialect.annotate(names.table, names.faults, names.repeated ? ['bad', 'twin'] : ['bad'])
    : { statements: [], from: `${names.table} t`, columns: [] };
  const loaded = [
    ...entity.attributes.map((_, index) => attributeColumn(index)),
    ...(names.unread ? ['unread', 'raw'] : []),
    ...(names.produced ? ['producer', 'origin'] : []),
  ];
  const items = [
    't.rowid AS rowid',
    ...loaded.map((name) => `t.${name}`),
    // Reading a column of lists takes time even if all are null.
    ...(names.unread ? [] : ['CAST(NULL AS SMALLINT) AS unread', `${nullOf(dialect, arrayOf(STRING))} AS raw`]),
    `${keyText(dialect, entity)} AS key`,
    `${columns[0] ?? none} AS bad`,
    `${columns[1] ?? none} AS twin`,
  ];
  return [...statements, dialect.view(names.view, `SELECT ${items.join(', ')} FROM ${from}`)];
}

/** The first and last value of an epoch of an entity, in SQL. The epoch has been checked. */
export function epochBounds(dialect: Dialect, entity: Entity, epoch: string): [string, string] {
  const { type } = item(entity.attributes, entity.epochField ?? -1);
  return dialect.laterBounds?.(epoch, type) ?? literalBounds(dialect, epoch, type);
}

export function literalBounds(dialect: Dialect, epoch: string, type: Type): [string, string] {
  const range = parseEpoch(epoch, type);
  if (!range) throw new Error(`"${epoch}" is not an epoch of a ${formatType(type)}.`);
  const sql = (bound: EpochRange['first']): string =>
    dialect.literal((bound.kind === 'literal' && bound.text) || '', type);
  return [sql(range.first), sql(range.last)];
}

/**
 * Which records are in an epoch, and their `bad` there. One whose epoch field is null would fall between all epochs,
 * so it is in each, as an error.
 */
export function inEpoch(
  dialect: Dialect,
  entity: Entity,
  epoch: string | undefined,
  alias = '',
): { condition?: string; bad: string } {
  const bad = `${alias && `${alias}.`}bad`;
  if (epoch === undefined || entity.epochField === undefined) return { bad };
  const field = attributeColumn(entity.epochField, alias);
  const [first, last] = epochBounds(dialect, entity, epoch);
  const condition = `(${field} BETWEEN ${first} AND ${last} OR ${field} IS NULL)`;
  if (!entity.attributes[entity.epochField]?.nullable) return { condition, bad };
  const missing = fateAt(
    checksOf(entity).findIndex((check) => check.kind === 'null' && check.attribute === entity.epochField),
    'NULL_VALUE',
  );
  return {
    condition,
    bad: `CASE WHEN ${field} IS NULL THEN LEAST(COALESCE(${bad}, ${missing}), ${missing}) ELSE ${bad} END`,
  };
}

/** A text for each check, chosen by a record's `bad`. */
export function byCheck(dialect: Dialect, entity: Entity, bad: string, text: (check: Check) => string): string {
  const branches = checksOf(entity).map((check, index): [string, string] => [
    `${bad} < ${fateAt(index + 1, 'FILTERED')}`,
    text(check),
  ]);
  return caseOf(branches, `CAST(NULL AS ${dialect.type(STRING)})`);
}

/** Why a record is invalid, in a few words. */
export const reasonOf = (dialect: Dialect, entity: Entity, bad: string): string =>
  byCheck(dialect, entity, bad, ({ attribute, expected }) =>
    dialect.string(`${attribute === undefined ? '' : `${entity.attributes[attribute]?.name}: `}expected ${expected}`),
  );
