/** Runs a mapping on rows that are given in place of some entities' data. */
import type { Entity } from '../../compiler/model';
import type { Plan } from '../../compiler/plan';
import type { LocalEngine } from '../../engine/engine';
import type { BindingDocument } from '../../project/schema/binding';
import type { TestDocument } from '../../project/schema/test';
import type { Run } from '../../run/result';
import { releaseRun, runMapping } from '../../run/run';
import { createLoader } from '../../sources/loader';
import { memoryStore } from '../../sources/memory-store';
import type { SourceLoader } from '../../sources/source';

export type Given = TestDocument['given'];

/** The entities that a plan reads from outside: those with a binding, with given rows, or with nothing. */
function entitiesOf(plan: Plan, given: Given): Entity[] {
  return plan.inputs.flatMap(({ entity, upstream }) =>
    upstream.length === 0 || Object.hasOwn(given, entity.name)
      ? [entity]
      : upstream.flatMap((each) => entitiesOf(each, given)),
  );
}

const jsonOf = ({ attributes }: Entity, rows: Given[string]): string =>
  JSON.stringify(
    rows.map((row) =>
      Object.fromEntries(attributes.map(({ name }) => [name, Object.hasOwn(row, name) ? row[name] : null])),
    ),
  );

export interface Giving {
  engine: LocalEngine;
  plan: Plan;
  given: Given;
  epoch?: string;
  /** Reads the entities that are not given. Without it they have no records. */
  others?: SourceLoader;
  signal?: AbortSignal;
}

/** The run's tables are dropped once `use` is done. */
export async function withGiven<T>(
  { engine, plan, given, epoch, others, signal }: Giving,
  use: (run: Run) => Promise<T>,
): Promise<T> {
  const entities = entitiesOf(plan, given).filter(({ name }) => !others || Object.hasOwn(given, name));
  const files = entities.map((entity, index) => ({ entity, location: `given/${index}.json` }));
  const rowsOf = ({ name }: Entity): Given[string] => (Object.hasOwn(given, name) && given[name]) || [];
  const own = createLoader(
    engine,
    memoryStore(Object.fromEntries(files.map(({ entity, location }) => [location, jsonOf(entity, rowsOf(entity))]))),
  );
  const bindings = Object.fromEntries(
    files.map(({ entity, location }): [string, BindingDocument] => [
      entity.name,
      { ...entity.binding, entity: entity.name, physical: { type: 'JSON', location } },
    ]),
  );
  const loader: SourceLoader = {
    load: (request) =>
      others && !Object.hasOwn(bindings, request.entity.name)
        ? others.load(request)
        : own.load({ ...request, version: undefined }),
  };
  let run: Run | undefined;
  try {
    run = await runMapping({ plan, engine, loader, bindings, epoch, signal });
    return await use(run);
  } finally {
    if (run) await releaseRun(run);
    await own.release();
  }
}
