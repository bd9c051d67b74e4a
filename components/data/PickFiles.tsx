import { useRef, type ComponentProps } from 'react';
import { Button } from '@/components/ui/Button';
import { pickedFrom, type Picked } from './picked-files';

interface PickFilesProps extends Pick<ComponentProps<typeof Button>, 'icon' | 'variant' | 'size' | 'children'> {
  /** The name of the hidden file input. */
  inputLabel: string;
  multiple?: boolean;
  folder?: boolean;
  onPick(picked: Picked[]): void;
}

/** A button that opens the browser's file picker. */
export function PickFiles({ inputLabel, multiple, folder, onPick, ...button }: PickFilesProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        hidden
        type="file"
        aria-label={inputLabel}
        multiple={multiple}
        {...(folder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          const picked = pickedFrom(target.files);
          // Else choosing the same file again would be no change.
          target.value = '';
          if (picked.length > 0) onPick(picked);
        }}
      />
    </>
  );
}
