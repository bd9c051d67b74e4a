import { switchProject } from '@/components/projects/actions';
import type { ProjectFiles } from '@/lib/project/documents';
import type { MappingDocument } from '@/lib/project/schema/mapping';
import { addProposal } from '@/lib/sources/infer/documents';
import type { Proposal } from '@/lib/sources/infer/proposal';
import { compiled } from '@/lib/studio/compilation';
import { showResults } from '@/lib/studio/panels';
import { edit, useProject } from '@/lib/studio/project';
import { select } from '@/lib/studio/selection';
import { createProject } from '@/lib/studio/storage/projects';
import { endTask, type Offer } from '../flow';
import { filesRead, type Data } from '../staging';

export interface Import {
  proposal: Proposal;
  mapping?: MappingDocument;
  /** The files that were handed over. */
  data: Data;
  /** The name of the project to start. Without one it goes into the open project. */
  project?: string;
}

export const filesAfter = ({ proposal, mapping, project }: Import): ProjectFiles =>
  addProposal(project === undefined ? useProject.getState().files : {}, proposal, mapping);

/** A dropped folder names its project. */
export function projectNameFor(offer: Offer): string {
  const folders = new Set(
    'picked' in offer ? offer.picked.map(({ path }) => path.slice(0, Math.max(0, path.indexOf('/')))) : [],
  );
  const [only] = folders;
  return folders.size === 1 && only ? only : 'My data';
}

async function show({ mapping }: Import): Promise<void> {
  await compiled();
  if (!mapping) return select({ view: 'model', entity: undefined });
  select({ view: 'mapping', mapping: mapping.name });
  showResults('output');
}

export async function accept(chosen: Import): Promise<void> {
  const { proposal, mapping, project } = chosen;
  const files = filesAfter(chosen);
  const data = filesRead(
    chosen.data,
    proposal.entities.map(({ physical }) => physical),
  );
  if (project !== undefined) {
    return switchProject(async () => {
      await createProject({ name: project, files, data, start: mapping && { mapping: mapping.name } });
      await show(chosen);
    });
  }
  edit(files, {
    label: `Import ${proposal.entities
      .map(({ name }) => name)
      .join(', ')
      .slice(0, 60)}`,
    data,
  });
  endTask();
  await show(chosen);
}
