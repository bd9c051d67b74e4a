import { LEVELS } from '@/lib/compiler/chain/levels';
import { freshName } from '@/lib/compiler/chain/untraversed';
import { isTemporal, UNKNOWN } from '@/lib/expression/types';
import type { Change } from '@/lib/project/diagnostic';
import { startsWith } from '@/lib/project/places';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { aggregationChanges } from './aggregations';
import { determines, keyFields, usualAggregation, usualName, usualRole } from './defaults';
import { bringIntoScope } from './paths';
import { periodOf, PERIODS } from './periods';
import { fieldAt, type Reachable } from './reach';
import { insert, move, remove, set, type Outcome } from './subject';
import { fieldOf, isGrouped, roleOf, unfilled, type Role, type Table } from './table';

const NOTHING: Outcome = { changes: [] };
const namesOf = ({ columns }: Table): string[] => columns.map(({ name }) => name);

function reachable({ model, scope }: Table, path: string[]): Reachable {
  const field = fieldAt(model, scope, path);
  if (!field) throw new Error(`${path.join('.')} cannot be reached from here.`);
  return field;
}

export const keyChanges = (table: Table, key: string[]): Change[] =>
  key.length === table.key.length && startsWith(key, table.key) ? [] : [set(table, [...table.grainAt, 'key'], key)];

/** With the first measure rows are grouped, so the plain columns that the key does not determine have to join it. */
function keyOnceGrouped(table: Table, except?: ProjectionDocument): string[] {
  const key = table.key.filter((name) => name !== except?.name);
  if (isGrouped(table) || table.declared) return key;
  for (const column of table.columns) {
    const branch = fieldOf(table, column)?.branch;
    const follows = branch && determines(keyFields({ ...table, key }), branch);
    if (column !== except && !follows && !key.includes(column.name)) key.push(column.name);
  }
  return key;
}

/** Groups of a date are days, unless the level has been said. */
function levelChanges(table: Table, field: Reachable | undefined): Change[] {
  const isFine = LEVELS.slice(0, 3).includes(table.mapping.steps[table.index]?.level ?? '');
  const isDaily = field?.type.kind === 'Date' && isFine && isGrouped(table) && !table.declared && !table.grain?.level;
  return isDaily ? [set(table, [...table.grainAt, 'level'], 'DAILY')] : [];
}

/** The key comes first, then the details, then the measures. */
function placeFor(table: Table, role: Role): number {
  const earlier: Role[] = role === 'key' ? ['key'] : ['key', 'detail'];
  return role === 'measure'
    ? table.columns.length
    : table.columns.findLastIndex((each) => earlier.includes(roleOf(table, each))) + 1;
}

function withColumn(table: Table, column: ProjectionDocument, role: Role, field?: Reachable): Outcome {
  const at = [...table.columnsAt, placeFor(table, role)];
  const key =
    role === 'measure' ? keyOnceGrouped(table) : role === 'key' ? [...new Set([...table.key, column.name])] : table.key;
  const brought = bringIntoScope(table, table.index, [field?.branch]);
  const level = role === 'key' ? levelChanges(table, field) : [];
  // The steps go in last: one that is put before an AGGREGATE changes that step's address.
  return {
    changes: [insert(table, at, column), ...keyChanges(table, key), ...level, ...brought.changes],
    note: brought.note,
  };
}

/** Makes a column of a field. `name` is for an attribute of a declared target. */
export function addColumn(table: Table, path: string[], wanted: { role?: Role; name?: string } = {}): Outcome {
  const field = reachable(table, path);
  const usual = usualName(field, undefined, []);
  const slot = wanted.name ?? unfilled(table).find(({ name }) => name === usual)?.name;
  const role = wanted.role ?? (slot === undefined ? usualRole(table, field) : slotRole(table, slot, field));
  const aggregation = role === 'measure' ? usualAggregation(table, field) : undefined;
  const name = slot ?? usualName(field, aggregation, namesOf(table));
  return withColumn(table, { name, source: field.name, aggregation }, role, field);
}

