import { STATUS_WORDS } from '@/lib/evidence/words';
import type { Status } from '@/lib/run/result';
import type { RunFacts } from '@/lib/studio/runs/history';
import { Badge } from '../ui/Badge';

const TONES = { SUCCESS: 'ok', PARTIAL: 'warn', FAILED: 'danger' } as const;

export function StatusBadge({ status }: { status: Status }) {
  return <Badge tone={TONES[status]}>{STATUS_WORDS[status]}</Badge>;
}

export const timeOf = ({ started_at: time }: RunFacts): string =>
  new Date(time).toLocaleString('en-US', { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });
