import { Search, WandSparkles } from 'lucide-react';
import { useMemo, useState, type PointerEvent } from 'react';
import { Badge } from '@/components/ui/Badge';
import { Button } from '@/components/ui/Button';
import { useSelection } from '@/lib/studio/selection';
import { performOnTable } from '../actions';
import { DragArea } from '../DragArea';
import { fillTarget } from '../gestures/fill';
import type { Subject } from '../gestures/subject';
import { tableOf, unfilled } from '../gestures/table';
import { usePickedItem } from '../state';
import { addField, dropOnColumns, innermost } from './dragging';
import { FieldTree } from './FieldTree';
import { Lines } from './Lines';
import { linksOf } from './links';
import { foundRows, treeRows } from './tree';
import { Zones } from './Zones';

const PANE = 'bg-surface shadow-card flex min-h-0 min-w-0 flex-col overflow-hidden rounded-lg border';
const TOP = 'flex h-8 shrink-0 items-center gap-1.5 border-b pr-1 pl-2.5';

/** The fields on the left, the columns of the output or of the selected AGGREGATE on the right, and lines between. */
export function ColumnEditor({ subject }: { subject: Subject }) {
  const step = useSelection((state) => state.step);
  const table = useMemo(() => tableOf(subject, step), [subject, step]);
  const picked = usePickedItem(table.mapping.document, table.columnsAt);
  const [search, setSearch] = useState('');
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [hovered, setHovered] = useState<{ row?: string; column?: string }>({});
  const rows = useMemo(
    () => (search.trim() ? foundRows(table.model, table.scope, search) : treeRows(table.model, table.scope, toggled)),
    [table, search, toggled],
  );
  const links = useMemo(() => linksOf(table, rows), [table, rows]);
  const own = table.mapping.steps[table.index + 1];
  const title = own?.type === 'OUTPUT' ? table.mapping.document.value.target.entity : own?.name;

  function onPointerOver({ target }: PointerEvent) {
    const { row, column } =
      (target instanceof Element && target.closest<HTMLElement>('[data-row], [data-column]')?.dataset) || {};
    if (row !== hovered.row || column !== hovered.column) setHovered({ row, column });
  }

  function addFirstFound() {
    const [first] = rows;
    if (!search.trim() || first?.kind !== 'field') return;
    addField(table, first.field.path);
    setSearch('');
  }

  return (
    <DragArea
      collisionDetection={innermost}
      autoScroll={{ threshold: { x: 0, y: 0.08 } }}
      onDragEnd={(event) => dropOnColumns(table, event)}
    >
      <div
        role="group"
        aria-label={`Columns of ${title}`}
        onPointerOver={onPointerOver}
        onPointerLeave={() => setHovered({})}
        className="grid min-h-0 flex-1 grid-cols-[minmax(8rem,17rem)_minmax(2rem,14%)_minmax(50%,34rem)] grid-rows-[minmax(0,1fr)] justify-center p-2"
      >
        <div className={PANE}>
          <label className={`${TOP} focus-within:border-accent`}>
            <Search className="text-faint" />
            <input
              aria-label="Find a field"
              placeholder="Find a field…"
              spellCheck={false}
              value={search}
              onChange={(event) => setSearch(event.target.value)}
              onKeyDown={({ key }) => (key === 'Enter' ? addFirstFound() : key === 'Escape' && setSearch(''))}
              className="placeholder:text-faint min-w-0 flex-1 outline-none"
            />
          </label>
          <div data-list className="min-h-0 flex-1 overflow-y-auto">
            <FieldTree
              table={table}
              rows={rows}
              used={new Set(links.map(({ from }) => from))}
              onToggle={(id, open) => setToggled(new Map(toggled).set(id, open))}
            />
          </div>
        </div>
        <Lines
          links={links}
          isStrong={({ from, column }) =>
            column === picked || String(column) === hovered.column || from === hovered.row
          }
        />
        <div className={PANE}>
          <div className={TOP}>
            <span className="truncate font-semibold">{title}</span>
            {own?.level && <Badge>{own.level}</Badge>}
            {unfilled(table).length > 0 && (
              <Button
                size="sm"
                variant="primary"
                icon={WandSparkles}
                className="ml-auto"
                onClick={() => performOnTable('Fill by name', table, fillTarget)}
              >
                Fill by name
              </Button>
            )}
          </div>
          <div data-list className="flex min-h-0 flex-1 flex-col overflow-y-auto">
            <Zones table={table} picked={picked} />
          </div>
        </div>
      </div>
    </DragArea>
  );
}
