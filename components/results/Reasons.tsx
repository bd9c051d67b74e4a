import clsx from 'clsx';
import { FileCode } from 'lucide-react';
import { IconButton } from '../ui/Button';
import { formatCount, plural } from '../ui/format';

export interface Reason {
  id: string;
  title: string;
  detail?: string;
  count: number;
  /** What is counted, where that is not records. */
  unit?: string;
  /** Shows the rule in the YAML. */
  onRule?(): void;
}

interface ReasonsProps {
  label: string;
  reasons: Reason[];
  picked: string;
  onPick(id: string): void;
}

/** Why rows left the chain, each reason narrowing the grid beside it. */
export function Reasons({ label, reasons, picked, onPick }: ReasonsProps) {
  return (
    <ul aria-label={label} className="w-[34%] max-w-80 shrink-0 overflow-y-auto border-r p-1 text-xs">
      {reasons.map(({ id, title, detail, count, unit, onRule }) => (
        <li
          key={id}
          className={clsx('flex items-start rounded-md', id === picked ? 'bg-accent-soft' : 'hover:bg-hover')}
        >
          <button
            type="button"
            aria-pressed={id === picked}
            title={detail}
            onClick={() => onPick(id)}
            className="min-w-0 flex-1 rounded-md py-1.5 pl-2 text-left"
          >
            <span className="flex justify-between gap-2">
              <span className="truncate font-medium">{title}</span>
              <span className="text-muted shrink-0 tabular-nums">
                {unit ? plural(count, unit) : formatCount(count)}
              </span>
            </span>
            {detail && <span className="text-muted line-clamp-2 break-words">{detail}</span>}
          </button>
          <span className="w-7 shrink-0 p-0.5">
            {onRule && <IconButton icon={FileCode} size="sm" label={`Show the rule: ${title}`} onClick={onRule} />}
          </span>
        </li>
      ))}
    </ul>
  );
}
