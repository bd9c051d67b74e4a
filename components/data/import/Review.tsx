import clsx from 'clsx';
import { CircleAlert, Link2, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Banner } from '@/components/ui/Banner';
import { formatCount, plural } from '@/components/ui/format';
import { Checkbox } from '@/components/ui/Switch';
import type { ReadOptions } from '@/lib/project/schema/binding';
import type { Proposal } from '@/lib/sources/infer/proposal';
import { baseName } from '@/lib/sources/paths';
import { ReadOptionFields } from '../ReadOptionFields';
import type { Data } from '../staging';
import { merged, type Choices } from './choices';
import { EntityReview } from './EntityReview';
import { RelationshipReview } from './RelationshipReview';

interface ReviewProps {
  proposal: Proposal;
  /** Files in no format that can be read. */
  ignored: string[];
  data: Data;
  choices: Choices;
  onChoices(choices: Choices): void;
  /** The read options that the user stated, by source. */
  options: ReadonlyMap<string, ReadOptions>;
  onOptions(options: ReadonlyMap<string, ReadOptions>): void;
}

interface EntryProps {
  name: string;
  current: boolean;
  before: ReactNode;
  after?: ReactNode;
  onOpen(): void;
}

function Entry({ name, current, before, after, onOpen }: EntryProps) {
  return (
    <li
      className={clsx(
        'flex h-8 shrink-0 items-center gap-2 rounded-md pl-2',
        current ? 'bg-accent-soft text-accent font-medium' : 'hover:bg-hover',
      )}
    >
      <span className="grid w-4 place-items-center">{before}</span>
      <button
        type="button"
        aria-current={current || undefined}
        onClick={onOpen}
        className="flex h-full min-w-0 flex-1 items-center gap-1.5 rounded-md pr-2 text-left"
      >
        <span className="mr-auto truncate">{name}</span>{' '}
        <span className="text-faint flex items-center gap-1.5 text-xs font-normal tabular-nums">{after}</span>
      </button>
    </li>
  );
}

/** What needs the user comes first. With nothing of that kind, the relationships show best what was understood. */
function firstShown({ entities, problems, relationships }: Proposal): string {
  const asking = entities.find(({ questions }) => questions.length > 0);
  return (asking ?? problems[0] ?? (relationships.length > 0 ? undefined : entities[0]))?.name ?? '';
}

export function Review({ proposal, ignored, data, choices, onChoices, options, onOptions }: ReviewProps) {
  const [shown, setShown] = useState(() => firstShown(proposal));
  const entity = proposal.entities.find(({ name }) => name === shown);
  const problem = proposal.problems.find(({ name }) => name === shown);
  const stated = options.get(shown) ?? {};
  const setOptions = (next: ReadOptions) => onOptions(new Map(options).set(shown, next));
  return (
    <div className="flex min-h-0 flex-1 gap-4">
      <div className="flex w-52 shrink-0 flex-col gap-2">
        <ul aria-label="Proposals" className="flex min-h-0 flex-1 flex-col overflow-y-auto">
          <Entry
            name="Relationships"
            current={!entity && !problem}
            before={<Link2 className="text-faint" />}
            after={proposal.relationships.length}
            onOpen={() => setShown('')}
          />
          <li aria-hidden className="my-1 border-t" />
          {proposal.entities.map(({ name, records, questions, unreadable }) => {
            const { left, name: chosen = name } = choices.entities.get(name) ?? {};
            const keep = (on: boolean) =>
              onChoices({ ...choices, entities: merged(choices.entities, name, { left: !on }) });
            const after = (
              <>
                {(questions.length > 0 || unreadable > 0) && <TriangleAlert className="text-warn" />}
                {formatCount(records)}
              </>
            );
            return (
              <Entry
                key={name}
                name={chosen}
                current={name === shown}
                before={<Checkbox aria-label={`Import ${chosen}`} checked={!left} onChange={keep} />}
                after={after}
                onOpen={() => setShown(name)}
              />
            );
          })}
          {proposal.problems.map(({ name, physical }) => (
            <Entry
              key={name}
              name={baseName(physical.location)}
              current={name === shown}
              before={<CircleAlert className="text-danger" />}
              onOpen={() => setShown(name)}
            />
          ))}
        </ul>
        {ignored.length > 0 && (
          <p className="text-faint line-clamp-3 px-2 text-xs wrap-anywhere" title={ignored.join('\n')}>
            {plural(ignored.length, 'file')} left out, as no data: {ignored.slice(0, 20).map(baseName).join(', ')}
          </p>
        )}
      </div>
      <div className="min-w-0 flex-1">
        {entity && (
          <EntityReview
            key={shown}
            entity={entity}
            data={data}
            choice={choices.entities.get(shown)}
            onChange={(choice) => onChoices({ ...choices, entities: merged(choices.entities, shown, choice) })}
            options={stated}
            onOptions={setOptions}
          />
        )}
        {problem && (
          <div className="flex flex-col gap-3">
            <Banner tone="danger" className="rounded-md">
              {problem.message}
            </Banner>
            <p className="text-muted">
              It is left out of the import. If it is only saved in an unusual way, say how to read it:
            </p>
            <ReadOptionFields physical={problem.physical} stated={stated} onChange={setOptions} />
          </div>
        )}
        {!entity && !problem && (
          <RelationshipReview links={proposal.relationships} choices={choices} onChange={onChoices} />
        )}
      </div>
    </div>
  );
}
