import { useCompilation } from './compilation';
import { usePreferences } from './preferences';
import { useProject } from './project';
import { useSelection } from './selection';

const PROJECTS_REMEMBERED = 50;

/** The mapping and epoch that the open project last showed, or that it asks to start with. */
export function lastPlace(): { mapping?: string; epoch?: string } {
  const { id, start } = useProject.getState();
  return { ...start, ...usePreferences.getState().places[id] };
}

export function rememberPlace(place: ReturnType<typeof lastPlace>): void {
  const { id } = useProject.getState();
  const others = Object.entries(usePreferences.getState().places).filter(([other]) => other !== id);
  const places = Object.fromEntries([...others, [id, { ...lastPlace(), ...place }]].slice(-PROJECTS_REMEMBERED));
  usePreferences.setState({ places });
}

/** A name that has gone was renamed if another now stands in its place. */
function successor(name: string | undefined, before: string[], after: string[]): string | undefined {
  if (name === undefined || after.includes(name)) return name;
  const next = after[before.indexOf(name)];
  return next !== undefined && !before.includes(next) ? next : undefined;
}

/** Keeps the selection on things that exist, through renames, deletes and undo. */
export function keepSelectionValid(): () => void {
  const stopRemembering = useSelection.subscribe(({ mapping }, previous) => {
    if (mapping !== undefined && mapping !== previous.mapping) rememberPlace({ mapping });
  });
  let previous = useCompilation.getState().good;
  const stopFollowing = useCompilation.subscribe(({ good, pending }) => {
    if (!good) previous = undefined;
    // While a compile is pending, the selection may name something that only the newer text has.
    if (!good || good === previous || (pending && previous)) return;
    const [before, after] = [previous?.project.documents, good.project.documents];
    previous = good;
    const selection = useSelection.getState();
    const names = (list: { value: { name: string } }[] = []): string[] => list.map(({ value }) => value.name);
    const follow = (kind: 'mapping' | 'entity' | 'test'): string | undefined =>
      successor(selection[kind], names(before?.[kind]), names(after[kind]));
    const stepsOf = (documents: typeof before, mapping?: string): string[] => {
      const morphisms = documents?.mapping.find(({ value }) => value.name === mapping)?.value.morphisms ?? [];
      return ['read', 'output', ...morphisms.map(({ name }) => name)];
    };
    const mappings = names(after.mapping);
    const mapping = follow('mapping') ?? mappings.find((name) => name === lastPlace().mapping) ?? mappings[0];
    const targets = after.mapping.map(({ value }) => value.target.entity);
    const next = {
      view: !before && mapping === undefined && selection.view === 'mapping' ? 'model' : selection.view,
      mapping,
      step: successor(selection.step, stepsOf(before, selection.mapping), stepsOf(after, mapping)),
      entity: targets.find((name) => name === selection.entity) ?? follow('entity'),
      test: follow('test'),
    };
    if (Object.entries(next).some(([key, value]) => Reflect.get(selection, key) !== value)) useSelection.setState(next);
  });
  return () => {
    stopRemembering();
    stopFollowing();
  };
}
