import type { ReactNode, SyntheticEvent } from 'react';

const stop = (event: SyntheticEvent) => event.stopPropagation();

/** Keeps what happens in a control, and in the popup that it opens, from moving or selecting the card around it. */
export function Island({ children }: { children: ReactNode }) {
  return (
    <span
      className="nodrag nopan inline-flex shrink-0 items-center"
      onClick={stop}
      onDoubleClick={stop}
      onMouseDown={stop}
      onKeyDown={(event) => event.ctrlKey || event.metaKey || event.altKey || stop(event)}
    >
      {children}
    </span>
  );
}
