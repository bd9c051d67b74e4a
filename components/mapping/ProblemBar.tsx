import clsx from 'clsx';
import { CircleAlert, TriangleAlert, Wrench } from 'lucide-react';
import { Button, LinkButton } from '@/components/ui/Button';
import { TONES } from '@/components/ui/styles';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { applyFix } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';
import { showResults, showSide, usePanels } from '@/lib/studio/panels';
import { select, selectAddress } from '@/lib/studio/selection';
import type { Subject } from './gestures/subject';
import { foreignProblems, ownProblems, positionOf } from './problems';
import { useSelectedStep } from './state';

/** The mapping's problems, errors first, but for those that the inspector shows already. */
export function useUnshownProblems(subject: Subject): Diagnostic[] {
  const selected = useSelectedStep(subject);
  const formShown = usePanels(({ side, sideOpen }) => sideOpen && side === 'inspector');
  const own = ownProblems(subject).filter((problem) => !formShown || positionOf(subject, problem) !== selected);
  return [...own, ...foreignProblems(subject)].sort((a, b) => a.severity.localeCompare(b.severity));
}

/** The first of some problems, with its fixes. */
export function ProblemBar({ subject, problems: [first, ...others] }: { subject: Subject; problems: Diagnostic[] }) {
  const outdated = useCompilation(({ pending, stale }) => pending || stale);
  if (!first) return null;
  const { severity, message, fixes, at, span } = first;
  const Icon = severity === 'error' ? CircleAlert : TriangleAlert;
  function reveal() {
    if (at) selectAddress(subject.model.project, at);
    else select({ span });
    showSide(at ? 'inspector' : 'yaml');
  }
  return (
    <div
      role="group"
      aria-label="First problem"
      className={clsx(
        'flex shrink-0 flex-wrap items-center gap-x-1.5 gap-y-1 border-t px-3 py-1.5 text-xs',
        TONES[severity === 'error' ? 'danger' : 'warn'],
      )}
    >
      <button
        type="button"
        title={message}
        onClick={reveal}
        className="flex min-w-0 flex-1 basis-72 items-center gap-2 text-left hover:underline"
      >
        <Icon />
        <span className="line-clamp-2">{message}</span>
      </button>
      {fixes.slice(0, 2).map((fix) => (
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
      {others.length > 0 && <LinkButton onClick={() => showResults('problems')}>{others.length} more</LinkButton>}
    </div>
  );
}
