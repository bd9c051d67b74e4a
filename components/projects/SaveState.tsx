import { Check, CircleAlert, LoaderCircle, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { useFolder } from '@/lib/studio/storage/folder-home';
import { duplicateProject } from '@/lib/studio/storage/projects';
import { saveNow, useSaving, type Saving } from '@/lib/studio/storage/session';
import { Button } from '../ui/Button';
import { plural } from '../ui/format';
import { Popover } from '../ui/Popover';
import { Tooltip } from '../ui/Tooltip';
import { exportProject, showProjectDialog, switchProject } from './actions';
import { ConflictDialog } from './ConflictDialog';

const SHOWN_NOTICES = 20;

function Failure({ failure, pending, place }: Saving & Required<Pick<Saving, 'failure'>>) {
  const [open, setOpen] = useState(false);
  const [trying, setTrying] = useState(false);
  function retry(): void {
    setTrying(true);
    void saveNow().finally(() => setTrying(false));
  }
  const label = pending || place === 'browser' ? 'Save failed' : 'Disconnected';
  const trigger = (
    <Button variant="danger" size="sm" icon={CircleAlert}>
      {label}
    </Button>
  );
  return (
    <Popover trigger={trigger} label={label} align="end" open={open} onOpenChange={setOpen} className="w-90 p-3">
      <p className="font-medium break-words">{failure.message}</p>
      <p className="text-muted mt-1">Your work is still in this tab, and the studio keeps trying to save it.</p>
      <div className="mt-3 flex flex-wrap gap-2">
        <Button variant="primary" onClick={() => void exportProject(place === 'browser')}>
          Download a zip
        </Button>
        {failure.code === 'STORAGE_FULL' && (
          <Button onClick={() => (setOpen(false), showProjectDialog({ kind: 'all' }))}>Free some room</Button>
        )}
        {failure.code === 'PROJECT_GONE' ? (
          <Button onClick={() => void switchProject(duplicateProject)}>Save as a new project</Button>
        ) : (
          <Button busy={trying} onClick={retry}>
            Try again
          </Button>
        )}
      </div>
    </Popover>
  );
}

function Conflicts({ conflicts, place }: Saving) {
  const [postponed, setPostponed] = useState(false);
  return (
    <>
      <Button variant="danger" size="sm" icon={TriangleAlert} onClick={() => setPostponed(false)}>
        {plural(conflicts.length, 'conflict')}
      </Button>
      {!postponed && conflicts[0] && (
        <ConflictDialog
          key={conflicts[0].path}
          conflict={conflicts[0]}
          others={conflicts.length - 1}
          onDisk={place === 'folder'}
          onClose={() => setPostponed(true)}
        />
      )}
    </>
  );
}

function LeftOut({ notices }: { notices: string[] }) {
  const trigger = (
    <Button size="sm" icon={TriangleAlert} className="[&>svg]:text-warn">
      {notices.length} left out
    </Button>
  );
  return (
    <Popover trigger={trigger} label="Files that are left out" align="end" className="w-96 p-3">
      <ul className="flex flex-col gap-1.5 break-words">
        {notices.slice(0, SHOWN_NOTICES).map((notice) => (
          <li key={notice}>{notice}</li>
        ))}
        {notices.length > SHOWN_NOTICES && <li className="text-faint">and {notices.length - SHOWN_NOTICES} more</li>}
      </ul>
    </Popover>
  );
}

export function SaveState() {
  const saving = useSaving();
  const folder = useFolder((state) => (saving.place === 'folder' ? state.folder : undefined));
  const { place, pending, failure, conflicts } = saving;
  if (!place) return null;
  return (
    <>
      {folder && folder.notices.length > 0 && <LeftOut notices={folder.notices} />}
      <div role="status" aria-label="Save state" className="flex shrink-0 items-center gap-1.5">
        {conflicts.length > 0 && <Conflicts {...saving} />}
        {failure && <Failure {...saving} failure={failure} />}
        {!failure && conflicts.length === 0 && (
          <Tooltip content={folder ? `Edits are written to ${folder.root}` : 'Edits are kept in this browser'}>
            <span className="text-faint flex w-18 items-center gap-1 text-xs">
              {pending ? <LoaderCircle className="animate-spin" /> : <Check />}
              {pending ? 'Saving…' : 'Saved'}
            </span>
          </Tooltip>
        )}
      </div>
    </>
  );
}
