import { ArrowLeft, Check, X } from 'lucide-react';
import { useState } from 'react';
import type { RunSummary } from '@/lib/studio/engine/summary';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { Button, LinkButton } from '../../ui/Button';
import { formatCount, plural } from '../../ui/format';
import { Table } from '../../ui/Table';
import { Records } from '../Records';
import { Proof } from './Proof';
import { describeFlow, rowsOf } from './flows';
import { Sankey } from './Sankey';

interface Opened {
  rows: Rows;
  title: string;
}

const count = (n: number) => (n ? formatCount(n) : <span className="text-faint">0</span>);

/** A run's ledger. Give it a `key` of the run's id, so that an open list is never that of another run. */
export function LedgerView({ run }: { run: RunSummary }) {
  const [opened, setOpened] = useState<Opened>();
  const { ledger } = run;
  if (opened) {
    const back = (
      <Button autoFocus size="sm" variant="ghost" icon={ArrowLeft} onClick={() => setOpened(undefined)}>
        Ledger
      </Button>
    );
    return (
      <Records
        run={run}
        label="Records"
        rows={opened.rows}
        caption={
          <>
            {back} {opened.title}
          </>
        }
      />
    );
  }
  const link = (n: number, rows: Rows, title: string) =>
    n ? (
      <LinkButton aria-label={title} onClick={() => setOpened({ rows, title })}>
        {formatCount(n)}
      </LinkButton>
    ) : (
      count(0)
    );
  const split = ledger.output_accounting.split_records;
  const splitTitle = plural(split, 'split record');
  return (
    <div className="h-full overflow-y-auto">
      <Proof ledger={ledger} />
      <div className="px-4 py-2">
        <Sankey ledger={ledger} onOpen={(flow) => setOpened({ rows: rowsOf(run, flow), title: describeFlow(flow) })} />
        {split > 0 && (
          <p className="text-muted pb-1 text-xs">
            <LinkButton
              onClick={() => setOpened({ rows: { kind: 'records', filter: { split: true } }, title: splitTitle })}
            >
              {splitTitle}
            </LinkButton>{' '}
            had rows that went different ways. Each is counted once above, in the output if any of its rows got there.
          </p>
        )}
      </div>
      {ledger.entities.length > 0 && (
        <Table
          label="Entities that were looked up"
          headings={['Looked up', '#Records read', '#Invalid', '#Never reached']}
          rows={ledger.entities.map(({ entity, input, read, invalid, never_reached: orphans }) => [
            entity,
            count(read),
            link(invalid, { kind: 'invalid', input }, plural(invalid, `invalid ${entity} record`)),
            link(orphans, { kind: 'orphans', input }, `${plural(orphans, `${entity} record`)} that no row led to`),
          ])}
        />
      )}
      <div className="h-4" />
      <Table
        label="Rows at each step"
        headings={['Step', '#Rows in', '#Filtered', '#Errors', '#Rows out', 'Warnings', 'Balanced']}
        rows={ledger.steps.map((step) => [
          step.step,
          ...[step.rows_in, step.filtered, step.errors, step.rows_out].map(count),
          Object.entries(step.warnings)
            .map(([rule, n]) => `${rule}: ${formatCount(n)}`)
            .join(', '),
          step.balanced ? (
            <Check role="img" aria-label="Yes" className="text-ok" />
          ) : (
            <X role="img" aria-label="No" className="text-danger" />
          ),
        ])}
      />
    </div>
  );
}
