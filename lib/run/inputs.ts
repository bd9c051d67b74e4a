import type { Entity } from '../compiler/model';
import type { Engine } from '../engine/engine';
import { attributeColumn, checkedView, faultsQuery, identityOf, twinsQuery } from '../sql/records';
import { countRows, execute, freshName, numberFrom } from './context';

/** Below this, one plain GROUP BY is the quickest way to find the keys that repeat. */
const MANY_KEYS = 20_000;

export interface CheckedTable {
  table: string;
  invalid: number;
}

/** Checks loaded records against their entity's rules. */
export async function checkRecords(
  engine: Engine,
  entity: Entity,
  table: string,
  produced: boolean,
): Promise<CheckedTable> {
  const { dialect } = engine;
  const view = freshName(entity.name);
  const [twins, faults] = [`${view}_twins`, `${view}_faults`];
  async function store(name: string, query: string): Promise<number> {
    await execute(engine, dialect.materialize(name, query));
    return countRows(engine, name);
  }
  const keys = identityOf(entity).map((index) => attributeColumn(index));
  const quick =
    keys.length > 0 && dialect.uniqueness && (await countRows(engine, table)) >= MANY_KEYS
      ? dialect.uniqueness
      : undefined;
  const unique = keys.length === 0 || (quick && (await numberFrom(engine, quick.disorder(table, keys))) === 0);
  const repeated = unique ? 0 : await store(twins, twinsQuery(entity, table, quick?.suspect(table, keys)));
  const invalid = await store(faults, faultsQuery(dialect, entity, table, repeated > 0 ? twins : undefined));
  const unread = invalid > 0 && (await countRows(engine, `${table} WHERE unread IS NOT NULL`)) > 0;
  await execute(
    engine,
    checkedView(dialect, entity, { view, table, faults: invalid > 0 ? faults : undefined, produced, unread }),
  );
  await engine.query(dialect.drop(twins, 'table'));
  return { table: view, invalid };
}

const checked = new WeakMap<Engine, Map<string, CheckedTable>>();

/** The same, once for each loaded table and set of rules. */
export async function checkRecordsOnce(engine: Engine, entity: Entity, table: string): Promise<CheckedTable> {
  const known = checked.get(engine) ?? new Map<string, CheckedTable>();
  checked.set(engine, known);
  const contract = JSON.stringify([
    table,
    entity.key,
    identityOf(entity),
    entity.attributes.map(({ type, nullable, rules }) => [type, nullable, rules]),
  ]);
  const result = known.get(contract) ?? (await checkRecords(engine, entity, table, false));
  known.set(contract, result);
  return result;
}
