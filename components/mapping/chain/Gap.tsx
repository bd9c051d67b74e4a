import { useDroppable } from '@dnd-kit/core';
import clsx from 'clsx';
import { Plus } from 'lucide-react';
import { memo } from 'react';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '@/components/ui/Menu';
import { insertStep } from '../actions';
import { newStep, nextHops } from '../gestures/steps';
import type { Subject } from '../gestures/subject';
import { KINDS, STEP_TYPES } from '../kinds';
import type { Card } from './picture';

const HOPS_LISTED = 8;
const RIBBON = { thinnest: 3, thickest: 44 };

function Choices({ subject, index }: { subject: Subject; index: number }) {
  const hops = nextHops(subject, 'TRAVERSE', index).slice(0, HOPS_LISTED);
  return (
    <>
      {STEP_TYPES.map((type) => {
        const step = newStep(subject, type, index);
        const { icon, label, about } = KINDS[type];
        return (
          <MenuItem
            key={type}
            icon={icon}
            hint={typeof step === 'string' ? step : about}
            disabled={typeof step === 'string'}
            onSelect={() => insertStep(type, index)}
          >
            {label}
          </MenuItem>
        );
      })}
      {hops.length > 0 && <MenuSeparator />}
      {hops.length > 0 && <MenuLabel>Follow a relationship</MenuLabel>}
      {hops.map(({ path, via, entity }) => (
        <MenuItem
          key={path.join()}
          icon={KINDS.TRAVERSE.icon}
          hint={`${via?.cardinality} ${entity.name}`}
          onSelect={() => insertStep('TRAVERSE', index, path)}
        >
          {path.join('.')}
        </MenuItem>
      ))}
    </>
  );
}

interface GapProps {
  subject: Subject;
  /** The index that a step added here would have. */
  index: number;
  before: Card;
  after: Card;
}

/** What joins two steps: a band as thick as the rows that flow along it, and the + that adds a step there. */
export const Gap = memo(function Gap({ subject, index, before, after }: GapProps) {
  const { setNodeRef, isOver, active } = useDroppable({ id: String(index) });
  const lit = before.traced !== undefined && after.traced !== undefined;
  const thickness = RIBBON.thinnest + (RIBBON.thickest - RIBBON.thinnest) * (before.share ?? 0);
  const trigger = (
    <button
      type="button"
      aria-label={`Add a step after ${before.name}`}
      title="Add a step here"
      className={clsx(
        'shadow-card relative grid size-4.5 place-items-center rounded-full border outline-offset-1 transition after:absolute after:-inset-1.5',
        'hover:bg-accent hover:text-on-accent hover:border-accent aria-expanded:bg-accent aria-expanded:text-on-accent',
        isOver
          ? 'bg-accent text-on-accent border-accent scale-125'
          : active
            ? 'bg-surface border-accent text-accent'
            : 'bg-surface border-line-strong text-muted',
      )}
    >
      <Plus className="size-3" />
    </button>
  );
  return (
    <div ref={setNodeRef} className="relative grid h-(--card) place-items-center">
      <div
        style={{ height: thickness }}
        className={clsx('chain-band absolute inset-x-0 transition-[height]', lit && 'chain-band-lit')}
      />
      {isOver && <div className="bg-accent absolute inset-y-0 w-0.5 rounded-full" />}
      <Menu trigger={trigger} align="center">
        <Choices subject={subject} index={index} />
      </Menu>
    </div>
  );
});
