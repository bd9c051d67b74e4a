import {
  BookOpen,
  Check,
  ChevronDown,
  Copy,
  File,
  FileArchive,
  Folder,
  List,
  Pencil,
  Plus,
  Trash2,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import { listExamples, type Example } from '@/lib/studio/examples';
import { saveNow, useSaving } from '@/lib/studio/storage/session';
import { useProject } from '@/lib/studio/project';
import { servesFolder } from '@/lib/studio/storage/folder-client';
import { useFolder } from '@/lib/studio/storage/folder-home';
import { duplicateProject, openExample, openFolder, openStored, useProjects } from '@/lib/studio/storage/projects';
import { Button } from '../ui/Button';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../ui/Menu';
import { useCommands } from '../ui/useCommands';
import { chooseZip, showProjectDialog, switchProject } from './actions';
import { ago } from './ago';
import { ProjectDialogs } from './ProjectDialogs';

const RECENT = 6;

export function ProjectMenu() {
  const id = useProject((state) => state.id);
  const name = useProject((state) => state.name);
  const place = useSaving((state) => state.place);
  const folderName = useFolder((state) => state.folder?.name);
  const projects = useProjects((state) => state.projects);
  const [examples, setExamples] = useState<Example[]>([]);
  // A site without its examples only has none to offer.
  useEffect(() => void listExamples().then(setExamples, () => undefined), []);

  const inBrowser = place === 'browser';
  const starting = [
    { title: 'New project…', icon: Plus, run: () => showProjectDialog({ kind: 'new' }) },
    { title: 'Open a zip…', icon: FileArchive, run: chooseZip },
    { title: 'All projects…', icon: List, run: () => showProjectDialog({ kind: 'all' }) },
  ];
  const copy = { icon: Copy, run: () => void switchProject(duplicateProject) };
  const current = inBrowser
    ? [
        { title: 'Rename project…', icon: Pencil, run: () => showProjectDialog({ kind: 'rename', id, name }) },
        { title: 'Duplicate project', ...copy },
        { title: 'Delete project…', icon: Trash2, run: () => showProjectDialog({ kind: 'delete', id, name }) },
      ]
    : place
      ? [{ title: 'Copy to the browser', ...copy }]
      : [];
  const exampleOpener = (example: Example) => () => void switchProject(() => openExample(example.id));
  useCommands(
    [
      ...[...starting, ...current].map(({ title, run }) => ({ title, run })),
      ...examples.map((example) => ({ title: `Open the example: ${example.name}`, run: exampleOpener(example) })),
      { title: 'Save now', shortcut: 'mod+s', run: () => void saveNow() },
    ].map((command) => ({ ...command, group: 'Project' })),
  );

  const item = ({ title, icon, run }: (typeof starting)[number]) => (
    <MenuItem key={title} icon={icon} danger={icon === Trash2} onSelect={run}>
      {title}
    </MenuItem>
  );
  const trigger = (
    <Button variant="ghost" icon={place === 'folder' ? Folder : undefined} aria-label={`Project: ${name || 'none'}`}>
      <span className="text-ink max-w-44 truncate font-semibold">{name || 'Projects'}</span>
      <ChevronDown />
    </Button>
  );
  return (
    <>
      <Menu trigger={trigger}>
        {starting.map(item)}
        {current.length > 0 && <MenuSeparator />}
        {current.map(item)}
        <MenuSeparator />
        {servesFolder() && (
          <>
            <MenuLabel>On disk</MenuLabel>
            <MenuItem
              icon={place === 'folder' ? Check : Folder}
              onSelect={() => place === 'folder' || void switchProject(openFolder)}
            >
              {folderName ?? 'The served folder'}
            </MenuItem>
          </>
        )}
        {projects.length > 0 && <MenuLabel>In this browser</MenuLabel>}
        {projects.slice(0, RECENT).map((project) => (
          <MenuItem
            key={project.id}
            icon={project.id === id ? Check : File}
            hint={ago(project.changedAt)}
            onSelect={() => void switchProject(() => openStored(project))}
          >
            {project.name}
          </MenuItem>
        ))}
        {examples.length > 0 && <MenuLabel>Examples</MenuLabel>}
        {examples.map((example) => (
          <MenuItem key={example.id} icon={BookOpen} hint="example" onSelect={exampleOpener(example)}>
            {example.name}
          </MenuItem>
        ))}
      </Menu>
      <ProjectDialogs />
    </>
  );
}
