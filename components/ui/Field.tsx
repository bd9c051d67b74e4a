import clsx from 'clsx';
import { createContext, useContext, useId, type ReactNode } from 'react';
import { HEADING } from './styles';

interface ControlProps {
  id?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: true;
}

const FieldContext = createContext<ControlProps>({});

/** The attributes that tie a control to the Field around it. */
export const useFieldControl = (): ControlProps => useContext(FieldContext);

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: ReactNode;
  /** Puts the label beside the control instead of above it. */
  inline?: boolean;
  className?: string;
  children: ReactNode;
}

/** Labels the one control inside it. */
export function Field({ label, hint, error, inline, className, children }: FieldProps) {
  const id = useId();
  const note = error || hint;
  const control = { id, 'aria-describedby': note ? `${id}-note` : undefined, 'aria-invalid': !!error || undefined };
  const columns = inline ? 'grid-cols-[6rem_minmax(0,1fr)] items-center gap-x-2' : 'grid-cols-1';
  return (
    <div className={clsx('grid content-start gap-y-1', columns, className)}>
      <label htmlFor={id} className="text-muted text-xs font-medium">
        {label}
      </label>
      <FieldContext value={control}>{children}</FieldContext>
      {note && (
        <div
          id={`${id}-note`}
          className={clsx('text-xs', error ? 'text-danger' : 'text-faint', inline && 'col-start-2')}
        >
          {note}
        </div>
      )}
    </div>
  );
}

/** A titled part of a panel. */
export function Section({ title, actions, children }: { title: string; actions?: ReactNode; children: ReactNode }) {
  return (
    <div role="group" aria-label={title} className="flex flex-col gap-2 border-b px-3 pt-2 pb-3 last:border-b-0">
      <div className="flex h-6 items-center gap-1">
        <h2 className={clsx(HEADING, 'mr-auto truncate')}>{title}</h2>
        {actions}
      </div>
      {children}
    </div>
  );
}
