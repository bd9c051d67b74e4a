import { isNested, type StructField, type Type } from '../expression/types';
import type { Dialect } from './dialect';

type Rename = (struct: string, field: StructField, index: number) => [name: string, value: string];

function renamed(dialect: Dialect, value: string, type: Type, rename: Rename, depth = 0): string {
  if (type.kind === 'Array' && isNested(type.element))
    return dialect.mapArray(value, `e${depth}`, renamed(dialect, `e${depth}`, type.element, rename, depth + 1));
  if (type.kind !== 'Struct') return value;
  const fields = type.fields.map((field, index): [string, string] => {
    const [name, inner] = rename(value, field, index);
    return [name, renamed(dialect, inner, field.type, rename, depth)];
  });
  return `CASE WHEN ${value} IS NOT NULL THEN ${dialect.struct(fields)} END`;
}

/** Names that an engine which ignores case can tell apart: a second `Total` beside `total` becomes `Total_2`. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let count = 2; taken.has(free.toLowerCase()); count += 1) free = `${name}_${count}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** The engine names a Struct's fields by position. A file gives them their own names. */
export const withFieldNames = (dialect: Dialect, value: string, type: Type): string =>
  renamed(dialect, value, type, (struct, { name }, index) => [name, dialect.member(struct, index)]);

export const withFieldPositions = (dialect: Dialect, value: string, type: Type): string =>
  renamed(dialect, value, type, (struct, { name }, index) => [`f${index}`, dialect.field(struct, name)]);
