import { FlaskConical } from 'lucide-react';
import { useState } from 'react';
import { usePreview } from '@/lib/studio/preview';
import type { CellsCrumb } from '@/lib/studio/trace';
import { Button } from '../ui/Button';

/** Offered for output rows of the preview, which alone is known to be of the project's present text. */
export function SaveAsTest({ crumb: { run, cells, keys } }: { crumb: CellsCrumb }) {
  const current = usePreview((state) => state.run?.id === run && !state.stale);
  const [busy, setBusy] = useState(false);
  if (!current || cells.step !== undefined) return null;
  async function save(): Promise<void> {
    setBusy(true);
    const { saveAsTest } = await import('@/lib/studio/runs/new-test');
    await saveAsTest(run, cells.rows, keys[0]?.map(([, value]) => String(value)).join(' ') || undefined);
    setBusy(false);
  }
  return (
    <Button
      size="sm"
      variant="ghost"
      icon={FlaskConical}
      busy={busy}
      className="float-right -mt-1 -mr-1.5"
      onClick={save}
    >
      Save as test
    </Button>
  );
}
