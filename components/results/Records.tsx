import type { ReactNode } from 'react';
import type { RunSummary } from '@/lib/studio/engine/summary';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { startTrail, useTrace } from '@/lib/studio/trace';
import type { Cell } from '../ui/DataGrid';
import { EmptyState } from '../ui/EmptyState';
import { DownloadMenu } from './DownloadMenu';
import { RowsFrame } from './RowsFrame';
import { ViewGrid } from './ViewGrid';

interface RecordsProps {
  run: RunSummary;
  /** Rows whose ids are those of an input's records, and whose first column is the key. */
  rows: Rows;
  label: string;
  caption: ReactNode;
  leading?: number[];
}

/** Records of a run. A click on one shows its fate. */
export function Records({ run, rows, label, caption, leading }: RecordsProps) {
  const entity = run.inputs['input' in rows ? rows.input : 0]?.entity ?? '';
  const first = useTrace((state) => (state.run?.id === run.id ? state.trail[0] : undefined));
  const isPicked = ({ row }: Cell) => first?.kind === 'fate' && first.entity === entity && first.id === row.id;
  const areRecords = rows.kind !== 'step';
  return (
    <RowsFrame
      caption={caption}
      actions={
        <DownloadMenu run={run.id} rows={rows} name={`${run.mapping}-${label.toLowerCase()}`} what="these rows" />
      }
    >
      <ViewGrid
        key={JSON.stringify(rows)}
        label={label}
        run={run.id}
        rows={rows}
        leading={leading}
        cellClassName={(cell) => areRecords && isPicked(cell) && 'bg-trace-soft'}
        onActivate={
          areRecords
            ? ({ row }) => startTrail(run, { kind: 'fate', entity, id: row.id, key: String(row.values[0]) })
            : undefined
        }
        empty={<EmptyState title="No rows" />}
      />
    </RowsFrame>
  );
}
