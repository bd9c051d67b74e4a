import { LoaderCircle } from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import { usePreview } from '@/lib/studio/preview';
import { useTrace, type CellsCrumb } from '@/lib/studio/trace';
import type { Recomputed } from '@/lib/trace/compare';
import { SaveAsTest } from '../runs/SaveAsTest';
import { Banner } from '../ui/Banner';
import { plural, shortText } from '../ui/format';
import { Table } from '../ui/Table';
import { ValueText } from '../ui/ValueText';
import { keyText, rowsText } from './crumbs';
import { definitionOf } from './definition';

const CELLS_LISTED = 12;

/** How a column is defined. The text says so only for the preview: a stored run may be of another. */
function useDefinition(root: RunSummary, { run, cells }: CellsCrumb): string | undefined {
  const current = usePreview((state) => state.run?.id === root.id && !state.stale);
  const mapping = withUpstream(root).find(({ id }) => id === run)?.mapping ?? '';
  const document = useCompilation((state) => state.good?.mappings.get(mapping)?.document.value);
  const [column, ...more] = cells.columns;
  return current && document && column !== undefined && !more.length
    ? definitionOf(document, cells.step, column)
    : undefined;
}

/** The one figure that a trace is of: a cell, or the sum of several. */
const figureOf = ({ cells, total }: Recomputed, rows: number) => (rows === 1 && cells.length === 1 ? cells[0] : total);

function Check({ crumb }: { crumb: CellsCrumb }) {
  const { recomputed, trace } = useTrace();
  if (recomputed === null) return <Banner>The source values are not at hand, so it cannot be computed again.</Banner>;
  if (!recomputed || !trace)
    return (
      <Banner icon={LoaderCircle} className="min-h-10 [&>svg]:animate-spin">
        Computing it again from its sources…
      </Banner>
    );
  const figure = figureOf(recomputed, trace.rows);
  const leaves = trace.sources.filter(({ produced, records }) => !produced && records > 0);
  const from = leaves.map(({ entity, records }) => plural(records, `${entity} row`)).join(', ') || 'no source rows';
  const keyOf = (row: number) =>
    crumb.cells.rows === 'all' ? '' : keyText(crumb.keys[crumb.cells.rows.indexOf(row)] ?? []);
  return (
    <>
      <Banner tone={recomputed.matches ? 'ok' : 'danger'} className="min-h-10">
        Recomputed from {from}
        {figure && (
          <>
            : <strong className="font-semibold tabular-nums">{shortText(figure.recomputed)}</strong>
          </>
        )}
        . {recomputed.matches ? 'It matches.' : 'It does not match what the run gave.'}
      </Banner>
      {!figure && crumb.cells.rows !== 'all' && (
        <Table
          label="Traced cells"
          headings={['Cell', '#Value', '#Recomputed']}
          rows={recomputed.cells
            .slice(0, CELLS_LISTED)
            .map((cell) => [
              `${cell.column} ${trace.rows > 1 ? keyOf(cell.row) : ''}`,
              <ValueText value={cell.stored} />,
              <ValueText value={cell.recomputed} />,
            ])}
        />
      )}
    </>
  );
}

export function Headline({ root, crumb }: { root: RunSummary; crumb: CellsCrumb }) {
  const { recomputed, trace, failure } = useTrace();
  const definition = useDefinition(root, crumb);
  const { rows, columns, step } = crumb.cells;
  const figure = recomputed && trace ? figureOf(recomputed, trace.rows) : undefined;
  const value = figure ? figure.stored : crumb.value;
  const several = rows === 'all' || rows.length > 1;
  return (
    <>
      <div className="px-3 pt-2.5 pb-2">
        <SaveAsTest crumb={crumb} />
        <h2 className="text-muted text-xs break-words">
          <span className="text-ink font-medium">
            {several && figure ? `Sum of ${columns[0]}` : columns.join(', ')}
          </span>
          {[rowsText(crumb), step && `after ${step}`].filter(Boolean).map((part) => ` · ${part}`)}
        </h2>
        {value !== undefined && (
          <p className="line-clamp-3 text-xl font-semibold tracking-tight break-words tabular-nums">
            <ValueText value={value} />
          </p>
        )}
        {definition && <p className="text-muted line-clamp-3 font-mono text-xs break-words">= {definition}</p>}
      </div>
      {!failure && <Check crumb={crumb} />}
    </>
  );
}
