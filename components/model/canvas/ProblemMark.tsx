import clsx from 'clsx';
import { CircleAlert, TriangleAlert } from 'lucide-react';
import { plural } from '@/components/ui/format';
import { Popover } from '@/components/ui/Popover';
import { TONES } from '@/components/ui/styles';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { worstOf } from '../diagram/problems';
import { Problems } from '../form/Problems';
import { Island } from './Island';

interface ProblemMarkProps {
  problems: Diagnostic[];
  /** What they are problems of. */
  of: string;
  text?: string;
}

/** A mark on whatever is at fault, which opens its problems and their fixes. */
export function ProblemMark({ problems, of, text }: ProblemMarkProps) {
  const worst = worstOf(problems);
  if (!worst) return null;
  const Icon = worst === 'error' ? CircleAlert : TriangleAlert;
  const trigger = (
    <button
      type="button"
      aria-label={`${text ?? plural(problems.length, 'problem')} in ${of}`}
      className={clsx(
        'text-2xs flex h-4.5 items-center gap-1 rounded px-1 font-medium whitespace-nowrap',
        TONES[worst === 'error' ? 'danger' : 'warn'],
      )}
    >
      <Icon className="size-3" />
      {text ?? (problems.length > 1 && problems.length)}
    </button>
  );
  return (
    <Island>
      <Popover trigger={trigger} label={`Problems in ${of}`} side="bottom" className="w-88 p-2">
        <Problems problems={problems} />
      </Popover>
    </Island>
  );
}
