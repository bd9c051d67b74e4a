import { useEffect, useRef, useState } from 'react';

interface InlineNameProps {
  label: string;
  initial?: string;
  placeholder?: string;

  /** Says why a name cannot be taken. */
  check(name: string): string | undefined;
  onCommit(name: string): void;
  onClose(): void;
  /** Stays open after Enter, for the next name. */
  repeats?: boolean;
}

/** A name typed in place. Enter or leaving takes it, Escape drops it. */
export function InlineName({ label, initial = '', placeholder, check, onCommit, onClose, repeats }: InlineNameProps) {
  const [text, setText] = useState(initial);
  const input = useRef<HTMLInputElement>(null);
  const closed = useRef(false);
  const name = text.trim();
  const changed = name !== '' && name !== initial;
  const problem = changed ? check(name) : undefined;

  useEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);

  function close(commit: boolean) {
    closed.current = true;
    onClose();
    if (commit && changed && !problem) onCommit(name);
  }

  return (
    <div
      className="nodrag nopan relative min-w-0 flex-1"
      onMouseDown={(event) => event.stopPropagation()}
      onClick={(event) => event.stopPropagation()}
    >
      <input
        ref={input}
        aria-label={label}
        aria-invalid={problem !== undefined}
        autoComplete="off"
        spellCheck={false}
        value={text}
        placeholder={placeholder}
        onChange={(event) => setText(event.target.value)}
        onBlur={() => closed.current || close(true)}
        onKeyDown={(event) => {
          if (!['Enter', 'Escape'].includes(event.key) || event.nativeEvent.isComposing) return;
          event.stopPropagation();
          if (event.key === 'Enter' && problem) return;
          if (event.key === 'Enter' && repeats && changed) {
            setText('');
            return onCommit(name);
          }
          const card = event.currentTarget.closest<HTMLElement>('.react-flow__node');
          close(event.key === 'Enter');
          card?.focus({ preventScroll: true });
        }}
        className="bg-surface placeholder:text-faint aria-invalid:outline-danger h-5 w-full rounded px-1 placeholder:font-normal"
      />
      {problem && (
        <p
          role="alert"
          className="bg-danger-soft text-danger text-2xs shadow-pop absolute top-6 left-0 z-10 rounded px-1.5 py-0.5 font-normal"
        >
          {problem}
        </p>
      )}
    </div>
  );
}
