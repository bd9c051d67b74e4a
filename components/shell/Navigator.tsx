import clsx from 'clsx';
import { ChevronRight, Plus } from 'lucide-react';
import { memo, useState, type KeyboardEvent } from 'react';
import { select, useSelection } from '@/lib/studio/selection';
import { IconButton, LinkButton } from '../ui/Button';
import { Input } from '../ui/Input';
import { HEADING } from '../ui/styles';
import { usePlaces, type Place, type Places } from './places';
import { CREATE, createIn } from './shellCommands';

const FILTER_FROM = 25;
/** A folder on disk can hold thousands of files. */
const FILES_LISTED = 50;
const PROBLEMS = { error: 'has an error', warning: 'has a warning', failing: 'fails' };

interface ItemProps extends Pick<Places, 'view' | 'icon'>, Pick<Place, 'value' | 'problem'> {
  field: Places['key'];
  name: string;
  current: boolean;
}

const Item = memo(function Item({ view, field, icon: Icon, name, value, current, problem }: ItemProps) {
  return (
    <li className="h-6.5 [content-visibility:auto]">
      <button
        type="button"
        data-item
        title={problem ? `${name} ${PROBLEMS[problem]}` : name}
        aria-current={current || undefined}
        onClick={() => select({ view, [field]: value })}
        className={clsx(
          'flex h-6.5 w-full items-center gap-2 rounded-md px-2 text-left -outline-offset-2',
          current ? 'bg-accent-soft text-accent font-medium' : 'text-muted hover:bg-hover hover:text-ink',
        )}
      >
        <Icon className={clsx(!current && 'text-faint')} />
        <span className="mr-auto truncate">{field === 'dataFile' ? name.replace(/^data\/(?=.)/, '') : name}</span>
        {problem && (
          <span
            className={clsx('size-1.5 shrink-0 rounded-full', problem === 'warning' ? 'bg-warn-fill' : 'bg-danger')}
          />
        )}
      </button>
    </li>
  );
});

const Group = memo(function Group({
  places: { title, view, key, icon, items },
  filter,
}: {
  places: Places;
  filter: string;
}) {
  const [open, setOpen] = useState(true);
  const [limit, setLimit] = useState(key === 'dataFile' ? FILES_LISTED : Infinity);
  const current = useSelection((state) => (state.view === view ? state[key] : undefined));
  const found = [...items].filter(([name]) => name.toLowerCase().includes(filter.toLowerCase()));
  return (
    <div className="pb-2">
      <div className="flex h-7 items-center">
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className={clsx(HEADING, 'hover:text-ink flex h-6 flex-1 items-center gap-1 rounded-md px-2')}
        >
          {title}
          <ChevronRight className={clsx('size-3 transition-transform', open && 'rotate-90')} />
        </button>
        <IconButton icon={Plus} size="sm" label={CREATE[view]} onClick={() => createIn(view)} />
      </div>
      {open && (
        <ul aria-label={title}>
          {found.slice(0, limit).map(([name, { value, files = [value], problem }]) => (
            <Item
              key={name}
              view={view}
              field={key}
              icon={icon}
              name={name}
              value={value}
              current={current !== undefined && files.includes(current)}
              problem={problem}
            />
          ))}
          {!found.length && <li className="text-faint px-2 py-0.5 text-xs">{items.size ? 'No match' : 'None yet'}</li>}
          {found.length > limit && (
            <li className="px-2 py-0.5 text-xs">
              <LinkButton onClick={() => setLimit(Infinity)}>Show {found.length - limit} more</LinkButton>
            </li>
          )}
        </ul>
      )}
    </div>
  );
});

function moveFocus(event: KeyboardEvent<HTMLElement>) {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[data-item]')];
  items[items.findIndex((item) => item === event.target) + by]?.focus();
  event.preventDefault();
}

export function Navigator() {
  const places = usePlaces();
  const [filter, setFilter] = useState('');
  const many = places.reduce((sum, { items }) => sum + items.size, 0) >= FILTER_FROM;
  return (
    <nav aria-label="Project" onKeyDown={moveFocus} className="bg-surface flex h-full flex-col">
      {(many || filter) && (
        <Input
          aria-label="Filter the project"
          placeholder="Filter…"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
          className="m-1.5 mb-0 shrink-0"
        />
      )}
      <div className="min-h-0 flex-1 overflow-y-auto p-1.5">
        {places.map((each) => (
          <Group key={each.key} places={each} filter={filter} />
        ))}
      </div>
    </nav>
  );
}
