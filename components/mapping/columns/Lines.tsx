import clsx from 'clsx';
import { useLayoutEffect, useRef, useState } from 'react';
import type { Link } from './links';

interface Drawn extends Link {
  start: number;
  end: number;
  /** One of its ends is scrolled out of sight. */
  cut: boolean;
}

/** The middle of each marked row, from the top of `frame`, held within the list that scrolls it. */
function heights(
  within: Element,
  frame: DOMRect,
  mark: 'row' | 'column',
): Map<string | undefined, { y: number; cut: boolean }> {
  const rows = [...within.querySelectorAll<HTMLElement>(`[data-${mark}]`)];
  const { top, bottom } = rows[0]?.closest('[data-list]')?.getBoundingClientRect() ?? frame;
  return new Map(
    rows.map((row) => {
      const box = row.getBoundingClientRect();
      const middle = box.top + box.height / 2;
      return [
        row.dataset[mark],
        { y: Math.min(bottom, Math.max(top, middle)) - frame.top, cut: middle < top || middle > bottom },
      ];
    }),
  );
}

/** Stands between the tree and the columns, and joins their rows wherever those are scrolled to. */
export function Lines({ links, isStrong }: { links: Link[]; isStrong(link: Link): boolean }) {
  const svg = useRef<SVGSVGElement>(null);
  const [{ width, drawn }, setPicture] = useState<{ width: number; drawn: Drawn[] }>({ width: 0, drawn: [] });
  useLayoutEffect(() => {
    const [own, editor] = [svg.current, svg.current?.parentElement];
    if (!own || !editor) return;
    const measure = () => {
      const frame = own.getBoundingClientRect();
      const [starts, ends] = [heights(editor, frame, 'row'), heights(editor, frame, 'column')];
      const placed = links.flatMap((link) => {
        const [start, end] = [starts.get(link.from), ends.get(String(link.column))];
        return start && end ? [{ ...link, start: start.y, end: end.y, cut: start.cut || end.cut }] : [];
      });
      setPicture({ width: frame.width, drawn: placed });
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(editor);
    editor.addEventListener('scroll', measure, true);
    return () => {
      observer.disconnect();
      editor.removeEventListener('scroll', measure, true);
    };
  }, [links]);

  return (
    <svg
      ref={svg}
      role="img"
      aria-label="Lines from the fields to the columns"
      className="z-10 size-full overflow-visible"
    >
      {drawn.map((link) => {
        const { from, column, start, end, cut, faulty, steering } = link;
        const strong = isStrong(link);
        return (
          <g
            key={`${from} ${column}`}
            className={clsx(
              faulty ? 'text-danger' : 'text-accent',
              cut ? 'opacity-20' : !strong && !faulty && 'opacity-55',
            )}
          >
            <path
              d={`M 0 ${start} C ${width / 2} ${start}, ${width / 2} ${end}, ${width} ${end}`}
              fill="none"
              stroke="currentColor"
              strokeWidth={strong ? 2.25 : 1.25}
              strokeDasharray={steering ? '3 3' : undefined}
            />
            {!cut && [0, width].map((x) => <circle key={x} cx={x} cy={x ? end : start} r={2.5} fill="currentColor" />)}
          </g>
        );
      })}
    </svg>
  );
}
