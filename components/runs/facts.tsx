import type { Status } from '@/lib/run/result';
import type { RunFacts } from '@/lib/studio/runs/history';
import { Badge } from '../ui/Badge';

const STATUSES = { SUCCESS: ['ok', 'Success'], PARTIAL: ['warn', 'Partial'], FAILED: ['danger', 'Failed'] } as const;

export function StatusBadge({ status }: { status: Status }) {
  const [tone, text] = STATUSES[status];
  return <Badge tone={tone}>{text}</Badge>;
}

export const timeOf = ({ started_at: time }: RunFacts): string =>
  new Date(time).toLocaleString('en-US', { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });

export const titleOf = ({ mapping, epoch }: RunFacts): string => (epoch === null ? mapping : `${mapping} · ${epoch}`);
