import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { IconButton } from './Button';
import { focusedControl, returnFocus } from './focus';
import { FLOATING } from './styles';

const WIDTHS = { sm: 'w-100', md: 'w-140', lg: 'w-220', xl: 'w-300' };

export const SCRIM = 'fixed inset-0 z-50 animate-appear bg-scrim';

interface DialogProps {
  onClose(): void;
  title: string;
  description?: ReactNode;
  size?: keyof typeof WIDTHS;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  children?: ReactNode;
}

/** It is open for as long as it is rendered. */
export function Dialog({ onClose, title, description, size = 'md', footer, children }: DialogProps) {
  const [opener] = useState(focusedControl);
  return (
    <Radix.Root open onOpenChange={() => onClose()}>
      <Radix.Portal>
        <Radix.Overlay className={SCRIM} />
        <Radix.Content
          {...(!description && { 'aria-describedby': undefined })}
          onCloseAutoFocus={(event) => returnFocus(event, opener)}
          className={clsx(
            FLOATING,
            WIDTHS[size],
            'fixed top-1/2 left-1/2 flex max-h-[90dvh] max-w-[95vw] -translate-1/2 flex-col',
          )}
        >
          <div className="py-3.5 pr-12 pl-4">
            <Radix.Title className="text-base font-semibold">{title}</Radix.Title>
            {description && (
              <Radix.Description asChild>
                <div className="text-muted mt-0.5">{description}</div>
              </Radix.Description>
            )}
          </div>
          {children && <div className="min-h-0 flex-1 overflow-y-auto px-4 pt-0.5 pb-4">{children}</div>}
          {footer && <div className="flex items-center justify-end gap-2 border-t px-4 py-3">{footer}</div>}
          <IconButton icon={X} label="Close" onClick={onClose} className="absolute top-3 right-3" />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
