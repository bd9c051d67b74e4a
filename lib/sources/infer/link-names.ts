import { RESERVED } from '../../expression/tokens';
import type { RelationshipProposal } from './proposal';
import type { Link } from './relationships';
import { affinity, figure, freeName, plural, singular, spoken, withLast, wordsOf } from './words';

function evidenceOf({ child, parent, matched, total }: Link): string {
  if (total === 0) return `The names agree, but no ${spoken(child.name)} has a value to check.`;
  const target =
    child === parent
      ? `another ${spoken(parent.name)}`
      : `${/^(?!us|uni)[aeiou]/i.test(parent.name) ? 'an' : 'a'} ${spoken(parent.name)}`;
  const without = child.profiles[0]!.records - total;
  const rest = without > 0 ? ` ${figure(without)} more ${without === 1 ? 'names' : 'name'} none.` : '';
  return `${figure(matched)} of ${figure(total)} ${spoken(child.name, total)} ${matched === 1 ? 'matches' : 'match'} ${target}.${rest}`;
}

/** `taken` has the names that each entity already uses, for attributes and relationships alike. */
export function nameLinks(links: Link[], taken: Map<string, string[]>): RelationshipProposal[] {
  function claim(entity: string, ...choices: string[]): string {
    const used = taken.get(entity) ?? [];
    const free = choices.find(
      (name) => /^\p{L}/u.test(name) && !RESERVED.has(name.toUpperCase()) && freeName(name, used) === name,
    );
    const name = free ?? freeName(`${choices.at(-1)}_record`, used);
    taken.set(entity, [...used, name]);
    return name;
  }

  return links.map((link) => {
    const { child, parent, columns, matched, total } = link;
    const { stem } = child.fields[columns[0]!]!.naming;
    const target = wordsOf(parent.name).join('_');
    const hasTwin =
      child === parent || links.some((other) => other !== link && other.child === child && other.parent === parent);
    const hasRole =
      columns.length === 1 && stem.length > 0 && (hasTwin || (stem.length > 1 && affinity(stem, parent.name) !== 4));
    const role = stem.join('_');
    const isOneToOne = child.key.length === columns.length && columns.every((column) => child.key.includes(column));
    const children = withLast(wordsOf(child.name), (word) => (isOneToOne ? word : plural(singular(word)))).join('_');
    return {
      from: child.name,
      to: parent.name,
      cardinality: isOneToOne ? '1:1' : 'N:1',
      joinKey: columns.map((column) => child.fields[column]!.name),
      targetKey: link.targets.map((column) => parent.fields[column]!.name),
      name: claim(child.name, ...(hasRole ? [role, ...(hasTwin ? [] : [target]), `${role}_${target}`] : [target])),
      inverseName: claim(parent.name, ...(hasTwin ? [`${children}_by_${role}`] : [children, `${children}_list`])),
      matched,
      total,
      evidence: evidenceOf(link),
    };
  });
}
