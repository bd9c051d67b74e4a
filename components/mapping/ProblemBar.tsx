import { ChevronDown, CircleAlert, List, Wrench } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Menu, MenuItem } from '@/components/ui/Menu';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { applyFix } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';
import { showResults, showSide, usePanels } from '@/lib/studio/panels';
import { select, selectAddress } from '@/lib/studio/selection';
import type { Subject } from './gestures/subject';
import { foreignProblems, ownProblems, positionOf, sharedFixes } from './problems';
import { useSelectedStep } from './state';

/** The errors that stop the mapping, but for those that the inspector shows already. A fan-out is always wanted. */
export function useUnshownErrors(subject: Subject): Diagnostic[] {
  const selected = useSelectedStep(subject);
  const formShown = usePanels(({ side, sideOpen }) => sideOpen && side === 'inspector');
  const isShown = (problem: Diagnostic) =>
    formShown && positionOf(subject, problem) === selected && !problem.repeatedBy;
  const own = ownProblems(subject).filter((problem) => problem.severity === 'error' && !isShown(problem));
  return [...own, ...foreignProblems(subject)];
}

/** The first of some problems, with its fixes. */
export function ProblemBar({ subject, problems }: { subject: Subject; problems: Diagnostic[] }) {
  const outdated = useCompilation(({ pending, stale }) => problems.length > 0 && (pending || stale));
  const [first] = problems;
  if (!first) return null;
  const { message, at, span } = first;
  const [best, ...fixes] = sharedFixes(problems);
  function reveal() {
    if (at) selectAddress(subject.model.project, at);
    else select({ span });
    showSide(at ? 'inspector' : 'yaml');
  }
  return (
    <div
      role="group"
      aria-label="First problem"
      className="bg-danger-soft text-danger flex h-10 shrink-0 items-center gap-1.5 border-t pr-2 pl-3 text-xs"
    >
      <button
        type="button"
        title={message}
        onClick={reveal}
        className="flex min-w-0 flex-1 items-center gap-2 text-left hover:underline"
      >
        <CircleAlert />
        <span className="line-clamp-2">{message}</span>
      </button>
      {best && (
        <Button
          size="sm"
          icon={Wrench}
          disabled={outdated}
          title={best.title}
          className="max-w-2/5"
          onClick={() => applyFix(best)}
        >
          <span className="truncate">{best.title}</span>
        </Button>
      )}
      {(fixes.length > 0 || problems.length > 1) && (
        <Menu
          align="end"
          trigger={<IconButton icon={ChevronDown} variant="secondary" size="sm" label="Other fixes and problems" />}
        >
          {fixes.map((fix) => (
            <MenuItem key={fix.title} icon={Wrench} disabled={outdated} onSelect={() => applyFix(fix)}>
              {fix.title}
            </MenuItem>
          ))}
          <MenuItem icon={List} onSelect={() => showResults('problems')}>
            Show all problems
          </MenuItem>
        </Menu>
      )}
    </div>
  );
}
