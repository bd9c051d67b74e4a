import { FileArchive, FolderOpen, History, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { titleOf } from '@/lib/evidence/words';
import { notifyFailure } from '@/lib/studio/notifications';
import { forgetRun, importRun, useHistory, type PastRun } from '@/lib/studio/runs/history';
import { readZip } from '@/lib/studio/storage/zip';
import type { Picked } from '../data/picked-files';
import { PickFiles } from '../data/PickFiles';
import { Button, IconButton, LinkButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { EmptyState } from '../ui/EmptyState';
import { formatBytes, formatCount, plural } from '../ui/format';
import { Table } from '../ui/Table';
import { StatusBadge, timeOf } from './facts';

const notOpened = (error: unknown) => notifyFailure('The run was not opened', error);

async function openZip([picked]: Picked[]): Promise<void> {
  if (picked) await importRun(picked.path, await readZip(picked.file, picked.path));
}

const openFolder = (picked: Picked[]) =>
  importRun(
    'That folder',
    picked.map(({ path, file }) => [path, file]),
  );

function DeleteRun({ run, onClose }: { run: PastRun; onClose(): void }) {
  const remove = () => forgetRun(run).then(onClose, (error) => notifyFailure('The run was not deleted', error));
  return (
    <Dialog
      size="sm"
      title="Delete this run?"
      description={`The run of ${titleOf(run.facts)} from ${timeOf(run.facts)} cannot be brought back.`}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="danger" onClick={remove}>
            Delete
          </Button>
        </>
      }
    />
  );
}

export function RunList({ runs }: { runs: PastRun[] }) {
  const [doomed, setDoomed] = useState<PastRun>();
  const rowOf = (run: PastRun) => {
    const { key, facts, place } = run;
    return [
      <LinkButton className="text-left font-medium" onClick={() => useHistory.setState({ chosen: key })}>
        {titleOf(facts)}
      </LinkButton>,
      <StatusBadge status={facts.status} />,
      <span className="whitespace-nowrap tabular-nums">{timeOf(facts)}</span>,
      facts.status === 'FAILED' ? '' : formatCount(facts.output_rows),
      typeof place === 'string' ? (
        <span className="text-muted" title={place}>
          In the folder
        </span>
      ) : (
        <span className="text-muted -my-1 flex items-center justify-between gap-2 whitespace-nowrap">
          Browser, {formatBytes(place.size)}
          <IconButton
            icon={Trash2}
            size="sm"
            label={`Delete the run of ${timeOf(facts)}`}
            onClick={() => setDoomed(run)}
          />
        </span>
      ),
    ];
  };
  return (
    <>
      <div className="flex h-9 shrink-0 items-center gap-1 border-b pr-1.5 pl-3">
        <h2 className="mr-auto font-medium">{runs.length > 0 ? plural(runs.length, 'run') : 'Runs'}</h2>
        <PickFiles
          size="sm"
          variant="ghost"
          icon={FileArchive}
          inputLabel="A run's zip"
          onPick={(picked) => openZip(picked).catch(notOpened)}
        >
          Open a zip
        </PickFiles>
        <PickFiles
          size="sm"
          variant="ghost"
          icon={FolderOpen}
          inputLabel="A run's folder"
          folder
          onPick={(picked) => openFolder(picked).catch(notOpened)}
        >
          Open a run folder
        </PickFiles>
      </div>
      <div className="-mt-px min-h-0 flex-1 overflow-auto">
        {runs.length > 0 ? (
          <Table
            label="History of runs"
            headings={['Run', 'Status', 'Started', '#Output rows', 'Kept']}
            rows={runs.map(rowOf)}
          />
        ) : (
          <EmptyState icon={History} title="No runs yet">
            Press Run to keep a mapping’s output with its errors, its ledger and its source rows. Run it again after a
            change, and compare the two to see why a number moved. You can also open a run that <code>cdme run</code>{' '}
            made.
          </EmptyState>
        )}
      </div>
      {doomed && <DeleteRun run={doomed} onClose={() => setDoomed(undefined)} />}
    </>
  );
}
