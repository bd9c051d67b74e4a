import clsx from 'clsx';
import { formatCount, plural } from '@/components/ui/format';
import { TONES, type Tone } from '@/components/ui/styles';
import { showResults, type ResultsTab } from '@/lib/studio/panels';
import { select } from '@/lib/studio/selection';
import type { Card } from './picture';

interface Branch {
  count: number;
  text: string;
  about: string;
  tone: Tone;
  tab: ResultsTab;
}

/** The rows that leave the chain at a step, and those that it only warns of. Each branch opens its rows. */
export function Branches({ card: { name, metrics }, outdated }: { card: Card; outdated: boolean }) {
  if (!metrics) return null;
  const { filtered, errors, warnings } = metrics;
  const warned = Object.values(warnings).reduce((sum, count) => sum + count, 0);
  const rules = Object.entries(warnings).map(([rule, count]) => `${rule}: ${plural(count, 'row')}`);
  const branches: Branch[] = [
    {
      count: filtered,
      text: `${formatCount(filtered)} filtered`,
      about: `Show the ${plural(metrics.records_filtered, 'source record')} filtered here`,
      tone: 'warn',
      tab: 'filtered',
    },
    { count: errors, text: plural(errors, 'error'), about: 'Show the errors', tone: 'danger', tab: 'errors' },
    {
      count: warned,
      text: plural(warned, 'warning'),
      about: `These rows go on. ${rules.join(', ')}`,
      tone: 'neutral',
      tab: 'ledger',
    },
  ];
  return branches
    .filter(({ count }) => count > 0)
    .map(({ text, about, tone, tab }, index) => (
      <div key={tab} className={clsx('relative flex h-6.5 items-end pl-7', outdated && 'grayscale')}>
        <span
          className={clsx(
            'border-line-strong absolute bottom-2.5 left-3.5 w-3.5 rounded-bl-lg border-b-2 border-l-2',
            index === 0 ? 'top-0' : '-top-4',
          )}
        />
        <button
          type="button"
          title={about}
          aria-label={`${text} at ${name}`}
          onClick={() => {
            select({ step: name, origin: 'canvas' });
            showResults(tab);
          }}
          className={clsx(
            'text-2xs h-5 truncate rounded-full border border-current/25 px-2 font-medium tabular-nums hover:border-current',
            TONES[tone],
          )}
        >
          {text}
        </button>
      </div>
    ));
}
