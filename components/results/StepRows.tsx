import { MousePointerClick, Sigma, Table2 } from 'lucide-react';
import { memo } from 'react';
import { isNumeric } from '@/lib/expression/types';
import type { RunSummary } from '@/lib/studio/engine/summary';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { usePreferences } from '@/lib/studio/preferences';
import { startTrail, toggleCell, useTrace } from '@/lib/studio/trace';
import { crumbOf } from '../trace/crumbs';
import { Button } from '../ui/Button';
import type { Cell } from '../ui/DataGrid';
import { EmptyState } from '../ui/EmptyState';
import { formatCount, plural } from '../ui/format';
import { Menu, MenuItem } from '../ui/Menu';
import { DownloadMenu } from './DownloadMenu';
import { RowsFrame } from './RowsFrame';
import { ViewGrid } from './ViewGrid';

function TotalMenu({ run }: { run: RunSummary }) {
  const numeric = run.plan.columns.filter(({ type }, at) => isNumeric(type) && !run.plan.key.includes(at));
  if (!numeric.length || !run.outputRows) return null;
  const trace = (name: string) =>
    startTrail(run, { kind: 'cells', run: run.id, cells: { rows: 'all', columns: [name] }, keys: [] });
  return (
    <Menu
      align="end"
      trigger={
        <Button size="sm" variant="ghost" icon={Sigma}>
          Trace a total
        </Button>
      }
    >
      {numeric.map(({ name, noTotal }) => (
        <MenuItem key={name} disabled={noTotal} hint={noTotal && 'does not add up'} onSelect={() => trace(name)}>
          {name}
        </MenuItem>
      ))}
    </Menu>
  );
}

function Hint() {
  if (usePreferences((state) => state.hasTraced)) return null;
  return (
    <span className="bg-trace-soft text-trace flex h-5.5 items-center gap-1.5 rounded-full px-2.5 font-medium">
      <MousePointerClick /> Click any number to see the rows it came from
    </span>
  );
}

/** What a step adds goes right after the first column, or it would be far out of sight. */
function leadingAfter({ plan }: RunSummary, step: string | undefined): number[] {
  const at = plan.steps.findIndex(({ name }) => name === step);
  const [before, own] = [plan.steps[at - 1]?.fields, plan.steps[at]?.fields];
  if (!before || !own || at === plan.steps.length - 1) return [];
  const added = own.flatMap(({ slot }, index) => (before.some((each) => each.slot === slot) ? [] : [index]));
  return [...new Set([0, ...added])];
}

/** The output, or the rows after a step. Any cell can be traced. */
export const StepRows = memo(function StepRows({ run, step }: { run: RunSummary; step?: string }) {
  const first = useTrace((state) => (state.run?.id === run.id ? state.trail[0] : undefined));
  const traced = first?.kind === 'cells' && first.cells.step === step ? first.cells : undefined;
  const rows: Rows = step === undefined ? { kind: 'output' } : { kind: 'step', step };
  const count =
    step === undefined ? run.outputRows : (run.ledger.steps.find((each) => each.step === step)?.rows_out ?? 0);
  const input = run.ledger.input_accounting.total_records;
  const isTraced = ({ row, column }: Cell) =>
    !!traced && traced.columns.includes(column.name) && (traced.rows === 'all' || traced.rows.includes(row.id));
  return (
    <RowsFrame
      caption={
        <>
          <span>
            {step === undefined
              ? `${plural(count, 'row')} from ${plural(input, 'record')}`
              : `${plural(count, 'row')} after ${step}`}
          </span>
          {count > 0 && <Hint />}
        </>
      }
      actions={
        <>
          {step === undefined && <TotalMenu run={run} />}
          <DownloadMenu
            run={run.id}
            rows={rows}
            name={[run.mapping, step, run.epoch].filter(Boolean).join('-')}
            what={step ? 'these rows' : 'the output'}
          />
        </>
      }
    >
      <ViewGrid
        key={`${run.mapping} ${step}`}
        label={step === undefined ? 'Output' : `Rows after ${step}`}
        run={run.id}
        rows={rows}
        leading={leadingAfter(run, step)}
        isSelected={isTraced}
        onActivate={(cell, add) => (add ? toggleCell : startTrail)(run, crumbOf(run, step, cell))}
        empty={
          <EmptyState icon={Table2} title="No rows">
            {input > 0
              ? `None of the ${formatCount(input)} records got this far. The Ledger shows where they went.`
              : run.epoch
                ? `No record is in the epoch ${run.epoch}. Choose another above.`
                : 'The source has no records.'}
          </EmptyState>
        }
      />
    </RowsFrame>
  );
});
