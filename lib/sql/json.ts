import type { Type } from '../expression/types';
import type { ValueDialect } from './dialect';

/** What an engine contributes to writing a nested value as JSON. */
export interface JsonParts extends Pick<ValueDialect, 'string' | 'format'> {
  quote(text: string): string;
  /** `text`, which reads `item`, for each element of an array, joined by commas. */
  joined(array: string, item: string, text: string): string;
  field(struct: string, index: number): string;
}

/** Null for a null. */
export function json(parts: JsonParts, value: string, type: Type, depth = 0): string {
  const inner = (item: string, itemType: Type) => `coalesce(${json(parts, item, itemType, depth + 1)}, 'null')`;
  switch (type.kind) {
    case 'Array': {
      const items = parts.joined(value, `item${depth}`, inner(`item${depth}`, type.element));
      return `CASE WHEN ${value} IS NOT NULL THEN '[' || ${items} || ']' END`;
    }
    case 'Struct': {
      const fields = type.fields.map(
        (field, index) =>
          `${parts.string(`${JSON.stringify(field.name)}:`)} || ${inner(parts.field(value, index), field.type)}`,
      );
      return `CASE WHEN ${value} IS NOT NULL THEN '{' || ${fields.join(" || ',' || ")} || '}' END`;
    }
    case 'String':
      return parts.quote(value);
    case 'Boolean':
    case 'Double':
      return parts.format(value, type);
    case 'Integer': {
      const safe = `${value} BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;
      const text = parts.format(value, type);
      return `CASE WHEN ${safe} THEN ${text} ELSE '"' || ${text} || '"' END`;
    }
    default:
      return `'"' || ${parts.format(value, type)} || '"'`;
  }
}
