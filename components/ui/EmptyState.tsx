import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  /** What to do next. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps) {
  return (
    <div className="flex h-full flex-col items-center justify-center-safe gap-1 overflow-y-auto p-4 text-center">
      {Icon && (
        <div className="bg-subtle text-faint mb-2 grid size-9 shrink-0 place-items-center rounded-lg border">
          <Icon className="size-4.5" />
        </div>
      )}
      <p className="font-medium">{title}</p>
      {children && <div className="text-muted max-w-md break-words">{children}</div>}
      {actions && <div className="mt-3 flex flex-wrap justify-center gap-2">{actions}</div>}
    </div>
  );
}
