import clsx from 'clsx';
import { WandSparkles } from 'lucide-react';
import { Button } from '@/components/ui/Button';
import { TONES } from '@/components/ui/styles';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { applyFix } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';

/** Diagnostics, each with its fixes. */
export function Problems({ problems }: { problems: Diagnostic[] }) {
  // A fix is for the text in which it was found.
  const outdated = useCompilation((state) => problems.length > 0 && (state.pending || state.stale));
  if (problems.length === 0) return null;
  return (
    <ul className="flex flex-col gap-1">
      {problems.map(({ message, severity, fixes }, index) => (
        <li
          key={index}
          className={clsx(
            'flex flex-col items-start gap-1.5 rounded-md px-2 py-1.5 text-xs wrap-anywhere',
            TONES[severity === 'error' ? 'danger' : 'warn'],
          )}
        >
          {message}
          {fixes.map((fix) => (
            <Button
              key={fix.title}
              size="sm"
              icon={WandSparkles}
              title={fix.title}
              disabled={outdated}
              className="max-w-full"
              onClick={() => applyFix(fix)}
            >
              <span className="truncate">{fix.title}</span>
            </Button>
          ))}
        </li>
      ))}
    </ul>
  );
}
