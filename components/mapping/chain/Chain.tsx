import './chain.css';
import clsx from 'clsx';
import { Fragment, useDeferredValue, useEffect, useMemo, useRef } from 'react';
import { useCompilation } from '@/lib/studio/compilation';
import { usePreview } from '@/lib/studio/preview';
import { useTrace } from '@/lib/studio/trace';
import type { Subject } from '../gestures/subject';
import { useSelectedStep } from '../state';
import { Branches } from './Branches';
import { Gap } from './Gap';
import { cardsOf, repeatsOf } from './picture';
import { RepeatArc } from './RepeatArc';
import { Scroller } from './Scroller';
import { StepCard } from './StepCard';

/** Five narrow cards fit the smallest window. A longer chain scrolls there anyway, so it need not be squeezed. */
function columnsFor(steps: number): string {
  const card = `minmax(${steps > 5 ? 134 : 116}px, 220px)`;
  return `repeat(${steps - 1}, ${card} minmax(24px, 4.2cqw)) ${card}`;
}

const ARCS_DRAWN = 3;

/** The steps from left to right. */
export function Chain({ subject }: { subject: Subject }) {
  const { name } = subject.mapping;
  const run = usePreview((state) => (state.run?.mapping === name ? state.run : undefined));
  const previewStale = usePreview((state) => state.stale);
  const textBroken = useCompilation((state) => state.stale);
  // Greying every card can wait for the diagnostics that are its reason.
  const outdated = useDeferredValue(previewStale || textBroken);
  // A trace is of the chain that ran, which an outdated one no longer is.
  const traced = useTrace((state) => (outdated ? undefined : state.lit?.steps[name]));
  const selected = useSelectedStep(subject);
  const cards = useMemo(
    () => cardsOf(subject, { metrics: run?.ledger.steps, epoch: run?.epoch, traced }),
    [subject, run, traced],
  );
  const repeats = useMemo(() => repeatsOf(subject).slice(0, ARCS_DRAWN), [subject]);
  const row = repeats.length + 1;

  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const card = box.current?.querySelector<HTMLElement>(`[data-step="${selected}"]`);
    // The focus goes with the selection, so that arrow keys can go on from a step that was moved.
    if (document.activeElement?.matches('[data-step]')) card?.focus({ preventScroll: true });
    card?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [selected]);

  return (
    <Scroller ref={box} count={cards.length}>
      <div
        role="group"
        aria-label="Steps"
        style={{ gridTemplateColumns: columnsFor(cards.length) }}
        className={clsx('chain m-auto grid min-w-min px-3', repeats.length > 0 ? 'chain-arcs pt-1' : 'pt-3')}
      >
        {repeats.map((repeat, index) => (
          <RepeatArc key={index} repeat={repeat} row={index + 1} />
        ))}
        {cards.map((card, position) => {
          const next = cards[position + 1];
          return (
            <Fragment key={position}>
              <div
                role="group"
                aria-label={card.name}
                style={{ gridRow: row, gridColumn: 2 * position + 1 }}
                className="min-w-0 pb-1"
              >
                <StepCard
                  subject={subject}
                  card={card}
                  position={position}
                  selected={position === selected}
                  outdated={outdated}
                />
                <Branches card={card} outdated={outdated} />
              </div>
              {next && (
                <div style={{ gridRow: row, gridColumn: 2 * position + 2 }}>
                  <Gap subject={subject} index={position} before={card} after={next} />
                </div>
              )}
            </Fragment>
          );
        })}
      </div>
    </Scroller>
  );
}
