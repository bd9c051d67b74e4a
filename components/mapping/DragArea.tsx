import {
  DndContext,
  DragOverlay,
  PointerSensor,
  useDndContext,
  useSensor,
  useSensors,
  type DndContextProps,
  type Modifier,
} from '@dnd-kit/core';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';

/** Far enough that a click is no drag. */
const POINTER = { activationConstraint: { distance: 5 } };

/** Every drag has a key of its own that does the same, so dnd-kit's spoken instructions would mislead. */
const SILENT = {
  screenReaderInstructions: { draggable: '' },
  announcements: {
    onDragStart: () => undefined,
    onDragOver: () => undefined,
    onDragEnd: () => undefined,
    onDragCancel: () => undefined,
  },
};

/** The label hangs just below the pointer, so that it hides nothing of the place where it would drop. */
const atPointer: Modifier = ({ transform, activatorEvent: start, activeNodeRect: node }) =>
  start instanceof MouseEvent && node
    ? { ...transform, x: transform.x + start.clientX - node.left + 10, y: transform.y + start.clientY - node.top + 10 }
    : transform;

function Overlay() {
  const title: unknown = useDndContext().active?.data.current?.title;
  return createPortal(
    <DragOverlay dropAnimation={null} modifiers={[atPointer]} className="pointer-events-none">
      {typeof title === 'string' && (
        <div className="bg-raised border-accent shadow-pop w-fit rounded-md border px-2 py-0.5 font-medium whitespace-nowrap">
          {title}
        </div>
      )}
    </DragOverlay>,
    document.body,
  );
}

/** An area in which things are dragged. Each shows the `title` of its data on the way. */
export function DragArea({
  children,
  ...rest
}: Pick<DndContextProps, 'collisionDetection' | 'onDragEnd' | 'autoScroll'> & { children: ReactNode }) {
  const sensors = useSensors(useSensor(PointerSensor, POINTER));
  return (
    <DndContext sensors={sensors} accessibility={SILENT} {...rest}>
      {children}
      <Overlay />
    </DndContext>
  );
}
