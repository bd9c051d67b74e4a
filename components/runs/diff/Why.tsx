import { useCallback, useState } from 'react';
import { MOVES, type Cause } from '@/lib/evidence/diff/explanation';
import { callEngine } from '@/lib/studio/engine/client';
import { useEngineAnswer } from '../../results/useEngineAnswer';
import { Badge } from '../../ui/Badge';
import { Banner } from '../../ui/Banner';
import { Button } from '../../ui/Button';
import { formatCount, shortText } from '../../ui/format';
import { ProgressBar } from '../../ui/ProgressBar';
import { Table } from '../../ui/Table';
import { ValueText } from '../../ui/ValueText';
import { FromTo, type Picked } from './DiffGrid';
import { signed, Waterfall } from './Waterfall';

const FIRST_LISTED = 12;
const TONES = { entered: 'ok', left: 'danger', changed: 'warn' } as const;

const rowOf = ({ entity, key, change, contribution, why, edits }: Cause, splits: boolean) => [
  <span className="whitespace-nowrap">
    <span className="text-muted">{entity}</span> {key}
  </span>,
  <Badge tone={TONES[change]}>{change}</Badge>,
  ...(splits ? [contribution === null ? '' : signed(contribution)] : []),
  <>
    {why}
    {edits.map((edit) => (
      <div key={edit.attribute} className="font-medium">
        <span className="text-muted font-normal">{edit.attribute}: </span>
        <FromTo before={edit.before} after={edit.after} />
      </div>
    ))}
  </>,
];

/** The source rows that make a cell differ. */
export function Why({ picked: { pair, column, row } }: { picked: Picked }) {
  const [limit, setLimit] = useState(FIRST_LISTED);
  const ask = useCallback(
    (signal: AbortSignal) => callEngine('explainChange', [pair, column, limit], { signal }),
    [pair, column, limit],
  );
  const { answer, failure, fresh } = useEngineAnswer(ask);
  const [before, after] = [row.before?.[column] ?? null, row.after?.[column] ?? null];
  const splits = !!answer && answer.difference !== null;
  const total = MOVES.reduce((sum, move) => sum + (answer?.totals[move].records ?? 0), 0);
  return (
    <>
      <div className="flex flex-wrap items-baseline gap-x-3 px-3 pt-2.5 pb-1">
        <h3 className="text-muted text-xs">
          <span className="text-ink font-medium">{column}</span>
          {Object.values(row.key).map((value) => ` · ${shortText(value)}`)}
        </h3>
        <p className="text-base font-semibold tabular-nums">
          {row.change === 'changed' ? (
            <FromTo before={before} after={after} />
          ) : (
            <ValueText value={row.after ? after : before} />
          )}
        </p>
        {splits && <Badge tone="accent">{signed(answer.difference)}</Badge>}
      </div>
      {failure && <Banner tone="danger">{failure}</Banner>}
      {!failure && !answer && <ProgressBar label="Explaining" className="m-3" />}
      {answer?.notices.map((notice) => (
        <Banner key={notice} tone="warn">
          {notice}
        </Banner>
      ))}
      {answer && total === 0 && <Banner>No source row behind this cell entered, left or changed.</Banner>}
      {answer && total > 0 && (
        <>
          {splits && <Waterfall explanation={answer} />}
          <Table
            label="Source rows that differ"
            headings={['Source row', 'Change', ...(splits ? ['#Adds'] : []), 'Why']}
            rows={answer.records.map((each) => rowOf(each, splits))}
          />
          {total > answer.records.length && (
            <Button size="sm" className="m-3" busy={!fresh} onClick={() => setLimit(3 * limit)}>
              Show more of the {formatCount(total)}
            </Button>
          )}
        </>
      )}
    </>
  );
}
