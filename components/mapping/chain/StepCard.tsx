import { useDraggable } from '@dnd-kit/core';
import clsx from 'clsx';
import { Columns3 } from 'lucide-react';
import { memo, type KeyboardEvent } from 'react';
import { ProblemMark } from '@/components/model/canvas/ProblemMark';
import { worstOf } from '@/components/model/diagram/problems';
import { IconButton } from '@/components/ui/Button';
import { Tooltip } from '@/components/ui/Tooltip';
import { copyStep, deleteStep, editColumns, pickStep, renameStep, shiftStep } from '../actions';
import type { Subject } from '../gestures/subject';
import { KINDS } from '../kinds';
import { StepMenu } from '../StepMenu';
import { grainText, Lines, Rows, Summary } from './CardText';
import type { Dragged } from './dragging';
import type { Card } from './picture';

interface StepCardProps {
  subject: Subject;
  card: Card;
  position: number;
  selected: boolean;
  /** Its counts are those of an earlier text. */
  outdated: boolean;
}

export const StepCard = memo(function StepCard({ subject, card, position, selected, outdated }: StepCardProps) {
  const { name, type, title, level, grain, cardinality, problems, traced } = card;
  const { icon: Icon, label } = KINDS[type];
  const movable = type !== 'READ' && type !== 'OUTPUT';
  const hasColumns = type === 'OUTPUT' || type === 'AGGREGATE';
  const index = position - 1;
  const data: Dragged = { type, title, from: index };
  const { setNodeRef, listeners, isDragging } = useDraggable({ id: `step ${position}`, data, disabled: !movable });
  const worst = worstOf(problems);

  function onKeyDown(event: KeyboardEvent) {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const mod = event.ctrlKey || event.metaKey;
    if (event.altKey) return;
    if (by && !event.shiftKey) {
      if (subject.mapping.steps[position + by]) pickStep(subject, position + by);
    } else if (!movable) return;
    else if (by) shiftStep(subject, index, by);
    else if (event.key === 'Delete' || event.key === 'Backspace') deleteStep(subject, index);
    else if (event.key === 'F2') renameStep(subject, position);
    else if (mod && event.key === 'd') copyStep(subject, index);
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={setNodeRef}
      className={clsx(
        'group/card @container bg-surface shadow-card relative flex h-(--card) flex-col rounded-lg border transition-[border-color,box-shadow]',
        worst === 'error'
          ? 'border-danger'
          : traced !== undefined
            ? 'border-trace'
            : selected
              ? 'border-accent'
              : 'border-line-strong hover:border-faint',
        selected && 'ring-accent/30 ring-3',
        isDragging && 'opacity-40',
      )}
    >
      <Tooltip side="top" content={<Summary card={card} />}>
        <button
          type="button"
          data-step={position}
          aria-label={`Step ${name}`}
          aria-pressed={selected}
          aria-keyshortcuts={movable ? 'Shift+ArrowLeft Shift+ArrowRight Delete F2' : undefined}

          {...listeners}
          onClick={() => pickStep(subject, position)}
          onDoubleClick={() => (hasColumns ? editColumns(subject, position) : movable && renameStep(subject, position))}
          onKeyDown={onKeyDown}
          className="absolute -inset-px touch-pan-x rounded-lg"
        />
      </Tooltip>
      <div className="pointer-events-none relative flex h-7 shrink-0 items-center gap-1.5 pt-1 pr-1 pl-2 [&_button]:pointer-events-auto">
        <Icon className={traced === undefined ? 'text-accent' : 'text-trace'} />
        <span className="text-muted text-2xs mr-auto truncate font-medium">
          {label}{' '}
          {cardinality && (
            <span className={clsx(cardinality === '1:N' ? 'text-warn' : 'text-faint')}>{cardinality}</span>
          )}
        </span>
        <ProblemMark problems={problems} of={name} />
        {type === 'OUTPUT' && !worst && (
          <IconButton
            icon={Columns3}
            size="sm"
            label="Edit the columns"
            onClick={() => editColumns(subject, position)}
          />
        )}
        {movable && (
          <StepMenu
            subject={subject}
            index={index}
            className="bg-surface not-group-focus-within/card:not-group-hover/card:not-aria-expanded:sr-only"
          />
        )}
      </div>
      <div className="shrink-0 truncate px-2 font-semibold @max-[135px]:text-xs @max-[135px]:leading-5">{title}</div>
      <Lines card={card} />
      {/* Beside a long count the level has no room, and wraps to stand before the grain. */}
      <div
        className={clsx(
          'mt-auto flex h-12 shrink-0 flex-wrap content-center items-center gap-x-1 rounded-b-[7px] border-t px-2',
          traced !== undefined && 'bg-trace-soft',
        )}
      >
        <Rows card={card} outdated={outdated} />
        <span className="bg-hover text-muted max-w-19 truncate rounded px-1 text-[10px] leading-4 font-medium empty:invisible">
          {level}
        </span>
        <span className="text-faint text-2xs grow basis-[calc(100%-80px)] truncate">{grainText(grain)}</span>
      </div>
    </div>
  );
});
