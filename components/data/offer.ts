import { useCompilation } from '@/lib/studio/compilation';
import { useProject } from '@/lib/studio/project';
import type { Offer } from './flow';
import { stage, type Data, type Staged } from './staging';

/** An offer's place in the open project, and every data file that the project would then have. */
export function stageInProject(offer: Offer): Staged & { all: Data } {
  const { data, files } = useProject.getState();
  const bindings = useCompilation.getState().good?.project.documents.binding ?? [];
  const locations = bindings.map(({ value }) => value.physical.location);
  const staged =
    'picked' in offer
      ? stage(offer.picked, Object.keys({ ...data, ...files }), locations)
      : { data: {}, tops: [offer.location] };
  return { ...staged, all: { ...data, ...staged.data } };
}
