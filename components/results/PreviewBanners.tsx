import { History, Percent } from 'lucide-react';
import type { RunSummary } from '@/lib/studio/engine/summary';
import { showResults } from '@/lib/studio/panels';
import { previewWhole, retryPreview, SAMPLE_RECORDS, usePreview } from '@/lib/studio/preview';
import { Banner } from '../ui/Banner';
import { Button } from '../ui/Button';
import { formatCount } from '../ui/format';

const SAMPLE_NOTICE = /^This is a sample:/;

/** All that the reader must know before trusting the rows below. */
export function PreviewBanners({ run }: { run: RunSummary }) {
  const { stale, failure, whole } = usePreview();
  const [source] = run.inputs;
  const notices = run.notices.filter((notice) => !SAMPLE_NOTICE.test(notice));
  return (
    <div className="max-h-[45%] shrink-0 overflow-y-auto">
      {failure && (
        <Banner
          tone="danger"
          actions={
            <Button size="sm" onClick={retryPreview}>
              Try again
            </Button>
          }
        >
          <strong className="font-semibold">Stale.</strong> {failure.message}
        </Banner>
      )}
      {stale && !failure && (
        <Banner
          tone="warn"
          icon={History}
          actions={
            <Button size="sm" onClick={() => showResults('problems')}>
              Show the problems
            </Button>
          }
        >
          <strong className="font-semibold">Stale.</strong> This is the last preview that ran. The mapping has a problem
          now.
        </Banner>
      )}
      {run.status !== 'SUCCESS' && !stale && (
        <Banner tone={run.status === 'FAILED' ? 'danger' : 'warn'}>
          <strong className="font-semibold">{run.status === 'FAILED' ? 'Failed' : 'Partial'}.</strong> {run.reason}
          {run.status === 'FAILED' && ' A run would publish no output.'}
        </Banner>
      )}
      {source?.sampledFrom !== undefined && (
        <Banner
          tone="accent"
          icon={Percent}
          actions={
            <Button size="sm" onClick={() => previewWhole(true)}>
              Use all records
            </Button>
          }
        >
          <strong className="font-semibold">Sample:</strong> {formatCount(source.records)} of{' '}
          {formatCount(source.sampledFrom)} {source.entity} records, with lookups whole. Totals and record numbers are
          the sample’s.
        </Banner>
      )}
      {whole && source && source.sampledFrom === undefined && source.records > SAMPLE_RECORDS && (
        <Banner
          actions={
            <Button size="sm" onClick={() => previewWhole(false)}>
              Use a sample
            </Button>
          }
        >
          Each edit runs over all {formatCount(source.records)} {source.entity} records.
        </Banner>
      )}
      {notices.map((notice) => (
        <Banner key={notice}>{notice}</Banner>
      ))}
    </div>
  );
}
