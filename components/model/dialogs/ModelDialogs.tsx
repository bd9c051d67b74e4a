import { useEffect, useMemo } from 'react';
import { DeleteDialog } from '@/components/editor/DeleteDialog';
import type { Project } from '@/lib/project/documents';
import { useCompilation } from '@/lib/studio/compilation';
import { notify } from '@/lib/studio/notifications';
import { select } from '@/lib/studio/selection';
import { useCanvas } from '../canvas/state';
import { removalOf } from '../edits/removal';
import { titleOf, type Subject } from '../edits/subject';
import { RelateDialog } from './RelateDialog';

const stopDeleting = () => useCanvas.setState({ deleting: undefined });

function Deleting({ project, subject }: { project: Project; subject: Subject }) {
  const removal = useMemo(() => removalOf(project, subject), [project, subject]);
  const leave = () => select({ entity: 'entity' in subject ? subject.entity : undefined, origin: 'canvas' });
  useEffect(() => {
    if (removal) return;
    stopDeleting();
    notify({
      tone: 'error',
      title: 'Not deleted',
      detail: `The YAML of ${titleOf(subject)} cannot be read. Mend it first.`,
    });
  }, [removal, subject]);
  return removal && <DeleteDialog {...removal} onClose={stopDeleting} onDeleted={leave} />;
}

/** The dialogs that both the canvas and the inspector open. */
export function ModelDialogs() {
  const relating = useCanvas((state) => state.relating);
  const deleting = useCanvas((state) => state.deleting);
  const model = useCompilation(({ good }) => good);
  // A removal goes by places in the text, so it needs the text as it is, even while the picture is stale.
  const newest = useCompilation(({ compilation }) => compilation?.project);
  if (!model || !newest) return null;
  return (
    <>
      {relating && <RelateDialog model={model} relating={relating} />}
      {deleting && <Deleting project={newest} subject={deleting} />}
    </>
  );
}
