import type { RunSummary } from '@/lib/studio/engine/summary';
import type { CellsCrumb, Crumb, Key } from '@/lib/studio/trace';
import type { Cell } from '../ui/DataGrid';
import { plural, valueText } from '../ui/format';

/** The names of the fields that tell a step's rows apart, as far as the plan says. */
function keyNames({ plan }: RunSummary, step: string | undefined): string[] {
  if (step === undefined) return plan.key.flatMap((index) => plan.columns[index]?.name ?? []);
  const { stage = 0, fields = [] } = plan.steps.find(({ name }) => name === step) ?? {};
  const group = plan.stages.slice(0, stage).findLast(({ boundary }) => boundary?.kind === 'group')?.boundary;
  const slots =
    group?.kind === 'group'
      ? group.fields.filter(({ key }) => key).map(({ slot }) => slot)
      : (plan.inputs[0]?.entity.key ?? []).map((index) => plan.records[0]?.attributes[index]);
  return fields.filter(({ slot }) => slots.includes(slot)).map(({ name }) => name);
}

export const keyIn = ({ row, columns }: Cell, names: string[]): Key =>
  names.map((name) => [name, row.values[columns.findLastIndex((column) => column.name === name)] ?? null]);

/** The crumb for a cell of a run's output, or of the rows after one of its steps. */
export function crumbOf(run: RunSummary, from: string | undefined, cell: Cell): CellsCrumb {
  const step = from === run.plan.steps.at(-1)?.name ? undefined : from;
  const cells = { step, rows: [cell.row.id], columns: [cell.column.name] };
  return { kind: 'cells', run: run.id, cells, keys: [keyIn(cell, keyNames(run, step))], value: cell.value };
}

export const keyText = (key: Key): string => key.map(([, value]) => valueText(value)).join(' · ');

/** Which rows a crumb is of, in a few words. */
export function rowsText({ cells, keys }: CellsCrumb): string {
  if (cells.rows === 'all') return 'all rows';
  return cells.rows.length > 1 ? plural(cells.rows.length, 'row') : keyText(keys[0] ?? []);
}

export function crumbText(crumb: Crumb): string {
  if (crumb.kind === 'fate') return `${crumb.entity} ${crumb.key}`;
  return [crumb.cells.columns.join(', '), rowsText(crumb)].filter(Boolean).join(' of ');
}
