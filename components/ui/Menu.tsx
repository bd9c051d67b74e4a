import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { returnFocus } from './focus';
import { Kbd } from './Kbd';
import { FLOATING, HEADING, OPTION } from './styles';

interface MenuProps {
  /** A Button or an IconButton. */
  trigger: ReactElement;
  align?: 'start' | 'center' | 'end';

  children: ReactNode;
}

export function Menu({ trigger, align = 'start', children }: MenuProps) {
  const button = useRef<HTMLButtonElement>(null);
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild ref={button}>
        {trigger}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={(event) => returnFocus(event, button.current)}
          className={clsx(
            FLOATING,
            'max-h-(--radix-dropdown-menu-content-available-height) max-w-md min-w-48 overflow-y-auto p-1',
          )}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  onSelect(): void;
  icon?: LucideIcon;
  hint?: ReactNode;
  shortcut?: string;
  danger?: boolean;
  disabled?: boolean;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, hint, shortcut, danger, children, ...rest }: MenuItemProps) {
  return (
    <Radix.Item {...rest} className={clsx(OPTION, danger && 'text-danger')}>
      {Icon && <Icon className={clsx(!danger && 'text-faint')} />}
      <span className="mr-auto truncate">{children}</span>
      {hint && <span className="text-faint shrink-0 pl-3 text-xs">{hint}</span>}
      {shortcut && <Kbd shortcut={shortcut} />}
    </Radix.Item>
  );
}

export const MenuSeparator = () => <Radix.Separator className="bg-line -mx-1 my-1 h-px" />;

export function MenuLabel({ children }: { children: ReactNode }) {
  return <Radix.Label className={clsx(HEADING, 'px-2 pt-1.5 pb-1')}>{children}</Radix.Label>;
}
