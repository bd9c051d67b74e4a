import { callEngine } from '@/lib/studio/engine/client';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import type { SourceSummary } from '@/lib/studio/engine/trace-calls';
import { notifyFailure } from '@/lib/studio/notifications';
import { useTrace, walkOn, type CellsCrumb } from '@/lib/studio/trace';
import type { Cell } from '../ui/DataGrid';
import { keyIn } from './crumbs';
import { TraceGrid } from './TraceGrid';

/** Goes on from a record that a mapping made, to the cells of that mapping's output. */
async function walkUpstream(root: RunSummary, source: SourceSummary, cell: Cell): Promise<void> {
  const { trail } = useTrace.getState();
  const { run, row } = await callEngine('originOf', [source.run, source.input, cell.row.id]);
  const plan = withUpstream(root).find(({ id }) => id === run)?.plan;
  if (!plan || trail !== useTrace.getState().trail) return;
  const key = plan.key.flatMap((index) => plan.columns[index]?.name ?? []);
  const clicked = plan.columns.some(({ name }) => name === cell.column.name) && !key.includes(cell.column.name);
  const measures = source.attributes.filter((name) => !key.includes(name));
  const columns = clicked ? [cell.column.name] : measures.length ? measures : source.attributes;
  walkOn({ kind: 'cells', run, cells: { rows: [row], columns }, keys: [keyIn(cell, key)] });
}

interface SourcesProps {
  root: RunSummary;
  crumb: CellsCrumb;
  sources: SourceSummary[];
}

/** The records behind some cells, entity by entity. */
export function Sources({ root, crumb, sources }: SourcesProps) {
  return sources.map((source, index) => {
    const { entity, records, produced, contribution, attributeColumns, attributes } = source;
    // What the number is made of comes right after the key, because the panel is narrow.
    const place = produced ? [] : [1, 2];
    const own = contribution === undefined ? [0] : [0, contribution];
    // A lone attribute mostly says the same as its contribution.
    const repeats = contribution !== undefined && attributeColumns.length === 1;
    const leading = repeats ? [...own, ...place, ...attributeColumns] : [...own, ...attributeColumns, ...place];
    const follow = (cell: Cell) =>
      produced
        ? walkUpstream(root, source, cell).catch((error: unknown) => notifyFailure('Could not trace that row', error))
        : walkOn({ kind: 'fate', entity, id: cell.row.id, key: String(cell.row.values[0]) });
    return (
      <TraceGrid
        key={index}
        title={entity}
        label={`${entity} source rows`}
        count={records}
        most={index === 0 ? 10 : 5}
        hint={produced ? 'Click one to walk back' : 'Click one for its fate'}
        run={crumb.run}
        rows={{ kind: 'sources', cells: crumb.cells, index }}
        leading={leading}
        firstPage={source.firstPage}
        cellClassName={({ column }) =>
          (column.name === 'contribution' || attributes.includes(column.name)) && 'text-trace font-medium'
        }
        onActivate={follow}
      />
    );
  });
}
