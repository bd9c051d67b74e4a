import { useId, useState } from 'react';
import { Button } from '@/components/ui/Button';
import { Dialog } from '@/components/ui/Dialog';
import { Field } from '@/components/ui/Field';
import { Input } from '@/components/ui/Input';
import { fileFor } from '@/lib/project/edit/documents';
import { foldersOf, problemWithPath } from '@/lib/project/edit/files';
import { useProject } from '@/lib/studio/project';

interface FileNameDialogProps {
  /** The file to rename. Without one, a new file is named. */
  file?: string;
  onName(path: string): void;
  onClose(): void;
}

export function FileNameDialog({ file, onName, onClose }: FileNameDialogProps) {
  const files = useProject((state) => state.files);
  const [typed, setTyped] = useState(() => file ?? fileFor(files, 'mapping', 'untitled'));
  const form = useId();
  const path = /\.\w+$/.test(typed.trim()) ? typed.trim() : `${typed.trim()}.yaml`;
  const problem = problemWithPath(files, path, file);
  return (
    <Dialog
      size="sm"
      title={file ? 'Rename file' : 'New file'}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" form={form} variant="primary" disabled={!!problem}>
            {file ? 'Rename' : 'Create'}
          </Button>
        </>
      }
    >
      <form
        id={form}
        onSubmit={(event) => {
          event.preventDefault();
          onClose();
          onName(path);
        }}
      >
        <Field label="Path" error={problem} hint={`Files are read from ${foldersOf(files).join(', ')}.`}>
          <Input
            mono
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            onFocus={({ target }) =>
              target.setSelectionRange(typed.lastIndexOf('/') + 1, typed.replace(/\.\w+$/, '').length)
            }
          />
        </Field>
      </form>
    </Dialog>
  );
}
