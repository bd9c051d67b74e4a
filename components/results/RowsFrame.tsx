import type { ReactNode } from 'react';

interface RowsFrameProps {
  /** What the rows are. */
  caption: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A grid with a line above it. */
export function RowsFrame({ caption, actions, children }: RowsFrameProps) {
  return (
    <div className="flex h-full min-w-0 flex-1 flex-col">
      <div className="text-muted flex h-8 shrink-0 items-center gap-1 border-b pr-1.5 pl-3 text-xs">
        <div className="mr-auto flex min-w-0 items-center gap-2 overflow-hidden whitespace-nowrap">{caption}</div>
        {actions}
      </div>
      <div className="min-h-0 flex-1">{children}</div>
    </div>
  );
}
