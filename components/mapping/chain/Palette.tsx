import { useDraggable } from '@dnd-kit/core';
import { Tooltip } from '@/components/ui/Tooltip';
import { insertStep } from '../actions';
import { newStep, type StepType } from '../gestures/steps';
import type { Subject } from '../gestures/subject';
import { KINDS, STEP_TYPES } from '../kinds';
import type { Dragged } from './dragging';

function Tool({ subject, type, index }: { subject: Subject; type: StepType; index: number }) {
  const { icon: Icon, label, about } = KINDS[type];
  const data: Dragged = { type, title: label };
  const { setNodeRef, listeners } = useDraggable({ id: type, data });
  const step = newStep(subject, type, index);
  const where = `Click to add it after ${subject.mapping.steps[index]?.name}, or drag it into the chain.`;
  return (
    <Tooltip
      side="top"
      content={
        <>
          {about}.<div className="text-faint">{typeof step === 'string' ? `${step}.` : where}</div>
        </>
      }
    >
      <button
        ref={setNodeRef}
        type="button"
        aria-label={`Add ${label} step`}
        {...listeners}
        onClick={() => insertStep(type, index)}
        className="text-muted hover:bg-hover hover:text-ink flex h-6 touch-none items-center gap-1 rounded-md px-1.5 text-xs font-medium"
      >
        <Icon className="text-faint" />
        <span className="@max-[640px]:hidden">{label}</span>
      </button>
    </Tooltip>
  );
}

/** `index` is where a click puts the new step. */
export function Palette({ subject, index }: { subject: Subject; index: number }) {
  return (
    <div
      role="group"
      aria-label="Step palette"
      className="bg-surface shadow-card mx-auto flex items-center rounded-lg border p-0.5"
    >
      <span className="text-faint text-2xs pr-1 pl-2">Add</span>
      {STEP_TYPES.map((type) => (
        <Tool key={type} subject={subject} type={type} index={index} />
      ))}
    </div>
  );
}
