import { LoaderCircle } from 'lucide-react';
import { useEffect, useState } from 'react';
import { cancelPreview, usePreview } from '@/lib/studio/preview';
import { Button } from '../ui/Button';
import { formatDuration } from '../ui/format';
import { ProgressBar } from '../ui/ProgressBar';
import { useProgress } from './NoPreview';

/** Most previews end sooner, and anything that moved at each keystroke would only distract. */
const SLOW_MS = 400;

function Busy() {
  const { label, fraction } = useProgress();
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!slow) return <LoaderCircle />;
  return (
    <>
      <span className="truncate">{label}…</span>
      <ProgressBar label={label} fraction={fraction} className="w-24 shrink-0" />
      <Button size="sm" variant="ghost" onClick={cancelPreview}>
        Cancel
      </Button>
    </>
  );
}

/** The preview's progress or its outcome, for the status bar. */
export function PreviewStatus() {
  const { run, busy, stale } = usePreview();
  if (!run) return null;
  const balanced = run.ledger.verification.accounting_balanced ? 'ledger balanced' : 'ledger not balanced';
  return (
    <div
      role="status"
      aria-label="Preview"
      aria-busy={busy}
      className="flex min-w-0 items-center gap-2 px-2 tabular-nums"
    >
      {busy ? (
        <Busy />
      ) : stale ? (
        'The preview is stale'
      ) : (
        `${run.mapping} ran in ${formatDuration(run.durationMs)}, ${balanced}`
      )}
    </div>
  );
}
