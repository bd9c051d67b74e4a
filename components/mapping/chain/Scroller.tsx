import clsx from 'clsx';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactNode, type RefObject } from 'react';

interface ScrollerProps {
  ref: RefObject<HTMLDivElement | null>;
  /** How many steps there are. */
  count: number;
  children: ReactNode;
}

const SIDES = [
  { side: 'earlier', icon: ChevronLeft, by: -1, place: 'left-0 bg-linear-to-r justify-start' },
  { side: 'later', icon: ChevronRight, by: 1, place: 'right-0 bg-linear-to-l justify-end' },
] as const;

/** A long chain scrolls sideways at full size, by the wheel too, and says how many steps lie past each edge. */
export function Scroller({ ref, count, children }: ScrollerProps) {
  const [hidden, setHidden] = useState({ earlier: 0, later: 0 });
  useEffect(() => {
    const box = ref.current;
    if (!box) return;
    const measure = () => {
      const { left, right } = box.getBoundingClientRect();
      const cards = [...box.querySelectorAll('[data-step]')].map((card) => card.getBoundingClientRect());
      const earlier = cards.filter((card) => card.left < left - 2).length;
      const later = cards.filter((card) => card.right > right + 2).length;
      setHidden((old) => (old.earlier === earlier && old.later === later ? old : { earlier, later }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    box.addEventListener('scroll', measure);
    return () => {
      observer.disconnect();
      box.removeEventListener('scroll', measure);
    };
  }, [ref, count]);

  return (
    <div className="relative min-h-0 flex-1 [container:chain/size]">
      <div
        ref={ref}
        onWheel={({ currentTarget: box, deltaY, deltaX, target }) => {
          // React hands on the events of a menu that is open elsewhere in the page.
          const isOwn = target instanceof Node && box.contains(target);
          if (isOwn && deltaX === 0 && box.scrollHeight <= box.clientHeight) box.scrollLeft += deltaY;
        }}
        className="flex h-full scroll-px-12 overflow-auto"
      >
        {children}
      </div>
      {SIDES.filter(({ side }) => hidden[side] > 0).map(({ side, icon: Icon, by, place }) => (
        <div
          key={side}
          className={clsx('from-canvas pointer-events-none absolute top-0 bottom-3 flex w-10 items-center px-1', place)}
        >
          <button
            type="button"
            aria-label={`Scroll to ${hidden[side]} ${side} ${hidden[side] === 1 ? 'step' : 'steps'}`}
            onClick={() => ref.current?.scrollBy({ left: by * 0.7 * ref.current.clientWidth, behavior: 'smooth' })}
            className="bg-raised shadow-pop text-muted hover:text-ink text-2xs pointer-events-auto flex w-6 flex-col items-center rounded-full border py-1.5 font-medium tabular-nums"
          >
            <Icon />
            {hidden[side]}
          </button>
        </div>
      ))}
    </div>
  );
}
