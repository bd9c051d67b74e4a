import clsx from 'clsx';
import { ArrowDown, ArrowUp, ChevronRight, CircleAlert, Trash2 } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { worstOf } from '@/components/model/diagram/problems';
import type { Form } from '@/components/model/form/document-form';
import { Problems } from '@/components/model/form/Problems';
import { IconButton } from '@/components/ui/Button';
import { addressOf } from '@/lib/project/places';
import { select } from '@/lib/studio/selection';
import { perform } from '../actions';
import { move, remove, type Outcome, type Subject } from '../gestures/subject';
import { usePickedItem } from '../state';

interface ItemListProps<T> {
  /** The form of the list itself. */
  form: Form;
  items: readonly T[];
  summary(item: T): string;
  /** Gestures to use instead of the plain ones, where more must change than the list. */
  onMove?(subject: Subject, index: number, to: number): Outcome;
  onRemove?(subject: Subject, index: number): Outcome;
  children(form: Form, item: T, index: number): ReactNode;
}

/** Named items, of which the selected one is open. A lone item always is, and one that is closed shows its problems. */
export function ItemList<T extends { name: string }>({
  form,
  items,
  summary,
  onMove,
  onRemove,
  children,
}: ItemListProps<T>) {
  const { document, base } = form;
  const picked = usePickedItem(document, base);
  const opened = items.length === 1 && base[0] !== 'projections' ? 0 : picked;
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    if (picked !== undefined) list.current?.children[picked]?.scrollIntoView({ block: 'nearest' });
  }, [picked, items.length]);

  const pick = (index?: number) =>
    select({ address: index === undefined ? undefined : addressOf(document, [...base, index]), origin: 'form' });
  const shift = (name: string, index: number, to: number) =>
    perform(`Move ${name}`, (now) => ({
      ...(onMove?.(now, index, to) ?? { changes: [move(now, [...base, index], to)] }),
      picked: [...base, to],
    }));
  function discard(name: string, index: number) {
    pick();
    perform(`Remove ${name}`, (now) => onRemove?.(now, index) ?? { changes: [remove(now, [...base, index])] });
  }

  return (
    <>
      <Problems problems={form.problems().filter(({ at }) => at?.path.length === base.length)} />
      <ul ref={list} className="divide-y rounded-md border empty:hidden">
        {items.map((item, index) => {
          const open = index === opened;
          const problems = form.problems(index);
          const worst = worstOf(problems);
          return (
            <li key={index} aria-label={item.name} className={clsx('scroll-mt-10', open && 'bg-subtle')}>
              <div className="flex h-7 items-center pr-0.5">
                <button
                  type="button"
                  aria-expanded={open}
                  onClick={() => pick(open ? undefined : index)}
                  className="flex h-full min-w-0 flex-1 items-center gap-1.5 px-1.5 text-left"
                >
                  <ChevronRight className={clsx('text-faint size-3 transition-transform', open && 'rotate-90')} />
                  <span className="max-w-full shrink-0 truncate font-medium">{item.name}</span>
                  {!open && <span className="text-faint text-2xs ml-auto truncate font-mono">{summary(item)}</span>}
                  {worst && <CircleAlert className={worst === 'error' ? 'text-danger' : 'text-warn'} />}
                </button>
                {open && items.length > 1 && (
                  <>
                    <IconButton
                      icon={ArrowUp}
                      size="sm"
                      label="Move up"
                      disabled={index === 0}
                      onClick={() => shift(item.name, index, index - 1)}
                    />
                    <IconButton
                      icon={ArrowDown}
                      size="sm"
                      label="Move down"
                      disabled={index === items.length - 1}
                      onClick={() => shift(item.name, index, index + 1)}
                    />
                  </>
                )}
                {open && (
                  <IconButton
                    icon={Trash2}
                    size="sm"
                    label={`Delete ${item.name}`}
                    onClick={() => discard(item.name, index)}
                  />
                )}
              </div>
              <div className="flex flex-col gap-2 px-2 pb-2 empty:hidden">
                {open ? children(form.within(index), item, index) : <Problems problems={problems} />}
              </div>
            </li>
          );
        })}
      </ul>
    </>
  );
}
