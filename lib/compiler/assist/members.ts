import { quotePath } from '../../expression/tokens';
import { formatType, type Type } from '../../expression/types';
import type { Compilation, ScopeInfo } from '../compilation';

/** A name that an expression can use, with those that may follow it after a dot. */
export interface Member {
  name: string;
  /** A relationship has none. */
  type?: Type;
  allowedValues?: string[];
  detail?: string;
  help?: string;
  /** For a relationship: whether the chain has followed it, and where it leads. */
  reach?: 'traversed' | 'untraversed';
  hop?: string;
  members(): Member[];
}

export function typeLabel({ type, tag }: { type: Type; tag?: string }): string | undefined {
  return type.kind === 'Unknown' ? tag : formatType(type) + (tag === undefined ? '' : ` · ${tag}`);
}

export function fieldMember(field: { name: string; type: Type; tag?: string; allowedValues?: string[] }): Member {
  const { name, type, allowedValues } = field;
  return {
    name,
    type,
    allowedValues,
    detail: typeLabel(field),
    members: () => (type.kind === 'Struct' ? type.fields.map(fieldMember) : []),
  };
}

export function memberAt(scope: Member[], names: string[]): Member | undefined {
  let found: Member | undefined;
  for (const [index, name] of names.entries()) {
    found = (index === 0 ? scope : (found?.members() ?? [])).find((member) => member.name === name);
  }
  return found;
}

/** What a scope offers, and what a TRAVERSE would add to it. */
export function membersOf({ entities }: Compilation, { fields, records }: ScopeInfo): Member[] {
  const traversed = new Set(records.map(({ path }) => quotePath(path)));

  function within(name: string, path: string[]): Member[] {
    const entity = entities.get(name);
    const missing = traversed.has(quotePath(path))
      ? undefined
      : `Needs a TRAVERSE to ${quotePath(path)}, which is then offered as a fix.`;
    const attributes = (entity?.attributes ?? []).map(fieldMember);
    const relationships = (entity?.relationships ?? []).map(({ name: hopName, cardinality, target }): Member => {
      const deeper = [...path, hopName];
      const reach = traversed.has(quotePath(deeper)) ? 'traversed' : 'untraversed';
      const hop = `${cardinality} ${target}`;
      return {
        name: hopName,
        reach,
        hop,
        detail: reach === 'traversed' ? hop : `${hop} · not traversed`,
        members: () => within(target, deeper),
      };
    });
    const marked = missing
      ? attributes.map((each) => ({ ...each, detail: `${each.detail} · not traversed`, help: missing }))
      : attributes;
    return [...marked, ...relationships];
  }

  const made = fields
    .filter(({ entity }) => entity === undefined)
    .map((field) => fieldMember({ ...field, name: field.path[0] ?? '' }));
  const source = records.find(({ path }) => path.length === 0)?.entity;
  if (source === undefined) return made;
  const own = within(source, []);
  return [...made, ...own, { name: source, detail: 'the source', members: () => own }];
}
