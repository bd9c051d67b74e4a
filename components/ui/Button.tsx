import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Tooltip } from './Tooltip';

const VARIANTS = {
  primary: 'bg-accent text-on-accent shadow-card enabled:hover:brightness-110 focus-visible:outline-offset-2',
  secondary: 'border border-line-strong bg-surface text-ink shadow-card enabled:hover:bg-hover',
  ghost: 'text-muted enabled:hover:bg-hover enabled:hover:text-ink aria-pressed:bg-hover aria-pressed:text-ink',
  danger: 'bg-danger text-on-accent shadow-card enabled:hover:brightness-110 focus-visible:outline-offset-2',
};
const BASE =
  'inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md font-medium ' +
  'transition-colors disabled:opacity-45';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: keyof typeof VARIANTS;
  size?: 'sm' | 'md';
  icon?: LucideIcon;
  /** Shows a spinner, and takes no clicks. */
  busy?: boolean;
}

export function Button({ variant = 'secondary', size = 'md', icon: Icon, busy, children, ...rest }: ButtonProps) {
  const sized = size === 'sm' ? 'h-6 px-2 text-xs' : 'h-7 px-2.5 text-sm';
  return (
    <button
      type="button"
      {...rest}
      disabled={rest.disabled || busy}
      className={clsx(BASE, VARIANTS[variant], sized, rest.className)}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ButtonProps, 'children' | 'busy'> {
  icon: LucideIcon;
  /** Its accessible name, and its tooltip. */
  label: string;
  shortcut?: string;
}

export function IconButton({ icon: Icon, label, shortcut, variant = 'ghost', size = 'md', ...rest }: IconButtonProps) {
  return (
    <Tooltip content={label} shortcut={shortcut}>
      <button
        type="button"
        aria-label={label}
        {...rest}
        className={clsx(BASE, VARIANTS[variant], size === 'sm' ? 'size-6' : 'size-7', rest.className)}
      >
        <Icon />
      </button>
    </Tooltip>
  );
}

/** A link within a sentence or a table, that acts instead of navigating. */
export function LinkButton({ className, ...rest }: ComponentProps<'button'>) {
  return <button type="button" {...rest} className={clsx('text-accent rounded-sm hover:underline', className)} />;
}