/** A declared target's key is given. Any other attribute is aggregated, unless that key determines its field. */
function slotRole(table: Table, name: string, field: Reachable): Role {
  if (table.key.includes(name)) return 'key';
  const follows = field.branch ? determines(keyFields(table), field.branch) : !isGrouped(table);
  return follows || (table.key.length === 0 && !isGrouped(table)) ? 'detail' : 'measure';
}

export const addCount = (table: Table, name = freshName('records', namesOf(table))): Outcome =>
  withColumn(table, { name, aggregation: 'COUNT' }, 'measure');

/** A column for an expression that is yet to be typed. */
export function addFormula(table: Table, role: Role, name = freshName('value', namesOf(table))): Outcome {
  const column = { name, source: '0', aggregation: role === 'measure' ? 'SUM' : undefined };
  return { ...withColumn(table, column, role), picked: [...table.columnsAt, placeFor(table, role)] };
}

/** With its last date, a key loses a level such as DAILY. A key that is the declared target's stays as it is. */
export function removeColumn(table: Table, index: number): Outcome {
  const column = table.columns[index];
  if (!column) return NOTHING;
  const changes = [remove(table, [...table.columnsAt, index])];
  if (!table.grain) return { changes };
  const dates = table.columns.filter(
    (each) => table.key.includes(each.name) && isTemporal(periodOf(table, each).field?.type ?? UNKNOWN),
  );
  const isTimed = Object.values(PERIODS).includes(table.grain.level ?? '');
  if (isTimed && dates.length === 1 && dates[0] === column)
    changes.push(set(table, [...table.grainAt, 'level'], undefined));
  return {
    changes: [
      ...changes,
      ...keyChanges(
        table,
        table.key.filter((name) => name !== column.name),
      ),
    ],
  };
}

/** Output is ordered by the key, so the key follows its columns. */
export function moveColumn(table: Table, index: number, to: number): Outcome {
  const column = table.columns[index];
  if (!column || to === index || !table.columns[to]) return NOTHING;
  const order = namesOf(table).toSpliced(index, 1).toSpliced(to, 0, column.name);
  const key = table.key.includes(column.name)
    ? table.key.toSorted((a, b) => order.indexOf(a) - order.indexOf(b))
    : table.key;
  return { changes: [move(table, [...table.columnsAt, index], to), ...keyChanges(table, key)] };
}

/** A name that we gave follows the aggregation, as long as nothing but the key uses it. */
function nameAfter(table: Table, column: ProjectionDocument, aggregation: string | undefined): string {
  const field = fieldOf(table, column);
  const others = namesOf(table).filter((name) => name !== column.name);
  const { target, validations } = table.mapping.document.value;
  const isUsed = table.model.references.some(
    ({ kind, owner, name, definition, at }) =>
      kind === 'attribute' && owner === target.entity && name === column.name && !definition && at.path[0] !== 'target',
  );
  const isFree = table.columnsAt[0] === 'projections' && !table.declared && !isUsed && !validations?.length;
  return field && isFree && column.name === usualName(field, column.aggregation, others)
    ? usualName(field, aggregation, others)
    : column.name;
}

export function setRole(table: Table, index: number, role: Role, chosen?: string): Outcome {
  const column = table.columns[index];
  if (!column || (role === roleOf(table, column) && chosen === undefined)) return NOTHING;
  if (role !== 'measure' && column.source === undefined)
    throw new Error(`${column.name} counts rows, so it has no value of its own.`);
  const at = [...table.columnsAt, index];
  const field = fieldOf(table, column);
  const aggregation = role === 'measure' ? (chosen ?? (field ? usualAggregation(table, field) : 'SUM')) : undefined;
  const name = nameAfter(table, column, aggregation);
  const others = table.key.filter((each) => each !== column.name);
  const key = role === 'measure' ? keyOnceGrouped(table, column) : role === 'key' ? [...others, name] : others;
  return {
    changes: [
      ...aggregationChanges(table, table.scope, at, column, aggregation),
      set(table, [...at, 'name'], name),
      ...keyChanges(table, key),
      ...(role === 'key' ? levelChanges(table, field) : []),
    ],
  };
}
