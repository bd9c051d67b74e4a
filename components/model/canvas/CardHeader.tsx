import clsx from 'clsx';
import { Ellipsis, FileSpreadsheet, Focus, Link2, PenLine, Sigma, SquarePen, Trash2, Workflow } from 'lucide-react';
import { IconButton } from '@/components/ui/Button';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/Menu';
import { select } from '@/lib/studio/selection';
import { CARD } from '../diagram/geometry';
import type { EntityCard } from '../diagram/types';
import { createMapping, declareEntity } from '../edits/create';
import { nameProblem, renameSubject } from '../edits/rename';
import { InlineName } from './InlineName';
import { Island } from './Island';
import { ProblemMark } from './ProblemMark';
import { askToDelete, focusOn, startRelating, startTyping, stopTyping, useCanvas } from './state';

function CardMenu({ card: { id, name, at, origin } }: { card: EntityCard }) {
  return (
    <Menu trigger={<IconButton icon={Ellipsis} size="sm" label={`Actions for ${name}`} />}>
      <MenuItem icon={Workflow} onSelect={() => createMapping(name)}>
        New mapping from this entity
      </MenuItem>
      <MenuItem icon={Focus} shortcut="f" onSelect={() => focusOn(id)}>
        Focus on its neighbours
      </MenuItem>
      {origin?.kind === 'file' && (
        <MenuItem icon={FileSpreadsheet} onSelect={() => select({ view: 'data', entity: name, dataFile: undefined })}>
          Show its records
        </MenuItem>
      )}
      <MenuSeparator />
      {at ? (
        <>
          <MenuItem icon={Link2} shortcut="r" onSelect={() => startRelating({ from: name })}>
            Add relationship…
          </MenuItem>
          <MenuItem icon={PenLine} shortcut="F2" onSelect={() => startTyping({ kind: 'rename', entity: name })}>
            Rename
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={() => askToDelete({ kind: 'entity', name })}>
            Delete…
          </MenuItem>
        </>
      ) : (
        <MenuItem icon={SquarePen} onSelect={() => declareEntity(name)}>
          Declare as a contract
        </MenuItem>
      )}
    </Menu>
  );
}

function Origin({ card: { at, origin } }: { card: EntityCard }) {
  if (!origin) return <span className="truncate italic">no data yet</span>;
  const Icon = origin.kind === 'file' ? FileSpreadsheet : Sigma;
  return (
    <>
      <Icon className="size-3" />
      <span className="truncate">{at ? origin.label : 'inferred from its mapping'}</span>
    </>
  );
}

export function CardHeader({ card }: { card: EntityCard }) {
  const { name } = card;
  const subject = { kind: 'entity', name } as const;
  const renaming = useCanvas(
    ({ typing }) => typing?.kind === 'rename' && typing.entity === name && typing.attribute === undefined,
  );
  return (
    <div
      style={{ height: CARD.header }}
      onDoubleClick={() => card.at && startTyping({ kind: 'rename', entity: name })}
      className={clsx(
        'flex flex-col justify-center rounded-t-lg border-b pr-1 pl-2.5',
        card.origin?.kind === 'mapping' ? 'bg-accent-soft' : 'bg-subtle',
      )}
    >
      <div className="flex h-6 items-center gap-1 font-semibold">
        {renaming ? (
          <InlineName
            label={`New name of ${name}`}
            initial={name}
            check={(next) => nameProblem(subject, next)}
            onCommit={(next) => renameSubject(subject, next)}
            onClose={stopTyping}
          />
        ) : (
          <>
            <span className="mr-auto truncate" title={name}>
              {name}
            </span>
            <ProblemMark problems={card.problems} of={name} />
            <Island>
              <CardMenu card={card} />
            </Island>
          </>
        )}
      </div>
      <div className="text-faint text-2xs flex items-center gap-1 pr-1.5">
        <Origin card={card} />
        <span className="ml-auto max-w-24 shrink-0 truncate pl-1 font-medium tracking-wide" title="Grain">
          {card.level}
        </span>
      </div>
    </div>
  );
}
