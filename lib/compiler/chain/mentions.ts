import { parsePath } from '../../expression/parse';
import { skim } from '../../expression/skim';
import { quoteName } from '../../expression/tokens';
import type { ValuePath } from '../../project/diagnostic';
import { valueAt } from '../../project/places';
import { roleOf, schemaAt, schemaWithin, type Schema } from '../../project/schema/walk';
import type { Builder } from './builder';
import { afterSource, lookupsIn, referAlong } from './names';
import type { Scope } from './scope';

/** A step's `path` or a `per`, which lead to a record. */
function noteWay(builder: Builder, scope: Scope, path: ValuePath, isPer: boolean): void {
  const { unit } = builder;
  const source = scope.visits.get('')?.entity;
  const text = unit.textAt(path);
  if (!source || (isPer && text === 'ROW')) return;
  const { name } = source.value;
  // A `per` may give the source's name without the quotes that a path would need.
  const parts =
    isPer && text === name
      ? [{ name, start: 0, end: name.length }]
      : (parsePath(text).value ?? skim(text).paths[0] ?? []);
  if (isPer && parts.length === 1 && parts[0]?.name === name && !scope.visits.has(quoteName(name)))
    unit.refer({ kind: 'entity', name }, { path, range: parts[0] });
  else referAlong(builder, source, afterSource(builder, scope, parts, path), path, 'record');
}

/**
 * Notes the names below `path` that checking does not: those on the ways to records, and those in expressions that
 * another fault has kept from being checked.
 */
export function noteMentions(builder: Builder, scope: Scope, path: ValuePath): void {
  const { unit } = builder;
  function walk(value: unknown, schema: Schema | undefined, at: ValuePath): void {
    if (Array.isArray(value)) value.forEach((item, index) => walk(item, schemaWithin(schema, index), [...at, index]));
    else if (typeof value === 'object' && value !== null) {
      for (const [key, item] of Object.entries(value))
        walk(item, schemaWithin(schema, key, Reflect.get(value, 'type')), [...at, key]);
    } else {
      const role = roleOf(schema);
      if (role === 'path' || role === 'per') noteWay(builder, scope, at, role === 'per');
      else if (role === 'expression' || role === 'ordering') unit.skim(at, lookupsIn(builder, scope, at));
    }
  }
  walk(valueAt(unit.document, path), schemaAt('mapping', unit.document.value, path), path);
}
