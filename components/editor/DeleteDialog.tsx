import { useEffect, useEffectEvent, useState } from 'react';
import { Badge } from '@/components/ui/Badge';
import { Button } from '@/components/ui/Button';
import { Dialog } from '@/components/ui/Dialog';
import { plural } from '@/components/ui/format';
import { HEADING } from '@/components/ui/styles';
import type { Impact } from '@/lib/compiler/refactor/impact';
import type { ProjectFiles } from '@/lib/project/documents';
import { messageOf, notifyFailure } from '@/lib/studio/notifications';
import { edit, useProject, type EditOptions } from '@/lib/studio/project';
import { whatBreaks } from '@/lib/studio/refactor';

const MAX_LISTED = 30;

interface DeleteDialogProps extends Pick<EditOptions, 'side'> {
  /** Its name, for the title and the undo step. */
  what: string;
  /** The project's files without it. */
  remove(files: ProjectFiles): ProjectFiles;
  onClose(): void;
  onDeleted?(): void;
}

function Consequences({ errors, stopped, notes }: Impact) {
  return (
    <div className="flex flex-col gap-3">
      {stopped.length > 0 && (
        <div className="flex flex-wrap items-center gap-1">
          <h3 className={`${HEADING} w-full`}>{plural(stopped.length, 'mapping')} would no longer run</h3>
          {stopped.map((name) => (
            <Badge key={name} tone="danger">
              {name}
            </Badge>
          ))}
        </div>
      )}
      {errors.length > 0 && <h3 className={`${HEADING} -mb-2`}>{plural(errors.length, 'new problem')}</h3>}
      <ul className="flex flex-col gap-1.5 break-words">
        {errors.slice(0, MAX_LISTED).map(({ message, span }, index) => (
          <li key={index}>
            {message} <span className="text-faint font-mono text-xs">{span.file}</span>
          </li>
        ))}
        {errors.length > MAX_LISTED && <li className="text-faint">and {errors.length - MAX_LISTED} more</li>}
        {notes.map((note) => (
          <li key={note} className="text-warn">
            {note}
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Shows what a delete would break, and then makes it as one undo step. */
export function DeleteDialog({ what, remove, side, onClose, onDeleted }: DeleteDialogProps) {
  const files = useProject((state) => state.files);
  const [found, setFound] = useState<{ impact?: Impact; failure?: string }>();
  const check = useEffectEvent(async (current: ProjectFiles) => whatBreaks(remove(current)));
  useEffect(() => {
    let wanted = true;
    check(files).then(
      (impact) => wanted && setFound({ impact }),
      (error) => wanted && setFound({ failure: messageOf(error) }),
    );
    return () => void (wanted = false);
  }, [files]);

  function confirm() {
    onClose();
    try {
      edit(remove(files), { label: `Delete ${what}`, side });
      onDeleted?.();
    } catch (error) {
      notifyFailure(`${what} was not deleted`, error);
    }
  }

  const impact = found?.impact;
  const harms = impact !== undefined && impact.errors.length + impact.stopped.length + impact.notes.length > 0;
  const verdict = harms ? 'Other parts of the project depend on it.' : 'Nothing else in the project would break.';
  return (
    <Dialog
      title={`Delete ${what}?`}
      description={
        <span aria-live="polite">
          {found ? (found.failure ?? `${verdict} You can undo this.`) : 'Checking what depends on it…'}
        </span>
      }
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="danger" busy={!found} onClick={confirm}>
            Delete
          </Button>
        </>
      }
    >
      {harms && <Consequences {...impact} />}
    </Dialog>
  );
}
