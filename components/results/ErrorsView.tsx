import { CircleCheck } from 'lucide-react';
import { useCallback } from 'react';
import { callEngine } from '@/lib/studio/engine/client';
import type { RunSummary } from '@/lib/studio/engine/summary';
import type { ErrorCause } from '@/lib/trace/views';
import { EmptyState } from '../ui/EmptyState';
import { plural } from '../ui/format';
import { Reasons } from './Reasons';
import { Records } from './Records';
import { showRule } from './rules';
import { useEngineAnswer } from './useEngineAnswer';
import { useStepChoice } from './useStepChoice';

const filterOf = ({ step, code, path, expected }: ErrorCause) => ({ step, code, path, expected });
const idOf = (cause: ErrorCause): string => JSON.stringify(filterOf(cause));

/** The key, the code, what was found and what was expected say most. */
const LEADING = [0, 2, 5, 4];

export function ErrorsView({ run }: { run: RunSummary }) {
  const { answer: causes = [], failure } = useEngineAnswer(
    useCallback((signal) => callEngine('causesOf', [run.id], { signal }), [run.id]),
  );
  const [choice, chainStep, choose] = useStepChoice();
  const total = run.ledger.output_accounting.error_records;
  if (!total) {
    return (
      <EmptyState icon={CircleCheck} title="No errors">
        Every record could be read, found what it looked up, and met every rule.
      </EmptyState>
    );
  }
  if (failure) return <EmptyState title="The errors could not be read">{failure}</EmptyState>;
  const picked = causes.find((cause) => idOf(cause) === choice);
  const atStep = causes.filter(({ step }) => step === chainStep);
  const shown = picked ? [picked] : atStep;
  const count = shown.length ? shown.reduce((sum, { errors }) => sum + errors, 0) : total;
  const reasons = causes.map((cause) => ({
    id: idOf(cause),
    title: cause.code,
    detail: `${cause.path}: ${cause.expected}`,
    count: cause.errors,
    onRule: () => showRule('mapping' in cause.rule ? { mapping: run.mapping, at: cause.rule.mapping } : cause.rule),
  }));
  return (
    <div className="flex h-full">
      <Reasons
        label="Causes"
        reasons={[{ id: 'all', title: 'All causes', count: total }, ...reasons]}
        picked={shown.length > 1 ? '' : shown[0] ? idOf(shown[0]) : 'all'}
        onPick={choose}
      />
      <Records
        run={run}
        label="Errors"
        rows={{ kind: 'errors', filter: picked ? filterOf(picked) : { step: atStep[0]?.step } }}
        leading={LEADING}
        caption={`${plural(count, 'error')}${shown[0] ? ` at ${shown[0].step}` : ''}. Click one to see its raw record.`}
      />
    </div>
  );
}
