/** Values that a file stores with types of its own, as an attribute's type: exactly, or not at all. */
import { Refusal } from '../engine/refusal';
import { digitsOf, formatType, isNested, sameType, type Type } from '../expression/types';
import { duckdbValues as sql } from '../sql/duckdb/values';
import { columnNames, findColumns, missingColumns } from './headers';
import { naturalType, type Stored } from './stored-types';

export interface Converted {
  value: string;
  /** True where there was a value and it could not be converted. Absent where that cannot happen. */
  bad?: string;
}

const isExact = (type: Type): boolean => type.kind === 'Integer' || type.kind === 'Decimal';

function leafText(value: string, name: string): string {
  const natural = naturalType({ kind: 'leaf', name });
  if (name === 'ENCODED') return `url_decode(substr(${value}, 2))`;
  if (name === 'BLOB') return `TRY(decode(${value}))`;
  if (name === 'FLOAT' || natural.kind === 'String') return `CAST(${value} AS VARCHAR)`;
  return sql.format(`CAST(${value} AS ${sql.type(natural)})`, natural);
}

function convertLeaf(value: string, name: string, type: Type): Converted {
  const from = naturalType({ kind: 'leaf', name });
  const cast = `CAST(${value} AS ${sql.type(type)})`;
  const checked = (result: string): Converted => ({
    value: result,
    bad: `(${value} IS NOT NULL AND ${result} IS NULL)`,
  });
  const only = (holds: string): Converted => ({ value: `CASE WHEN ${holds} THEN ${cast} END`, bad: `NOT (${holds})` });

  if (sameType(from, type) && from.kind !== 'String') {
    if (type.kind === 'Double') return only(`isfinite(${value})`);
    if (type.kind === 'Date') return only(`${value} BETWEEN DATE '0001-01-01' AND DATE '9999-12-31'`);
    if (type.kind !== 'Timestamp') return { value: cast };
    return only(`${cast} BETWEEN TIMESTAMP '0001-01-01' AND TIMESTAMP '9999-12-31 23:59:59.999999'`);
  }
  if (isExact(from) && isExact(type) && digitsOf(from).scale <= digitsOf(type).scale) {
    return checked(`TRY_CAST(${value} AS ${sql.type(type)})`);
  }
  if (type.kind === 'String' && name !== 'BLOB') return { value: leafText(value, name) };
  const parsed = sql.parse(leafText(value, name), type);
  if (from.kind !== 'Double' || !isExact(type)) return checked(parsed);
  // A very small or large double prints with an exponent, which reading takes for no exact number.
  const rounded = `TRY_CAST(${leafText(value, name)} AS ${sql.type(type)})`;
  return checked(
    `coalesce(${parsed}, CASE WHEN CAST(CAST(${rounded} AS VARCHAR) AS ${name}) = ${value} THEN ${rounded} END)`,
  );
}

/** `where` names the column, for a refusal. */
export function convert(value: string, stored: Stored, type: Type, where: string, depth = 0): Converted {
  if (stored.kind === 'leaf' && !isNested(type)) return convertLeaf(value, stored.name, type);
  if (stored.kind === 'map')
    return convert(`map_entries(${value})`, { kind: 'list', element: stored.entry }, type, where, depth);
  if (type.kind === 'String') return { value: storedText(value, stored) };

  if (stored.kind === 'list' && type.kind === 'Array') {
    const item = convert(`e${depth}`, stored.element, type.element, where, depth + 1);
    const each = (body: string) => `list_transform(${value}, lambda e${depth}: ${body})`;
    return { value: each(item.value), bad: item.bad && `list_contains(${each(item.bad)}, true)` };
  }
  if (stored.kind === 'struct' && type.kind === 'Struct') {
    const [names, wanted] = [stored.fields.map((field) => field.name), columnNames(type.fields)];
    const found = stored.positional ? names.map((_, index) => index) : findColumns(where, names, wanted);
    if (found.includes(-1))
      throw missingColumns(
        where,
        names,
        wanted.filter((_, index) => found[index] === -1),
      );
    const fields = type.fields.map((field, index) => {
      const source = stored.fields[found[index]!]!;
      return convert(`struct_extract(${value}, ${sql.string(source.name)})`, source.stored, field.type, where, depth);
    });
    const bad = fields.flatMap((field) => field.bad ?? []);
    return {
      value: `CASE WHEN ${value} IS NOT NULL THEN {${fields.map((field, index) => `f${index}: ${field.value}`).join(', ')}} END`,
      bad: bad.length > 0 ? `(${bad.join(' OR ')})` : undefined,
    };
  }
  throw new Refusal(
    'TYPE_MISMATCH',
    `${where} holds ${formatType(naturalType(stored))}, which cannot be read as ${formatType(type)}. Change the attribute's type.`,
  );
}

/** A stored value as text, for an error record or a String attribute. */
export function storedText(value: string, stored: Stored): string {
  if (stored.kind === 'leaf') return `coalesce(${leafText(value, stored.name)}, CAST(${value} AS VARCHAR))`;
  const natural = naturalType(stored);
  const text = `list_transform([${convert(value, stored, natural, 'A column').value}], lambda whole: ${sql.format('whole', natural)})`;
  return `${text}[1]`;
}
