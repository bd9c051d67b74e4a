import { useState } from 'react';
import { Input } from '@/components/ui/Input';

interface AddInputProps {
  label: string;
  placeholder: string;
  check(text: string): string | undefined;
  onAdd(text: string): void;
}

/** Adds one thing to a list for each name that is entered. */
export function AddInput({ label, placeholder, check, onAdd }: AddInputProps) {
  const [text, setText] = useState('');
  const problem = text.trim() === '' ? undefined : check(text.trim());
  return (
    <form
      className="flex flex-col gap-1"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim() === '' || problem) return;
        onAdd(text.trim());
        setText('');
      }}
    >
      <Input
        aria-label={label}
        aria-invalid={!!problem}
        placeholder={placeholder}
        value={text}
        onChange={(event) => setText(event.target.value)}
        className="border-dashed"
      />
      {problem && (
        <p role="alert" className="text-danger text-xs">
          {problem}
        </p>
      )}
    </form>
  );
}
