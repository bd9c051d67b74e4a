import { Copy } from 'lucide-react';
import { useCallback, useState } from 'react';
import type { Plan } from '@/lib/compiler/plan';
import { callEngine } from '@/lib/studio/engine/client';
import type { DialectName } from '@/lib/studio/engine/plan-calls';
import { notify, notifyFailure } from '@/lib/studio/notifications';
import { usePreview } from '@/lib/studio/preview';
import { Button } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { Segmented } from '../ui/Tabs';
import { RowsFrame } from './RowsFrame';
import { useEngineAnswer } from './useEngineAnswer';

const DIALECTS = [
  { value: 'duckdb', label: 'DuckDB' },
  { value: 'spark', label: 'Spark' },
] as const;

/** Comments, texts and words in capitals, which is how the generator writes keywords. */
const TOKEN = /(--.*|'(?:[^']|'')*'|\b[A-Z][A-Z_]+\b)/;
const colourOf = (token: string) =>
  token.startsWith('--') ? 'text-faint' : token.startsWith("'") ? 'text-ok' : 'text-accent';

async function copy(text: string) {
  await navigator.clipboard.writeText(text);
  notify({ tone: 'success', title: 'The SQL is copied.' });
}

export function SqlView({ plan }: { plan: Plan }) {
  const [dialect, setDialect] = useState<DialectName>('duckdb');
  const epoch = usePreview((state) => state.epoch);
  const { answer: sql = '', failure } = useEngineAnswer(
    useCallback((signal) => callEngine('sqlText', [plan, dialect, epoch], { signal }), [plan, dialect, epoch]),
  );
  return (
    <RowsFrame
      caption={<Segmented<DialectName> label="Dialect" value={dialect} onChange={setDialect} options={DIALECTS} />}
      actions={
        <Button
          size="sm"
          variant="ghost"
          icon={Copy}
          disabled={!sql}
          onClick={() => copy(sql).catch((why) => notifyFailure('Could not copy', why))}
        >
          Copy
        </Button>
      }
    >
      {failure ? (
        <EmptyState title="There is no SQL to show">{failure}</EmptyState>
      ) : (
        <pre
          role="region"
          aria-label="SQL"
          tabIndex={0}
          className="h-full overflow-auto p-3 font-mono text-xs leading-5 whitespace-pre-wrap [font-variant-ligatures:none]"
        >
          {sql.split(TOKEN).map((token, at) =>
            at % 2 ? (
              <span key={at} className={colourOf(token)}>
                {token}
              </span>
            ) : (
              token
            ),
          )}
        </pre>
      )}
    </RowsFrame>
  );
}
