import clsx from 'clsx';
import { Children, isValidElement, type ReactNode } from 'react';
import { Group, Separator } from 'react-resizable-panels';
import { usePreferences } from '@/lib/studio/preferences';

interface SplitProps {
  orientation: 'horizontal' | 'vertical';
  /** Panels, each with an id, and the dividers between them. */
  children: ReactNode;
}

/** Resizable panels, whose sizes are remembered for each set of panels that is on show. */
export function Split({ orientation, children }: SplitProps) {
  const key = Children.toArray(children)
    .flatMap((child) => (isValidElement<{ id?: string }>(child) ? (child.props.id ?? []) : []))
    .join(' ');
  return (
    <Group
      orientation={orientation}
      defaultLayout={usePreferences.getState().layouts[key]}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        if (isUserInteraction) usePreferences.setState(({ layouts }) => ({ layouts: { ...layouts, [key]: layout } }));
      }}
    >
      {children}
    </Group>
  );
}

export function Divider({ label }: { label: string }) {
  return (
    <Separator
      aria-label={label}
      className={clsx(
        'bg-line z-20 outline-none aria-[orientation=horizontal]:h-px aria-[orientation=vertical]:w-px',
        'focus-visible:ring-accent data-[separator=active]:bg-accent data-[separator=hover]:bg-accent focus-visible:ring-1',
      )}
    />
  );
}
