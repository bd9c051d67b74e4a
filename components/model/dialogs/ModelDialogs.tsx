import { useMemo } from 'react';
import { DeleteDialog } from '@/components/editor/DeleteDialog';
import type { Project } from '@/lib/project/documents';
import { useCompilation } from '@/lib/studio/compilation';
import { select } from '@/lib/studio/selection';
import { useCanvas } from '../canvas/state';
import { removalOf } from '../edits/removal';
import type { Subject } from '../edits/subject';
import { RelateDialog } from './RelateDialog';

const stopDeleting = () => useCanvas.setState({ deleting: undefined });

function Deleting({ project, subject }: { project: Project; subject: Subject }) {
  const removal = useMemo(() => removalOf(project, subject), [project, subject]);
  const leave = () => select({ entity: 'entity' in subject ? subject.entity : undefined, origin: 'canvas' });
  return removal && <DeleteDialog {...removal} onClose={stopDeleting} onDeleted={leave} />;
}

/** The dialogs that both the canvas and the inspector open. */
export function ModelDialogs() {
  const relating = useCanvas((state) => state.relating);
  const deleting = useCanvas((state) => state.deleting);
  const model = useCompilation(({ good }) => good);
  if (!model) return null;
  return (
    <>
      {relating && <RelateDialog model={model} relating={relating} />}
      {deleting && <Deleting project={model.project} subject={deleting} />}
    </>
  );
}
