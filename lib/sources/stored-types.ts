import { arrayOf, BOOLEAN, DATE, decimal, DOUBLE, INTEGER, STRING, TIMESTAMP, type Type } from '../expression/types';

/** A type as DuckDB holds it. A leaf's name is DuckDB's, or ENCODED for the leaves that `rows.ts` writes. */
export type Stored =
  | { kind: 'leaf'; name: string }
  | { kind: 'list'; element: Stored }
  | { kind: 'map'; entry: Stored }
  /** A `positional` struct has just the wanted fields, in their order. */
  | { kind: 'struct'; fields: { name: string; stored: Stored }[]; positional?: true };

/** Reads a type as DESCRIBE prints it. */
export function parseStored(text: string): Stored {
  let at = 0;
  function take(form: RegExp): string | undefined {
    const found = form.exec(text.slice(at))?.[0];
    at += found?.length ?? 0;
    return found;
  }
  function base(): Stored {
    if (take(/^STRUCT\(/)) {
      const fields = [];
      do {
        const name = take(/^(?:"(?:[^"]|"")*"|[^ ]+) /)?.slice(0, -1) ?? '';
        fields.push({ name: name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name, stored: type() });
      } while (take(/^, /));
      take(/^\)/);
      return { kind: 'struct', fields };
    }
    if (take(/^MAP\(/)) {
      const key = { name: 'key', stored: type() };
      take(/^, /);
      const value = { name: 'value', stored: type() };
      take(/^\)/);
      return { kind: 'map', entry: { kind: 'struct', fields: [key, value] } };
    }
    return { kind: 'leaf', name: take(/^[^,()[]+(?:\((?:'(?:[^']|'')*'|[^')])*\))?/) ?? '' };
  }
  function type(): Stored {
    let stored = base();
    while (take(/^\[\d*\]/)) stored = { kind: 'list', element: stored };
    return stored;
  }
  return type();
}

/** Our type for a stored one. What has none of its own, such as a time of day, is text. */
export function naturalType(stored: Stored): Type {
  if (stored.kind === 'list') return arrayOf(naturalType(stored.element));
  if (stored.kind === 'map') return arrayOf(naturalType(stored.entry));
  if (stored.kind === 'struct') {
    return { kind: 'Struct', fields: stored.fields.map(({ name, stored }) => ({ name, type: naturalType(stored) })) };
  }
  const { name } = stored;
  const digits = /^DECIMAL\((\d+),(\d+)\)$/.exec(name);
  if (digits) return decimal(Number(digits[1]), Number(digits[2]));
  if (name === 'UBIGINT') return decimal(20, 0);
  if (/^(U?(TINYINT|SMALLINT|INTEGER)|BIGINT)$/.test(name)) return INTEGER;
  if (name.startsWith('TIMESTAMP')) return TIMESTAMP;
  return { FLOAT: DOUBLE, DOUBLE, BOOLEAN, DATE }[name] ?? STRING;
}

/** A type's shape with encoded text for its leaves. */
export function encodedType(type: Type): { stored: Stored; sql: string } {
  if (type.kind === 'Array') {
    const element = encodedType(type.element);
    return { stored: { kind: 'list', element: element.stored }, sql: `${element.sql}[]` };
  }
  if (type.kind !== 'Struct') return { stored: { kind: 'leaf', name: 'ENCODED' }, sql: 'VARCHAR' };
  const fields = type.fields.map((field, index) => ({ name: `f${index}`, ...encodedType(field.type) }));
  return {
    stored: { kind: 'struct', fields, positional: true },
    sql: `STRUCT(${fields.map(({ name, sql }) => `${name} ${sql}`).join(', ')})`,
  };
}
