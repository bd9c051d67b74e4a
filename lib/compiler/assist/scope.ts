import { UNKNOWN } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { DocumentKind, Located } from '../../project/documents';
import type { MappingDocument } from '../../project/schema/mapping';
import type { Compilation, ScopeInfo } from '../compilation';
import { fieldMember, membersOf, type Member } from './members';

/** A value that is being typed, in a document that may be newer than the compilation. */
export type Site = { [K in DocumentKind]: Pick<Located<K>, 'kind' | 'value'> }[DocumentKind] & { path: ValuePath };

/** What is in scope at a place in a mapping. Steps are matched by name, as the compiler may not have seen the newest. */
export function scopeIn(
  compilation: Compilation,
  mapping: MappingDocument,
  [list, index, key, item]: ValuePath,
): ScopeInfo {
  const steps = compilation.mappings.get(mapping.name)?.steps ?? [];
  const morphisms = mapping.morphisms ?? [];
  const compiled = (name?: string) => steps.slice(1, -1).find((step) => step.name === name);
  const position = list === 'morphisms' ? Number(index) : morphisms.length;
  const previous = morphisms
    .slice(0, position)
    .map(({ name }) => compiled(name))
    .findLast(Boolean);
  const before = previous?.scope ?? { fields: [], records: [{ path: [], entity: mapping.source.entity }] };
  const step = morphisms[position];
  const own = compiled(step?.name);
  if (list === 'validations') return steps.at(-1)?.scope ?? { fields: [], records: [] };
  if (step?.type === 'FOLD' && key === 'fields') return own?.inner ?? before;
  if (step?.type !== 'DERIVE' || key !== 'fields') return before;
  const earlier = step.fields.slice(0, Number(item)).map(({ name }) => {
    const known = own?.scope.fields.find(({ path, entity }) => entity === undefined && path[0] === name);
    return known ?? { name, path: [name], type: UNKNOWN };
  });
  return { ...before, fields: [...before.fields, ...earlier] };
}

const untyped = (name: string): Member => fieldMember({ name, type: UNKNOWN });

/** The names that an expression at a site can use. */
export function membersAt(compilation: Compilation, site: Site): Member[] {
  switch (site.kind) {
    case 'mapping':
      return membersOf(compilation, scopeIn(compilation, site.value, site.path));
    case 'aggregator':
      return (
        site.path[0] === 'finish' ? site.value.state.map(({ name }) => name) : (site.value.inputs ?? ['value'])
      ).map(untyped);
    case 'entity': {
      const attribute = compilation.entities.get(site.value.name)?.attributes[Number(site.path[1])];
      return [fieldMember({ type: UNKNOWN, ...attribute, name: 'value' })];
    }
    default:
      return [untyped('value')];
  }
}
