import { Database, FolderUp, Upload } from 'lucide-react';
import { useState } from 'react';
import { LinkButton } from '@/components/ui/Button';
import { EmptyState } from '@/components/ui/EmptyState';
import { formatBytes } from '@/components/ui/format';

import { BROWSER_LIMIT_BYTES, sizeText } from '@/lib/sources/limits';
import { useProject } from '@/lib/studio/project';
import { select } from '@/lib/studio/selection';
import { importFiles } from '../flow';
import { PickFiles } from '../PickFiles';
import { TABLE } from '../Profile';
import type { Readers } from './readers';

const LISTED = 100;

export function FileList({ readers }: { readers: Readers }) {
  const files = Object.entries(useProject((state) => state.data)).sort(([a], [b]) => a.localeCompare(b));
  const [limit, setLimit] = useState(LISTED);
  const actions = (
    <>
      <PickFiles multiple variant="primary" icon={Upload} inputLabel="Data files" onPick={importFiles}>
        Choose files
      </PickFiles>
      <PickFiles folder icon={FolderUp} inputLabel="Data folder" onPick={importFiles}>
        Choose a folder
      </PickFiles>
    </>
  );
  const invitation = (
    <EmptyState icon={Database} title="Drop files or a folder anywhere" actions={actions}>
      CSV, TSV, Parquet, JSON, Excel or Delta, up to {sizeText(BROWSER_LIMIT_BYTES)} for each entity. They stay on this
      machine.
    </EmptyState>
  );
  if (files.length === 0) return invitation;
  return (
    <div className="bg-surface flex h-full flex-col overflow-y-auto">
      <table aria-label="Data files" className={TABLE}>
        <thead>
          <tr className="h-9">
            <th className="pl-3!">File</th>
            <th className="w-1/3">Read by</th>
            <th className="w-24 pr-3! text-right">Size</th>
          </tr>
        </thead>
        <tbody>
          {files.slice(0, limit).map(([path, { size }]) => (
            <tr key={path} className="h-8">
              <td className="truncate pl-3!">
                <LinkButton onClick={() => select({ dataFile: path })}>{path}</LinkButton>
              </td>
              <td className="truncate">
                {readers.get(path)?.join(', ') ?? <span className="text-faint">no entity</span>}
              </td>
              <td className="text-muted pr-3! text-right tabular-nums">{formatBytes(size)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {files.length > limit && (
        <LinkButton className="p-2" onClick={() => setLimit(Infinity)}>
          Show {files.length - limit} more
        </LinkButton>
      )}
      <div className="m-3 min-h-52 flex-1 rounded-lg border border-dashed">{invitation}</div>
    </div>
  );
}
