import { CircleAlert } from 'lucide-react';
import { useCallback, useState } from 'react';
import { Badge } from '@/components/ui/Badge';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { DataGrid } from '@/components/ui/DataGrid';
import { EmptyState } from '@/components/ui/EmptyState';
import { formatBytes, formatCount, plural } from '@/components/ui/format';
import { Tabs } from '@/components/ui/Tabs';
import { formatType } from '@/lib/expression/types';
import type { PageRequest } from '@/lib/run/result';
import { callEngine, type CallOptions } from '@/lib/studio/engine/client';
import type { Reading } from '@/lib/studio/engine/data-calls';
import { ProfileCells, ProfileHeadings, TABLE } from '../Profile';
import { useWork } from '../useWork';
import { Working } from '../Working';

function Grid({ reading, faultsFirst }: { reading: Reading; faultsFirst: boolean }) {
  const source = useCallback((request: PageRequest) => callEngine('readRecords', [reading, request]), [reading]);
  const isFault = (name: string) => !reading.columns.some((column) => column.name === name);
  return (
    <DataGrid
      label="Records"
      source={source}
      initialSort={faultsFirst ? { column: reading.columns.length, descending: false } : undefined}
      empty="The file has no records."
      renderCell={({ column, value }) =>
        isFault(column.name) ? <span className="text-danger">{value === null ? '' : String(value)}</span> : undefined
      }
    />
  );
}

interface RecordsProps {
  /** Changes whenever the records may have. */
  version: string;
  findReading(call: CallOptions): Promise<Reading>;
}

/** A source's columns, each with its profile, and its records. */
export function Records({ version, findReading }: RecordsProps) {
  const [tab, setTab] = useState<'columns' | 'records'>('columns');
  const [faultsFirst, setFaultsFirst] = useState(false);
  function showFaults() {
    setTab('records');
    setFaultsFirst(true);
  }
  const work = useWork(version, async (call) => {
    const reading = await findReading(call);
    return { reading, ...(await callEngine('profileData', [reading], call)) };
  });
  if (work.busy) {
    return (
      <div className="flex h-full flex-col items-center justify-center gap-3 p-6">
        <Working progress={work.progress} />
        <Button onClick={work.cancel}>Cancel</Button>
      </div>
    );
  }
  if (!work.result) {
    return (
      <EmptyState
        icon={CircleAlert}
        title="The data was not read"
        actions={<Button onClick={work.retry}>Try again</Button>}
      >
        {work.failure}
      </EmptyState>
    );
  }
  const { reading, records, unreadable, files, notices, profiles } = work.result;
  const tabs = [
    { value: 'columns', label: 'Columns', badge: <Badge>{reading.columns.length}</Badge> },
    { value: 'records', label: 'Records', badge: <Badge>{formatCount(records)}</Badge> },
  ] as const;
  const size = (
    <span className="text-faint pr-1.5 text-xs">
      {plural(files.length, 'file')}, {formatBytes(files.reduce((sum, { bytes }) => sum + bytes, 0))}
    </span>
  );
  return (
    <div className="flex h-full flex-col">
      {notices.map((notice) => (
        <Banner key={notice}>{notice}</Banner>
      ))}
      {unreadable > 0 && (
        <Banner
          tone="warn"
          actions={
            <Button size="sm" onClick={showFaults}>
              Show them
            </Button>
          }
        >
          {plural(unreadable, 'record')} cannot be read.
        </Banner>
      )}
      <Tabs
        label="About the data"
        value={tab}
        onChange={(next) => setTab(next)}
        tabs={tabs}
        actions={size}
        className="flex-1"
      >
        {tab === 'records' ? (
          <Grid key={String(faultsFirst)} reading={reading} faultsFirst={faultsFirst && unreadable > 0} />
        ) : (
          <div tabIndex={0} role="group" aria-label="Profiles" className="absolute inset-0 overflow-y-auto">
            <table aria-label="Columns" className={TABLE}>
              <thead className="bg-surface sticky top-0">
                <tr>
                  <th className="pl-3!">Column</th>
                  <ProfileHeadings />
                </tr>
              </thead>
              <tbody>
                {reading.columns.map(({ name, type }, index) => (
                  <tr key={index} className="h-11">
                    <th scope="row" className="pl-3! font-normal">
                      <div className="truncate font-medium" title={name}>
                        {name}
                      </div>
                      <div className="text-faint text-2xs truncate">{formatType(type)}</div>
                    </th>
                    {profiles[index] && <ProfileCells name={name} profile={profiles[index]} />}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
      </Tabs>
    </div>
  );
}
