import { Repeat2 } from 'lucide-react';
import type { Repeat } from './picture';

/** Drawn over the chain, from the hop that repeats a value to the step that would add it up. */
export function RepeatArc({ repeat: { from, to, hop, values }, row }: { repeat: Repeat; row: number }) {
  const text = `${hop} repeats ${values.join(', ')}`;
  return (
    <div
      role="img"
      aria-label={text}
      title={text}
      style={{ gridColumn: `${2 * from + 1} / ${2 * to + 2}`, gridRow: row }}
      className="relative flex h-7 w-0 min-w-full items-start justify-center"
    >
      <div className="border-danger absolute inset-x-3 top-2.5 bottom-0 rounded-t-xl border-x-2 border-t-2 border-dashed">
        <div className="border-t-danger absolute -right-1.5 bottom-0 border-x-5 border-t-7 border-x-transparent" />
      </div>
      <span className="bg-danger-soft text-danger border-danger/30 text-2xs relative flex h-5 max-w-[calc(100%-2.5rem)] items-center gap-1 rounded-full border px-2 font-medium">
        <Repeat2 className="size-3" />
        <span className="truncate">{values.length > 1 ? `${hop} repeats ${values.length} values` : text}</span>
      </span>
    </div>
  );
}
