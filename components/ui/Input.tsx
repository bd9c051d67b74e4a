import clsx from 'clsx';
import { useState, type ComponentProps } from 'react';
import { useFieldControl } from './Field';
import { CONTROL } from './styles';

interface InputProps extends ComponentProps<'input'> {
  mono?: boolean;
}

export function Input({ mono, className, ...rest }: InputProps) {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      {...useFieldControl()}
      {...rest}
      className={clsx(CONTROL, mono && 'font-mono text-xs', className)}
    />
  );
}

interface CommitInputProps extends Omit<InputProps, 'value' | 'onChange'> {
  value: string;
  onCommit(value: string): void;
}

/** Keeps what is typed to itself until Enter or blur, so that it makes one edit. Escape puts the value back. */
export function CommitInput({ value, onCommit, onBlur, onKeyDown, ...rest }: CommitInputProps) {
  const [draft, setDraft] = useState<string>();
  const commit = () => {
    setDraft(undefined);
    if (draft !== undefined && draft !== value) onCommit(draft);
  };
  return (
    <Input
      {...rest}
      value={draft ?? value}
      data-draft={draft !== undefined}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={(event) => {
        commit();
        onBlur?.(event);
      }}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && !event.nativeEvent.isComposing) commit();
        if (event.key === 'Escape') setDraft(undefined);
        onKeyDown?.(event);
      }}
    />
  );
}
