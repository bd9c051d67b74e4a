import clsx from 'clsx';
import { Check, CircleCheck, CircleX, LoaderCircle, Trash2 } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Outcome } from '@/lib/evidence/tests/runner';
import type { Located, Project } from '@/lib/project/documents';
import { removeDocument } from '@/lib/project/edit/documents';
import { applyEdit } from '@/lib/studio/changes';
import { notify } from '@/lib/studio/notifications';
import { edit, undo, useProject } from '@/lib/studio/project';
import type { KnownResult } from '@/lib/studio/runs/test-results';
import { select } from '@/lib/studio/selection';
import { Banner } from '../../ui/Banner';
import { Button, IconButton } from '../../ui/Button';
import { plural } from '../../ui/format';
import { ComparisonTable } from './ComparisonTable';

interface TestItemProps {
  project: Project;
  test: Located<'test'>;
  result?: KnownResult;
  open: boolean;
}

function Details({ project, test: { file, index, value }, result }: TestItemProps) {
  const current = useProject((state) => state.files === project.files);
  const given = Object.entries(value.given).map(([entity, rows]) => plural(rows.length, `${entity} row`));
  function accept(actual: Outcome): void {
    const changes = (result?.comparisons ?? []).map(({ what }) => ({
      kind: 'set' as const,
      at: { file, document: index, path: ['expect', what] },
      value: actual[what],
    }));
    applyEdit(changes, { label: `Accept the result of ${value.name}` });
  }
  function remove(): void {
    edit(removeDocument(project.files, file, index), { label: `Delete the test ${value.name}` });
    notify({ title: `Deleted the test ${value.name}`, action: { label: 'Undo', run: undo } });
  }
  const actual = result?.passed ? undefined : result?.actual;
  return (
    <div className="space-y-3 pt-2 pr-3 pb-4 pl-8.5">
      <div className="text-muted flex items-center gap-1.5 text-xs">
        <p className="mr-auto">
          {value.description} Given {given.join(', ') || 'no rows'}
          {value.epoch && `, in ${value.epoch}`}.
        </p>
        {actual && (
          <Button
            size="sm"
            icon={Check}
            disabled={!current || result?.files !== project.files}
            onClick={() => accept(actual)}
          >
            Expect this result
          </Button>
        )}
        <IconButton icon={Trash2} size="sm" label="Delete the test" disabled={!current} onClick={remove} />
      </div>
      {result?.problem && (
        <Banner tone="danger" className="rounded-md whitespace-pre-wrap">
          {result.problem}
        </Banner>
      )}
      {result?.comparisons.map((comparison) => (
        <ComparisonTable key={comparison.what} {...comparison} />
      ))}
    </div>
  );
}

export function TestItem(props: TestItemProps) {
  const { test, result, open } = props;
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => void (open && item.current?.scrollIntoView({ block: 'nearest' })), [open]);
  return (
    <li ref={item} className="border-b">
      <button
        type="button"
        aria-expanded={open}
        onClick={() => select({ test: test.value.name })}
        className={clsx(
          'hover:bg-hover flex h-8 w-full items-center gap-2 px-3 text-left -outline-offset-2',
          open && 'bg-subtle',
        )}
      >
        {!result && <LoaderCircle role="img" aria-label="Running" className="text-faint animate-spin" />}
        {result?.passed === true && <CircleCheck role="img" aria-label="Passed" className="text-ok" />}
        {result?.passed === false && <CircleX role="img" aria-label="Failed" className="text-danger" />}
        <span className="mr-auto truncate font-medium">{test.value.name}</span>
        <span className="text-muted truncate text-xs">{test.value.mapping}</span>
      </button>
      {open && <Details {...props} />}
    </li>
  );
}
