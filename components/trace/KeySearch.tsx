import clsx from 'clsx';
import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useCallback, useState } from 'react';
import { callEngine } from '@/lib/studio/engine/client';
import type { RunSummary } from '@/lib/studio/engine/summary';
import { startTrail } from '@/lib/studio/trace';
import { useEngineAnswer } from '../results/useEngineAnswer';
import { FLOATING, OPTION } from '../ui/styles';

/** Finds any record that a run read by its key, and shows its fate. */
export function KeySearch({ run }: { run: RunSummary }) {
  const [text, setText] = useState('');
  const typed = text.trim();
  const ask = useCallback(
    async (signal: AbortSignal) => (typed ? callEngine('findKeys', [run.id, typed], { signal }) : []),
    [run.id, typed],
  );
  const { answer: found = [], failure, fresh } = useEngineAnswer(ask);
  const open = ({ entity, id, key }: (typeof found)[number]) => {
    setText('');
    startTrail(run, { kind: 'fate', entity, id, key });
  };
  return (
    <Command
      shouldFilter={false}
      label="Find a record by its key"
      className="relative min-w-0 flex-1"
      onKeyDown={(event) => {
        if (event.key === 'Escape') setText('');
        if (event.key !== 'Enter' || fresh) return;
        // The list is still that of a shorter text, so its first entry may be another record.
        event.preventDefault();
        ask(new AbortController().signal).then(
          ([first]) => first && open(first),
          () => undefined,
        );
      }}
    >
      <div className="flex items-center gap-2">
        <Search className="text-faint" />
        <Command.Input
          value={text}
          onValueChange={setText}
          placeholder="Find a record by its key…"
          className="placeholder:text-faint h-8 min-w-0 flex-1 outline-none"
        />
      </div>
      <Command.List hidden={!typed} className={clsx(FLOATING, 'absolute inset-x-0 top-9 max-h-72 overflow-y-auto p-1')}>
        <Command.Empty className="text-faint px-2 py-1">
          {fresh ? (failure ?? 'No record of this run has such a key.') : 'Searching…'}
        </Command.Empty>
        {found.map((record) => (
          <Command.Item
            key={`${record.entity} ${record.id}`}
            value={`${record.entity} ${record.id}`}
            onSelect={() => open(record)}
            className={OPTION}
          >
            <span className="mr-auto truncate">{record.key}</span>
            <span className="text-faint text-xs">{record.entity}</span>
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}
