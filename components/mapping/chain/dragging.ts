import type { CollisionDetection, DragEndEvent } from '@dnd-kit/core';
import type { StepInfo } from '@/lib/compiler/compilation';
import { insertStep, shiftStep } from '../actions';
import type { Subject } from '../gestures/subject';

/** A step of the chain, with its index, or a new one from the palette. */
export interface Dragged {
  type: StepInfo['type'];
  title: string;
  from?: number;
}

/** How far above or below the chain a drop still counts. */
const REACH = 24;

/** The gap nearest to the pointer. A gap's id is the index that a step dropped there is put before. */
export const nearestGap: CollisionDetection = ({ droppableRects, pointerCoordinates: at }) => {
  if (!at) return [];
  return [...droppableRects]
    .filter(([, { top, bottom }]) => at.y > top - REACH && at.y < bottom + REACH)
    .map(([id, { left, width }]) => ({ id, distance: Math.abs(left + width / 2 - at.x) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 1);
};

export function dropStep(subject: Subject, { active, over }: DragEndEvent): void {
  const { type, from } = active.data.current as Dragged;
  if (!over || type === 'READ' || type === 'OUTPUT') return;
  const gap = Number(over.id);
  if (from === undefined) insertStep(type, gap);
  else shiftStep(subject, from, (gap > from ? gap - 1 : gap) - from);
}
