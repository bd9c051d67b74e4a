import { create } from 'zustand';
import { onProjectOpened } from '@/lib/studio/project';
import type { Point } from '../diagram/geometry';
import type { Subject } from '../edits/subject';

/** A name that is being typed on the canvas. */
export type Typing =
  | { kind: 'new entity'; at: Point }
  | { kind: 'new attribute'; entity: string }
  | { kind: 'rename'; entity: string; attribute?: string };

/** The two ends of a relationship that is being made. The dialog asks for what is missing. */
export interface Relating {
  from: string;
  attribute?: string;
  to?: string;
  partner?: string;
}

/** How the model is being looked at. None of it is part of the project. */
interface CanvasState {
  typing?: Typing;
  relating?: Relating;
  deleting?: Subject;
  /** The attribute from which a line is being dragged. */
  dragging?: { entity: string; attribute: string };
  /** The id of the card whose neighbours alone are shown. */
  focus?: string;
  expanded: ReadonlySet<string>;
  showMappings: boolean;
}

const INITIAL: CanvasState = { expanded: new Set(), showMappings: true };

export const useCanvas = create<CanvasState>(() => INITIAL);
onProjectOpened(() => useCanvas.setState(INITIAL, true));

export const startTyping = (typing: Typing): void => useCanvas.setState({ typing });
export const stopTyping = (): void => useCanvas.setState({ typing: undefined });
export const startRelating = (relating: Relating): void => useCanvas.setState({ relating });
export const askToDelete = (deleting: Subject): void => useCanvas.setState({ deleting });
export const focusOn = (focus: string | undefined): void => useCanvas.setState({ focus });

export function setExpanded(entity: string, open: boolean): void {
  const expanded = new Set(useCanvas.getState().expanded);
  if (expanded.has(entity) === open) return;
  if (open) expanded.add(entity);
  else expanded.delete(entity);
  useCanvas.setState({ expanded });
}
