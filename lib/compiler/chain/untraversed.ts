import type { Name } from '../../expression/syntax';
import { quotePath } from '../../expression/tokens';
import type { Fix, ValuePath } from '../../project/diagnostic';
import type { MappingDocument } from '../../project/schema/mapping';
import type { ResolvedEntity } from '../catalog';
import type { Builder } from './builder';
import type { Scope, Visit } from './scope';

/** `wanted`, or that with a number after it, so that it is none of the names that are taken. */
export function freshName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let count = 2; taken.includes(name); count += 1) name = `${wanted}_${count}`;
  return name;
}

export const mappingOf = ({ unit: { document } }: Builder): MappingDocument | undefined =>
  document.kind === 'mapping' ? document.value : undefined;

/** Reports, once, that a path is used from `parts[index]` on without a TRAVERSE, and offers to add that. */
export function reportUntraversed(
  builder: Builder,
  scope: Scope,
  from: Visit,
  parts: Name[],
  index: number,
  path: ValuePath,
): void {
  const { unit, catalog } = builder;
  const names = parts.slice(0, index).map(({ name }) => name);
  const first = quotePath([...names, parts[index]?.name ?? '']);
  if (scope.open || unit.skimming || scope.reported.has(first)) return;
  scope.reported.add(first);
  let entity: ResolvedEntity | undefined = from.entity;
  let timed = false;
  for (const { name } of parts.slice(index, -1)) {
    const relationship: ReturnType<typeof catalog.relationship> = entity && catalog.relationship(entity, name);
    if (!relationship) break;
    names.push(name);
    entity = relationship.target;
    timed ||= entity?.value.epochField !== undefined;
  }
  const wanted = quotePath(names);
  const { fold } = scope;
  const taken = mappingOf(builder)?.morphisms?.map(({ name }) => name) ?? [];
  const step = {
    name: freshName(`to_${names.join('_')}`, taken),
    type: 'TRAVERSE',
    path: wanted,
    ...(timed && { temporal: entity?.value.snapshots ? 'LATEST' : 'ALL' }),
  };
  const insert: Fix = {
    title: `Add a TRAVERSE to ${wanted}`,
    changes: [{ kind: 'insert', at: unit.at(['morphisms', builder.step.index - 1]), value: step }],
  };
  const extends_ = fold?.path.every((name, at) => name === names[at]);
  const later =
    mappingOf(builder)?.morphisms?.findIndex(
      (each, at) =>
        at >= builder.step.index &&
        each.type === 'TRAVERSE' &&
        `${each.path}.`.startsWith(`${wanted}.`) &&
        !('at' in each),
    ) ?? -1;
  const move: Fix = {
    title: `Move the TRAVERSE to ${wanted} up`,
    changes: [{ kind: 'move', at: unit.at(['morphisms', later]), to: builder.step.index - 1 }],
  };
  const fix =
    fold && extends_
      ? { title: `Fold along ${wanted}`, changes: [unit.set(fold.at, wanted)] }
      : later >= 0
        ? move
        : insert;
  const range = { start: parts[0]?.start ?? 0, end: parts.at(-1)?.end ?? 0 };
  const remedy = extends_ ? 'The path of this FOLD must go that far.' : 'Add a TRAVERSE step before this.';
  unit.report('PATH_NOT_TRAVERSED', `${wanted} is not in scope yet. ${remedy}`, { path, range }, [fix]);
}
