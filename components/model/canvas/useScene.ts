import { useMemo } from 'react';
import type { Compilation } from '@/lib/compiler/compilation';
import { useProject } from '@/lib/studio/project';
import { buildDiagram } from '../diagram/build';
import type { Positions } from '../diagram/geometry';
import { layOut, uncover } from '../diagram/layout';
import { LAYOUT_FILE, readLayout } from '../diagram/layout-file';
import type { Diagram } from '../diagram/types';
import { aroundCard, withoutMappings } from '../diagram/views';
import { positionsFor } from './positions';
import { useCanvas } from './state';

export interface Scene {
  whole: Diagram;
  /** The part of it that is on the canvas. */
  shown: Diagram;
  positions: Positions;
  /** The name of the card in focus. Its neighbours are gathered round it for the while, and keep their own places. */
  focused?: string;
  layoutProblem?: string;
}

/** React starts a deferred render over at each urgent one, and would build a large model's diagram every time. */
const built = new WeakMap<Compilation, { expanded: ReadonlySet<string>; diagram: Diagram }>();

function diagramOf(model: Compilation, expanded: ReadonlySet<string>): Diagram {
  const kept = built.get(model);
  if (kept?.expanded === expanded) return kept.diagram;
  const diagram = buildDiagram(model, expanded);
  built.set(model, { expanded, diagram });
  return diagram;
}

export function useScene(model: Compilation): Scene {
  const expanded = useCanvas((state) => state.expanded);
  const focus = useCanvas((state) => state.focus);
  const showMappings = useCanvas((state) => state.showMappings);
  const layoutText = useProject(({ side }) => side[LAYOUT_FILE]);
  const whole = diagramOf(model, expanded);
  return useMemo(() => {
    const stored = readLayout(layoutText);
    const all = showMappings ? whole : withoutMappings(whole);
    const focused = all.cards.find((card) => card.id === focus);
    const shown = focused ? aroundCard(all, focused.id) : all;
    const kept = positionsFor(whole, stored.positions);
    const positions = focused ? layOut(shown) : uncover(shown.cards, kept);
    return { whole, shown, positions, focused: focused?.name, layoutProblem: stored.problem };
  }, [whole, layoutText, focus, showMappings]);
}
