import { create } from 'zustand';
import type { Address, Span } from '../project/diagnostic';
import type { AnyDocument, Project } from '../project/documents';
import { onProjectOpened } from './project';

export type View = 'model' | 'mapping' | 'data' | 'tests' | 'runs';

/** What is shown and what is picked in it. Text, canvas and forms all follow this one value. */
export interface Selection {
  view: View;
  /** The mapping that is previewed. It stays while another view is shown. */
  mapping?: string;
  /** A step of that mapping: `read`, a morphism's name, or `output`. */
  step?: string;
  entity?: string;
  test?: string;
  dataFile?: string;
  /** The very value that is picked, where that is finer than the names above: an attribute, a projection. */
  address?: Address;
  /** Text to show, where there may be no value to address, as with a syntax error. */
  span?: Span;
  /** Who made the selection, so that they need not follow it: the editor must not move its own cursor. */
  origin: 'text' | 'canvas' | 'form' | 'shell';
}

const INITIAL: Selection = { view: 'mapping', origin: 'shell' };

export const useSelection = create<Selection>(() => INITIAL);
onProjectOpened(() => useSelection.setState(INITIAL, true));

/** What is not given stays, except `address`, `span`, and the step of another mapping. */
export function select(next: Partial<Selection>): void {
  useSelection.setState((current) => ({
    address: undefined,
    span: undefined,
    origin: 'shell',
    ...('mapping' in next && next.mapping !== current.mapping && { step: undefined }),
    ...next,
  }));
}

function shownFor(document: AnyDocument | undefined, [key, index]: Address['path']): Partial<Selection> {
  switch (document?.kind) {
    case 'entity':
      return { view: 'model', entity: document.value.name };
    case 'binding':
      return { view: 'model', entity: document.value.entity };
    case 'test':
      return { view: 'tests', test: document.value.name };
    case 'mapping': {
      const morphism = typeof index === 'number' ? document.value.morphisms?.[index]?.name : undefined;
      const steps = { source: 'read', morphisms: morphism, target: 'output', projections: 'output' };
      const step = new Map(Object.entries({ ...steps, validations: 'output' })).get(String(key));
      return { view: 'mapping', mapping: document.value.name, step };
    }
    default:
      return {};
  }
}

/** Picks a value, and shows the entity, mapping and step that it belongs to. */
export function selectAddress(project: Project, address: Address, rest: Partial<Selection> = {}): void {
  const document = Object.values(project.documents)
    .flat()
    .find(({ file, index }) => file === address.file && index === address.document);
  select({ ...shownFor(document, address.path), address, ...rest });
}

/** Where the selection stands in the YAML: its own address, or else that of the step, mapping, entity or test. */
export function selectedAddress(project: Project, selection: Selection): Address | undefined {
  if (selection.address) return selection.address;
  const at = (document: AnyDocument | undefined, ...path: (string | number)[]): Address | undefined =>
    document && { file: document.file, document: document.index, path };
  const { entity, mapping, test } = project.documents;
  if (selection.view === 'tests') return at(test.find(({ value }) => value.name === selection.test));
  if (selection.view === 'model' || selection.view === 'data') {
    return at(entity.find(({ value }) => value.name === selection.entity));
  }
  const shown = mapping.find(({ value }) => value.name === selection.mapping);
  const index = shown?.value.morphisms?.findIndex(({ name }) => name === selection.step) ?? -1;
  if (index >= 0) return at(shown, 'morphisms', index);
  if (selection.step === 'read') return at(shown, 'source');
  return selection.step === 'output' ? at(shown, 'projections') : at(shown);
}
