import { Ellipsis, FilePlus, Pencil, Trash2 } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { plural } from '@/components/ui/format';
import { Menu, MenuItem } from '@/components/ui/Menu';
import { useCommands } from '@/components/ui/useCommands';
import type { ProjectFiles } from '@/lib/project/documents';
import { findConfig } from '@/lib/project/layout';
import { useCompilation } from '@/lib/studio/compilation';
import { showSide } from '@/lib/studio/panels';
import { edit, useProject } from '@/lib/studio/project';
import { DeleteDialog } from './DeleteDialog';
import { FileNameDialog } from './FileNameDialog';
import { showFile, shownFile, useWantedFile } from './shown-file';

const without = (files: ProjectFiles, file: string): ProjectFiles =>
  Object.fromEntries(Object.entries(files).filter(([path]) => path !== file));

function FileChoice({ paths, file, onChange }: { paths: string[]; file?: string; onChange(path: string): void }) {
  const diagnostics = useDeferredValue(useCompilation(({ compilation }) => compilation?.diagnostics));
  const options = useMemo(() => {
    const counts = new Map<string, number>();
    for (const { span } of diagnostics ?? []) counts.set(span.file, (counts.get(span.file) ?? 0) + 1);
    return paths
      .toSorted()
      .map((value) => ({ value, hint: counts.has(value) ? plural(counts.get(value) ?? 0, 'problem') : undefined }));
  }, [paths, diagnostics]);
  return (
    <Combobox
      aria-label="File"
      className="min-w-0 flex-1"
      searchPlaceholder="Find a file…"
      value={file}
      options={options}
      onChange={onChange}
    />
  );
}

/** Chooses the file on show, and makes, renames and deletes files. */
export function FileBar({ onOpened }: { onOpened(): void }) {
  const paths = useProject(useShallow(({ files }) => Object.keys(files)));
  const wanted = useWantedFile((state) => state.file);
  const file = useProject(({ files }) => shownFile(files, wanted));
  const [dialog, setDialog] = useState<'new' | 'rename' | 'delete'>();
  const close = () => setDialog(undefined);
  const ask = (next: typeof dialog) => {
    showSide('yaml');
    setDialog(next);
  };
  useCommands([{ title: 'New YAML file', group: 'YAML', run: () => ask('new') }]);

  function open(path: string) {
    showFile(path);
    onOpened();
  }
  function name(path: string, old?: string) {
    const { files } = useProject.getState();
    const next = old === undefined ? { ...files, [path]: '' } : { ...without(files, old), [path]: files[old] ?? '' };
    edit(next, { label: old === undefined ? `New file ${path}` : `Rename ${old}` });
    open(path);
  }
  // The config file is what makes a folder a project.
  const fixed = file === undefined || file === findConfig(paths);

  return (
    <div className="flex h-9 shrink-0 items-center gap-1 border-b px-2">
      <FileChoice paths={paths} file={file} onChange={open} />
      <IconButton icon={FilePlus} label="New file" onClick={() => ask('new')} />
      <Menu align="end" trigger={<IconButton icon={Ellipsis} label="File actions" />}>
        <MenuItem icon={Pencil} disabled={fixed} onSelect={() => ask('rename')}>
          Rename file…
        </MenuItem>
        <MenuItem icon={Trash2} danger disabled={fixed} onSelect={() => ask('delete')}>
          Delete file…
        </MenuItem>
      </Menu>
      {dialog === 'new' && <FileNameDialog onName={name} onClose={close} />}
      {dialog === 'rename' && <FileNameDialog file={file} onName={(path) => name(path, file)} onClose={close} />}
      {dialog === 'delete' && file && <DeleteDialog what={file} remove={(all) => without(all, file)} onClose={close} />}
    </div>
  );
}
