import { useId, useState } from 'react';
import { notifyFailure } from '@/lib/studio/notifications';
import { deleteProject, newProject, renameStored } from '@/lib/studio/storage/projects';
import { dismissFolderRefusal, openBrowserProject, startupEnded, useStartup } from '@/lib/studio/storage/startup';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Field } from '../ui/Field';
import { Input } from '../ui/Input';
import { showProjectDialog, switchProject, useProjectDialog } from './actions';
import { ProjectList } from './ProjectList';

interface NameDialogProps {
  title: string;
  action: string;
  initial: string;
  onName(name: string): void;
  onClose(): void;
}

function NameDialog({ title, action, initial, onName, onClose }: NameDialogProps) {
  const [name, setName] = useState(initial);
  const form = useId();
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" type="submit" form={form} disabled={!name.trim()}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} size="sm" onClose={onClose} footer={footer}>
      <form
        id={form}
        onSubmit={(event) => {
          event.preventDefault();
          onName(name.trim());
          onClose();
        }}
      >
        <Field label="Name">
          <Input value={name} maxLength={100} onChange={(event) => setName(event.target.value)} />
        </Field>
      </form>
    </Dialog>
  );
}

function DeleteDialog({ id, name, onClose }: { id: string; name: string; onClose(): void }) {
  function confirm(): void {
    startupEnded()
      .then(() => deleteProject(id, openBrowserProject))
      .catch((error: unknown) => notifyFailure(`${name} was not deleted`, error));
    onClose();
  }
  return (
    <Dialog
      title={`Delete ${name}?`}
      description="Its YAML, data and stored runs are removed from this browser. This cannot be undone."
      size="sm"
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="danger" onClick={confirm}>
            Delete
          </Button>
        </>
      }
    />
  );
}

function FolderRefusalDialog({ message }: { message: string }) {
  function leave(): void {
    dismissFolderRefusal();
    void switchProject(openBrowserProject);
  }
  const footer = <Button onClick={leave}>Work in the browser instead</Button>;
  return (
    <Dialog title="The folder could not be opened" description={message} size="sm" onClose={leave} footer={footer} />
  );
}

export function ProjectDialogs() {
  const dialog = useProjectDialog((state) => state.dialog);
  const refusal = useStartup((state) => state.folderRefusal);
  const close = () => showProjectDialog(dialog && 'back' in dialog && dialog.back ? { kind: dialog.back } : undefined);
  if (refusal) return <FolderRefusalDialog message={refusal} />;

  switch (dialog?.kind) {
    case undefined:
      return null;
    case 'all':
      return <ProjectList onClose={close} />;
    case 'delete':
      return <DeleteDialog id={dialog.id} name={dialog.name} onClose={close} />;
    case 'new': {
      const create = (name: string) => void switchProject(() => newProject(name));
      return <NameDialog title="New project" action="Create" initial="My project" onName={create} onClose={close} />;
    }
    case 'rename': {
      const rename = (name: string) =>
        void renameStored(dialog.id, name).catch((error: unknown) =>
          notifyFailure('The project was not renamed', error),
        );
      return (
        <NameDialog title="Rename project" action="Rename" initial={dialog.name} onName={rename} onClose={close} />
      );
    }
  }
}
