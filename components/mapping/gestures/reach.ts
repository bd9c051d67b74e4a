import type { Compilation, ScopeField, ScopeInfo } from '@/lib/compiler/compilation';
import type { Entity, Relationship } from '@/lib/compiler/model';
import { parsePath } from '@/lib/expression/parse';
import { quotePath } from '@/lib/expression/tokens';
import { startsWith } from '@/lib/project/places';

/** A record that a row has, or could have after a TRAVERSE. */
export interface Branch {
  path: string[];
  entity: Entity;
  /** The hop that leads here, and where it starts. The source has neither. */
  via?: Relationship;
  parent?: Branch;
  inScope: boolean;
}

/** A field that is in scope, or can be brought there. One that a step made has no branch. */
export interface Reachable extends ScopeField {
  branch?: Branch;
}

const SEARCH = { hops: 4, records: 200 };

export const samePath = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && startsWith(a, b);

/** The source record. After an AGGREGATE there is none. */
export function rootOf(model: Compilation, scope: ScopeInfo): Branch | undefined {
  const entity = model.entities.get(scope.records.find(({ path }) => path.length === 0)?.entity ?? '');
  return entity && { path: [], entity, inScope: true };
}

export function branchesOf(model: Compilation, scope: ScopeInfo, parent: Branch): Branch[] {
  return parent.entity.relationships.flatMap((via) => {
    const entity = model.entities.get(via.target);
    const path = [...parent.path, via.name];
    const inScope = scope.records.some((record) => samePath(record.path, path));
    return entity && via.sound ? [{ path, entity, via, parent, inScope }] : [];
  });
}

export function branchAt(model: Compilation, scope: ScopeInfo, path: readonly string[]): Branch | undefined {
  return path.reduce(
    (branch, name) => branch && branchesOf(model, scope, branch).find(({ via }) => via?.name === name),
    rootOf(model, scope),
  );
}

/** The branches on the way from the source to this one, which is the last. */
export const hopsTo = (branch: Branch | undefined): Branch[] =>
  branch?.parent ? [...hopsTo(branch.parent), branch] : [];

export const isMany = ({ via }: Branch): boolean => via?.cardinality === '1:N';

/** Whether bringing it into scope makes more rows. */
export const multiplies = (branch: Branch | undefined): boolean =>
  hopsTo(branch).some((hop) => isMany(hop) && !hop.inScope);

/** Whether it only goes back along the hop before it. */
function turnsBack({ via, parent, entity }: Branch): boolean {
  return entity === parent?.parent?.entity && String(via?.joinKey) === String(parent.via?.targetKey);
}

/** The records in scope and those a few hops away, nearest first. */
export function nearbyBranches(model: Compilation, scope: ScopeInfo): Branch[] {
  const root = rootOf(model, scope);
  const found = root ? [root] : [];
  for (const branch of found) {
    const goesOn = branch.path.length < SEARCH.hops && found.length < SEARCH.records;
    found.push(...branchesOf(model, scope, branch).filter((next) => next.inScope || (goesOn && !turnsBack(next))));
  }
  return found;
}

export function fieldsOn(branch: Branch): Reachable[] {
  return branch.entity.attributes.map(({ name, type, tag, allowedValues }) => {
    const path = [...branch.path, name];
    return { name: quotePath(path), path, type, tag, allowedValues, entity: branch.entity.name, branch };
  });
}

export const madeFields = (scope: ScopeInfo): Reachable[] => scope.fields.filter(({ entity }) => entity === undefined);

export const isInScope = ({ branch }: Reachable): boolean => branch?.inScope ?? true;

/** Those in scope come first. */
export function nearbyFields(model: Compilation, scope: ScopeInfo): Reachable[] {
  const all = [...madeFields(scope), ...nearbyBranches(model, scope).flatMap(fieldsOn)];
  return all.sort((a, b) => Number(isInScope(b)) - Number(isInScope(a)));
}

export function fieldAt(model: Compilation, scope: ScopeInfo, path: readonly string[]): Reachable | undefined {
  const branch = branchAt(model, scope, path.slice(0, -1));
  return [...madeFields(scope), ...(branch ? fieldsOn(branch) : [])].find((field) => samePath(field.path, path));
}

/** A path without the source entity's name, which it may start with. */
export function fromSource(model: Compilation, scope: ScopeInfo, names: string[]): string[] {
  const source = rootOf(model, scope)?.entity;
  const isPrefix = names.length > 1 && names[0] === source?.name;
  return isPrefix && !source?.relationships.some(({ name }) => name === names[0]) ? names.slice(1) : names;
}

/** The names in a text that is one path, and none for any other text. */
export const pathIn = (model: Compilation, scope: ScopeInfo, text = ''): string[] =>
  fromSource(model, scope, parsePath(text).value?.map(({ name }) => name) ?? []);
