import type { Patch } from '@/lib/studio/history';
import { editAside, onProjectOpened, useProject } from '@/lib/studio/project';
import { arrange, type Arrangement } from '../diagram/arrange';
import type { Point, Positions } from '../diagram/geometry';
import { LAYOUT_FILE, readLayout, writeLayout } from '../diagram/layout-file';
import type { Diagram } from '../diagram/types';

/** Outlives the view, so that a model nobody has arranged looks the same on coming back to it. */
let last: Arrangement | undefined;
onProjectOpened(() => (last = undefined));

export function positionsFor(diagram: Diagram, stored: Positions): Positions {
  last = arrange(diagram, stored, last);
  return last.positions;
}

/** The change of the side file that keeps every card where it stands, but for those in `moved`. */
export function layoutPatch(moved: Iterable<[string, Point]>): Patch<string> {
  const { positions, readOnly } = readLayout(useProject.getState().side[LAYOUT_FILE]);
  if (readOnly) return {};
  return { [LAYOUT_FILE]: writeLayout(new Map([...(last?.positions ?? positions), ...moved])) };
}

/** Gives a card's place to its new name too. The old name keeps it until the renamed model is drawn. */
export function renamedCardPatch(id: string, newId: string): Patch<string> {
  const at = readLayout(useProject.getState().side[LAYOUT_FILE]).positions.get(id);
  return at ? layoutPatch([[newId, at]]) : {};
}

export function saveMoves(moved: Iterable<[string, Point]>, label: string, undo: 'step' | 'merge' = 'step'): void {
  editAside({ label, undo, side: layoutPatch(moved) });
}
