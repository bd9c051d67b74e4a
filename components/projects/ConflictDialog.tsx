import clsx from 'clsx';
import { structuredPatch } from 'diff';
import { useMemo } from 'react';
import { useProject } from '@/lib/studio/project';
import { heldAt, type Held } from '@/lib/studio/storage/home';
import { resolveConflict } from '@/lib/studio/storage/session';
import type { Conflict } from '@/lib/studio/storage/sync';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { formatBytes, plural } from '../ui/format';

const MOST_CHANGED_LINES = 1000;
const TONES: Record<string, string> = { '-': 'bg-warn-soft', '+': 'bg-accent-soft' };

function describe(held: Held): string {
  if (held === undefined) return 'deleted';
  return typeof held === 'string' ? plural(held.trimEnd().split('\n').length, 'line') : formatBytes(held.size);
}

function Difference({ theirs, mine, there }: { theirs: string; mine: string; there: string }) {
  const patch = useMemo(
    () => structuredPatch('', '', theirs, mine, '', '', { context: 2, maxEditLength: MOST_CHANGED_LINES }),
    [theirs, mine],
  );
  if (!patch) return <p className="text-muted">The two differ in too many lines to show.</p>;
  const owners: Record<string, string> = { '-': there, '+': 'mine' };
  return (
    <div
      role="group"
      aria-label="The difference"
      tabIndex={0}
      className="max-h-[50dvh] overflow-auto rounded-md border"
    >
      {patch.hunks.map(({ oldStart, lines }) => (
        <div key={oldStart} className="w-max min-w-full border-t py-1 first:border-t-0">
          {lines
            .filter((line) => !line.startsWith('\\'))
            .map((line, at) => (
              <div key={at} className={clsx('flex pr-3 text-xs leading-5', TONES[line.charAt(0)])}>
                <span className="text-muted w-18 shrink-0 pl-2 select-none">{owners[line.charAt(0)]}</span>
                <span className="font-mono whitespace-pre">{line.slice(1) || ' '}</span>
              </div>
            ))}
        </div>
      ))}
    </div>
  );
}

interface ConflictDialogProps {
  conflict: Conflict;
  /** How many more conflicts wait behind this one. */
  others: number;
  onDisk: boolean;
  onClose(): void;
}

export function ConflictDialog({ conflict, others, onDisk, onClose }: ConflictDialogProps) {
  const mine = useProject((state) => heldAt(state, conflict));
  const { path, theirs } = conflict;
  const where = onDisk ? 'on disk' : 'in another tab';
  return (
    <Dialog
      title={`${path} was changed here and ${where}`}
      description={`Mine: ${describe(mine)}. The version ${where}: ${describe(theirs)}. Neither is overwritten until you choose.`}
      size="lg"
      onClose={onClose}
      footer={
        <>
          {/* It opens while the user types, so the first thing to take the focus must decide nothing. */}
          <span tabIndex={0} className="text-faint mr-auto text-xs outline-none">
            {others > 0
              ? `${plural(others, 'more conflict')} after this one`
              : 'If you take the other version, Undo brings yours back.'}
          </span>
          <Button onClick={onClose}>Decide later</Button>
          <Button onClick={() => void resolveConflict(conflict, 'theirs')}>Take the version {where}</Button>
          <Button variant="primary" onClick={() => void resolveConflict(conflict, 'mine')}>
            Keep mine
          </Button>
        </>
      }
    >
      {typeof theirs !== 'object' && typeof mine !== 'object' && (
        <Difference theirs={theirs ?? ''} mine={mine ?? ''} there={onDisk ? 'on disk' : 'other tab'} />
      )}
    </Dialog>
  );
}
