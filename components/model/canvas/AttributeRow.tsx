import clsx from 'clsx';
import { CalendarClock, KeyRound, Link2 } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { CARD } from '../diagram/geometry';
import type { EntityCard, Row } from '../diagram/types';
import { nameProblem, renameSubject } from '../edits/rename';
import { pickEntity, pickMember } from '../picked';
import { InlineName } from './InlineName';
import { ProblemMark } from './ProblemMark';
import { askToDelete, startRelating, startTyping, stopTyping, useCanvas } from './state';

const PORT =
  'border-accent bg-surface absolute top-1/2 hidden size-2.5 -translate-y-1/2 rounded-full border-2 group-hover/row:block';

function RowIcon({ row }: { row: Row }) {
  if (row.key) return <KeyRound className="text-warn size-3" />;
  if (row.joined) return <Link2 className="text-faint size-3" />;
  if (row.epoch) return <CalendarClock className="text-faint size-3" />;
  return (
    <span
      className={clsx(
        'mx-0.75 size-1.5 shrink-0 rounded-full',
        row.required ? 'bg-faint' : 'border-line-strong border',
      )}
    />
  );
}

function describe(row: Row): string {
  const notes = [row.key ? 'key' : row.required ? 'required' : 'may be null', row.epoch && 'epoch field'];
  return [row.type, ...notes].filter(Boolean).join(', ');
}

function focusSibling({ currentTarget }: KeyboardEvent<HTMLElement>, step: number): void {
  const rows = [...(currentTarget.closest('ul')?.querySelectorAll<HTMLElement>('[data-row]') ?? [])];
  rows[rows.indexOf(currentTarget) + step]?.focus();
}

interface AttributeRowProps {
  card: EntityCard;
  row: Row;
  picked: boolean;
  lit: boolean;
  tabbable: boolean;
}

export function AttributeRow({ card, row, picked, lit, tabbable }: AttributeRowProps) {
  const [entity, attribute] = [card.name, row.name];
  const renaming = useCanvas(
    ({ typing }) => typing?.kind === 'rename' && typing.entity === entity && typing.attribute === attribute,
  );
  const subject = { kind: 'attribute', entity, name: attribute } as const;
  const rename = () => card.at && startTyping({ kind: 'rename', entity, attribute });

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Enter' || event.key === ' ') return event.stopPropagation();
    const remove = () => card.at && askToDelete(subject);
    const keys: Record<string, (() => void) | undefined> = {
      ArrowDown: () => focusSibling(event, 1),
      ArrowUp: () => focusSibling(event, -1),
      F2: rename,
      Delete: remove,
      Backspace: remove,
      r: () => card.at && startRelating({ from: entity, attribute }),
    };
    if (!keys[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    keys[event.key]?.();
  }

  return (
    <li
      data-entity={entity}
      data-attribute={attribute}
      data-lit={lit || undefined}
      style={{ height: CARD.row }}
      onPointerDown={() => useCanvas.setState({ dragging: { entity, attribute } })}
      className={clsx(
        'group/row relative flex items-center text-xs',
        lit ? 'bg-trace-soft text-trace' : picked ? 'bg-accent-soft' : 'hover:bg-hover',
        (renaming || row.problems.length > 0) && 'pr-1.5',
      )}
    >
      {renaming ? (
        <>
          <span className="w-6" />
          <InlineName
            label={`New name of ${attribute}`}
            initial={attribute}
            check={(name) => nameProblem(subject, name)}
            onCommit={(name) => renameSubject(subject, name)}
            onClose={stopTyping}
          />
        </>
      ) : (
        <button
          type="button"
          data-row
          aria-label={`${entity}.${attribute}: ${row.type}`}
          aria-current={picked || undefined}
          title={`${attribute}: ${describe(row)}${lit ? ', in the traced cell' : ''}`}
          tabIndex={tabbable ? 0 : -1}
          onClick={(event) => {
            event.stopPropagation();
            if (card.at) pickMember(entity, { ...card.at, path: ['attributes', row.index] }, 'canvas');
            else pickEntity(entity, 'canvas');
          }}
          onDoubleClick={(event) => {
            event.stopPropagation();
            rename();
          }}
          onKeyDown={onKeyDown}
          className="flex h-full min-w-0 flex-1 items-center gap-1.5 px-2.5 text-left"
        >
          <RowIcon row={row} />
          <span className={clsx('mr-auto truncate', (row.key || lit) && 'font-medium')}>{attribute}</span>{' '}
          <span className="text-faint text-2xs max-w-24 shrink-0 truncate">{row.type}</span>
        </button>
      )}
      <ProblemMark problems={row.problems} of={`${entity}.${attribute}`} />
      {card.at && <span className={clsx(PORT, '-left-1.5 cursor-crosshair')} />}
      {card.at && <span className={clsx(PORT, '-right-1.5 cursor-crosshair')} />}
    </li>
  );
}
