import clsx from 'clsx';
import { Popover as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { FLOATING } from './styles';

interface PopoverProps {
  trigger: ReactElement;
  /** Its accessible name. */
  label: string;
  open?: boolean;
  onOpenChange?(open: boolean): void;
  side?: 'top' | 'right' | 'bottom' | 'left';
  align?: 'start' | 'center' | 'end';
  /** Replaces the default padding. */
  className?: string;
  children: ReactNode;
}

export function Popover({ trigger, label, open, onOpenChange, className = 'p-3', ...content }: PopoverProps) {
  return (
    <Radix.Root open={open} onOpenChange={onOpenChange}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          aria-label={label}
          sideOffset={6}
          collisionPadding={8}
          {...content}
          className={clsx(FLOATING, 'max-h-(--radix-popover-content-available-height) overflow-y-auto', className)}
        />
      </Radix.Portal>
    </Radix.Root>
  );
}
