import { Pencil, Trash2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useProject } from '@/lib/studio/project';
import { storedBytes } from '@/lib/studio/storage/browser-home';
import type { ProjectRecord } from '@/lib/studio/storage/database';
import { openStored, useProjects } from '@/lib/studio/storage/projects';
import { Badge } from '../ui/Badge';
import { IconButton, LinkButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { formatBytes } from '../ui/format';
import { showProjectDialog, switchProject } from './actions';
import { ago } from './ago';

function ProjectRow({ project, onOpen }: { project: ProjectRecord; onOpen(): void }) {
  const { id, name, changedAt } = project;
  const isOpen = useProject((state) => state.id === id);
  const [bytes, setBytes] = useState<number>();
  useEffect(() => void storedBytes(id).then(setBytes, () => undefined), [id, changedAt]);
  const ask = (kind: 'rename' | 'delete') => () => showProjectDialog({ kind, id, name, back: 'all' });
  return (
    <li className="flex h-9 items-center gap-2 border-t first:border-t-0">
      <LinkButton className="truncate font-medium" onClick={onOpen}>
        {name}
      </LinkButton>
      {isOpen && <Badge>open</Badge>}
      <span className="text-faint ml-auto shrink-0 text-xs">changed {ago(changedAt)}</span>
      <span className="text-muted w-16 shrink-0 text-right text-xs tabular-nums">
        {bytes !== undefined && formatBytes(bytes)}
      </span>
      <IconButton icon={Pencil} size="sm" label={`Rename ${name}`} onClick={ask('rename')} />
      <IconButton icon={Trash2} size="sm" label={`Delete ${name}`} onClick={ask('delete')} />
    </li>
  );
}

/** Every project in the browser, with the room that it takes. */
export function ProjectList({ onClose }: { onClose(): void }) {
  const projects = useProjects((state) => state.projects);
  const open = (project: ProjectRecord) => () => {
    onClose();
    void switchProject(() => openStored(project));
  };
  return (
    <Dialog
      title="All projects"
      description={`Kept in this browser for ${location.host}. Clearing the site's data removes them, so export what you need to keep.`}
      onClose={onClose}
    >
      {projects.length === 0 && <p className="text-faint">None yet. Start one from the project menu.</p>}
      <ul>
        {projects.map((project) => (
          <ProjectRow key={project.id} project={project} onOpen={open(project)} />
        ))}
      </ul>
    </Dialog>
  );
}
