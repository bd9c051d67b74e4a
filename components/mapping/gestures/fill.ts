import type { Attribute } from '@/lib/compiler/model';
import { AGGREGATIONS } from '@/lib/expression/functions/aggregations';
import { commonType, isNumeric, type Type } from '@/lib/expression/types';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { keyChanges } from './columns';
import { aggregationFor, determines, isAmount, keepsRows, keyFields } from './defaults';
import { bringIntoScope } from './paths';
import { multiplies, nearbyFields, type Reachable } from './reach';
import { insert, type Outcome } from './subject';
import { isGrouped, keyNames, unfilled, type Table } from './table';

interface Match {
  field?: Reachable;
  aggregation?: string;
}

const PREFIXES = { total: 'SUM', sum: 'SUM', avg: 'AVG', average: 'AVG', min: 'MIN', max: 'MAX' };

/** Names match whatever their case and whatever parts their words. */
const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const fits = (from: Type, to: Type): boolean => commonType(from, to)?.kind === to.kind;

function matchOf(table: Table, fields: Reachable[], { name, type }: Attribute): Match | undefined {
  const wanted = plain(name);
  const named = (text: string): Reachable[] =>
    fields.filter(({ path, entity = '' }) =>
      [path.at(-1), path.slice(-2).join(''), entity + path.at(-1)].some((each = '') => plain(each) === text),
    );
  const same = named(wanted).find((field) => fits(field.type, type));
  if (same) return { field: same };
  for (const [prefix, aggregation] of Object.entries(PREFIXES)) {
    const { accepts, result } = AGGREGATIONS.get(aggregation) ?? {};
    const field = (wanted.startsWith(prefix) ? named(wanted.slice(prefix.length)) : []).find(
      (each) => result && accepts?.kinds.includes(each.type.kind) && fits(result(each.type), type),
    );
    if (field) return { field, aggregation };
  }
  const counted = /^(.*)count$/.exec(wanted)?.[1];
  if (counted === undefined || !isNumeric(type)) return undefined;
  const id = named(`${counted}id`).find(({ branch }) => branch?.inScope);
  if (id) return { field: id, aggregation: 'COUNT_DISTINCT' };
  return ['', 'row', 'record'].includes(counted) ? { aggregation: 'COUNT' } : undefined;
}

/**
 * Gives each attribute of a declared target that has no column the nearest field of its name and type. It follows
 * lookups, but no 1:N hop: that would change what every other column counts.
 */
export function fillTarget(table: Table): Outcome {
  const { declared, model, scope, columns } = table;
  if (!declared) return { changes: [] };
  const fields = nearbyFields(model, scope).filter(({ branch }) => !multiplies(branch));
  const matches = unfilled(table).flatMap((attribute) => {
    const match = matchOf(table, fields, attribute);
    return match ? [{ name: attribute.name, ...match }] : [];
  });
  const keyed = [...new Set([...table.key, ...keyNames(declared)])];
  const key = [
    ...keyFields(table),
    ...matches.flatMap(({ name, field }) => (field && keyed.includes(name) ? [field] : [])),
  ];
  const groups =
    isGrouped(table) ||
    matches.some(({ aggregation }) => aggregation) ||
    (key.length > 0 && key.length === keyed.length && !keepsRows(table, key));
  const made = matches.map(({ name, field, aggregation }): ProjectionDocument => {
    const varies = field && !keyed.includes(name) && !(field.branch && determines(key, field.branch));
    return {
      name,
      source: field?.name,
      aggregation: aggregation ?? (groups && varies && isAmount(field) ? aggregationFor(field) : undefined),
    };
  });
  const given = [...columns, ...made].map(({ name }) => name);
  const brought = bringIntoScope(
    table,
    table.index,
    matches.map(({ field }) => field?.branch),
  );
  const left = declared.attributes.flatMap(({ name }) => (given.includes(name) ? [] : [name]));
  return {
    changes: [
      ...made.map((column, count) => insert(table, [...table.columnsAt, columns.length + count], column)),
      ...(table.grain
        ? keyChanges(
            table,
            keyed.filter((name) => given.includes(name)),
          )
        : []),
      ...brought.changes,
    ],
    note:
      [brought.note, left.length > 0 && `No field matches ${left.join(', ')}.`].filter(Boolean).join(' ') || undefined,
  };
}
