import clsx from 'clsx';
import { ChevronRight, CircleAlert, Trash2, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton, LinkButton } from '@/components/ui/Button';
import { askToDelete } from '../canvas/state';
import { titleOf, type Subject } from '../edits/subject';
import { pickEntity } from '../picked';

interface PageProps {
  title: string;
  /** The entity that it is part of. Without one it is part of the project. */
  entity?: string;
  /** What the page is about, if that can be deleted. */
  subject?: Subject;
  actions?: ReactNode;
  children: ReactNode;
}

/** One form of the inspector, under the way back up from it. */
export function Page({ title, entity, subject, actions, children }: PageProps) {
  return (
    <>
      <div className="bg-surface sticky top-0 z-10 flex h-9 items-center gap-1 border-b pr-1.5 pl-3">
        <LinkButton className="max-w-1/2 shrink-0 truncate" onClick={() => pickEntity(entity)}>
          {entity ?? 'Project'}
        </LinkButton>
        <ChevronRight className="text-faint size-3" />
        <h2 className="mr-auto truncate font-semibold">{title}</h2>
        {actions}
        {subject && (
          <IconButton icon={Trash2} label={`Delete ${titleOf(subject)}`} onClick={() => askToDelete(subject)} />
        )}
      </div>
      {children}
    </>
  );
}

interface ItemProps {
  icon: LucideIcon;
  name: string;
  detail?: string;
  faulty?: boolean;
  onOpen(): void;
}

/** A line of a list, which opens its own form. */
export function Item({ icon, name, detail, faulty, onOpen }: ItemProps) {
  const Icon = faulty ? CircleAlert : icon;
  return (
    <button
      type="button"
      onClick={onOpen}
      className="hover:bg-hover -mx-1.5 -my-1 flex h-7 items-center gap-2 rounded-md px-1.5 text-left"
    >
      <Icon className={clsx(faulty ? 'text-danger' : 'text-faint')} />
      <span className="mr-auto truncate">{name}</span>
      <span className="text-faint max-w-1/2 truncate text-xs">{detail}</span>
      <ChevronRight className="text-faint size-3" />
    </button>
  );
}

export const Note = ({ children }: { children: ReactNode }) => <p className="text-faint text-xs">{children}</p>;
