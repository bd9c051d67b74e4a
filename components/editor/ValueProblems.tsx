import clsx from 'clsx';
import { Wrench } from 'lucide-react';
import { Button } from '@/components/ui/Button';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { applyFix } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';

/** What is wrong with a value, and the fixes for it. */
export function ValueProblems({ id, problems }: { id: string; problems: Diagnostic[] }) {
  // A fix is for the text in which it was found.
  const outdated = useCompilation((state) => state.pending || state.stale);
  return (
    <div id={id} aria-live="polite" className="flex flex-col gap-1 text-xs not-empty:mt-1">
      {problems.map(({ message, severity, fixes }, index) => (
        <div key={index} className="flex flex-wrap gap-1">
          <p className={clsx('w-full break-words', severity === 'error' ? 'text-danger' : 'text-warn')}>{message}</p>
          {fixes.map((fix) => (
            <Button
              key={fix.title}
              size="sm"
              icon={Wrench}
              disabled={outdated}
              className="max-w-full"
              onClick={() => applyFix(fix)}
            >
              <span className="truncate">{fix.title}</span>
            </Button>
          ))}
        </div>
      ))}
    </div>
  );
}
