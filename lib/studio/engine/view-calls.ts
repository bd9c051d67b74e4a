import { arrayOf, STRING } from '../../expression/types';
import type { PageRequest, Run } from '../../run/result';
import type { DownloadFormat } from '../../sources/download/download';
import type { Dialect } from '../../sql/dialect';
import { item } from '../../sql/tables';
import { fateOf } from '../../trace/fate';
import { invalidView, orphansView, partitionView, type PartitionFilter } from '../../trace/record-views';
import { orderedQuery, readPage, type View } from '../../trace/view';
import { errorCauses, errorsView, outputView, stepView, type ErrorFilter } from '../../trace/views';
import { runOf, type EngineContext } from './context';
import { traceOf, type Cells } from './traces';

/** Names some rows of a run, as plain data. */
export type Rows =
  | { kind: 'output' }
  | { kind: 'step'; step: string; which?: 'out' | 'filtered' }
  | { kind: 'errors'; filter?: ErrorFilter }
  | { kind: 'records'; filter: PartitionFilter }
  | { kind: 'orphans' | 'invalid'; input: number }
  /** One of a trace's sources, or of its steps. */
  | { kind: 'sources' | 'steps'; cells: Cells; index: number }
  /** The output rows that a record reached. */
  | { kind: 'reached'; entity: string; id: number };

async function makeView(run: Run, rows: Rows): Promise<View> {
  switch (rows.kind) {
    case 'output':
      return outputView(run);
    case 'step':
      return stepView(run, rows.step, rows.which);
    case 'errors':
      return errorsView(run, rows.filter);
    case 'records':
      return partitionView(run, rows.filter);
    case 'orphans':
      return orphansView(run, rows.input);
    case 'invalid':
      return invalidView(run, rows.input);
    case 'sources':
    case 'steps':
      return item<{ view: View }>((await traceOf(run, rows.cells))[rows.kind], rows.index).view;
    case 'reached':
      return item(await fateOf(run, { entity: rows.entity, id: rows.id }), 0).outputs;
  }
}

/** A view remembers its count. A trace holds its own views, which go when it does. */
const views = new WeakMap<Run, Map<string, View>>();

async function viewOf(run: Run, rows: Rows): Promise<View> {
  if ('cells' in rows) return makeView(run, rows);
  const known = views.get(run) ?? new Map<string, View>();
  const view = known.get(JSON.stringify(rows)) ?? (await makeView(run, rows));
  views.set(run, known.set(JSON.stringify(rows), view));
  return view;
}

export async function pageOf(context: EngineContext, run: string, rows: Rows, request: PageRequest) {
  return readPage(await viewOf(runOf(context, run), rows), request);
}

function mapAsJson(dialect: Dialect, map: string): string {
  const text = (sql: string): string => `(${dialect.format(`[${sql}]`, arrayOf(STRING))})[2:-2]`;
  const entries = `list_transform(map_entries(${map}), lambda entry: ${text('entry.key')} || ':' || ${text('entry.value')})`;
  return `'{' || array_to_string(${entries}, ',') || '}'`;
}

export async function fileOf(context: EngineContext, run: string, rows: Rows, format: DownloadFormat): Promise<Blob> {
  const { downloadBytes, MEDIA_TYPES } = await import('../../sources/download/download');
  const view = await viewOf(runOf(context, run), rows);
  // An error's context has no fixed fields, so a file holds it as JSON text.
  const open = view.columns.map(({ type }) => type.kind === 'Struct' && type.fields.length === 0);
  const values = view.columns.map((_, at) => (open[at] ? mapAsJson(context.engine.dialect, `c${at}`) : `c${at}`));
  const columns = view.columns.map((column, at) => (open[at] ? { ...column, type: STRING } : column));
  const bytes = await downloadBytes(
    context.engine,
    `SELECT ${values.join(', ')} FROM (${orderedQuery(view)})`,
    columns,
    format,
  );
  return new Blob([bytes as BlobPart], { type: MEDIA_TYPES[format] });
}

export const causesOf = async (context: EngineContext, run: string) => errorCauses(runOf(context, run));
