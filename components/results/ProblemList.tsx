import { CircleAlert, CircleCheck, TriangleAlert, Wrench } from 'lucide-react';
import { useMemo, useState } from 'react';
import { positionAt, type Diagnostic } from '@/lib/project/diagnostic';
import type { Project } from '@/lib/project/documents';
import { applyFix } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';
import { showResults, showSide } from '@/lib/studio/panels';
import { select, selectAddress, useSelection } from '@/lib/studio/selection';
import { Button } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { formatCount } from '../ui/format';

const LISTED = 100;

function reveal(project: Project, { at, span }: Diagnostic) {
  if (at) selectAddress(project, at, { span });
  else select({ span });
  if (useSelection.getState().view !== 'mapping') showResults('problems');
  showSide('yaml');
}

function Problem({ project, problem, pending }: { project: Project; problem: Diagnostic; pending: boolean }) {
  const { span, severity, message, code, fixes } = problem;
  const { line, column } = positionAt(project.files[span.file] ?? '', span.start);
  const Icon = severity === 'error' ? CircleAlert : TriangleAlert;
  return (
    <li className="hover:bg-subtle border-b">
      <button type="button" onClick={() => reveal(project, problem)} className="flex w-full gap-2 px-3 py-2 text-left">
        <Icon
          role="img"
          aria-label={severity}
          className={severity === 'error' ? 'text-danger mt-0.75' : 'text-warn mt-0.75'}
        />
        <span className="min-w-0 break-words">
          {message}
          <span className="text-2xs text-faint block font-mono">
            {code} · {span.file}:{line}:{column}
          </span>
        </span>
      </button>
      {fixes.length > 0 && (
        <div className="flex flex-wrap gap-1.5 pr-3 pb-2 pl-8.5">
          {fixes.map((fix, at) => (
            // A fix addresses the text that it was made for, so it waits for the compile of any newer one.
            <Button key={at} size="sm" icon={Wrench} disabled={pending} onClick={() => applyFix(fix)}>
              {fix.title}
            </Button>
          ))}
        </div>
      )}
    </li>
  );
}

/** Some diagnostics of the newest compilation, errors first. */
export function ProblemList({ problems }: { problems: readonly Diagnostic[] }) {
  const project = useCompilation((state) => state.compilation?.project);
  const pending = useCompilation((state) => state.pending);
  const [limit, setLimit] = useState(LISTED);
  const sorted = useMemo(() => problems.toSorted((a, b) => a.severity.localeCompare(b.severity)), [problems]);
  if (!project) return null;
  if (!problems.length) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Every path, type and grain checks out, and nothing is counted twice.
      </EmptyState>
    );
  }
  return (
    <div className="h-full overflow-y-auto">
      <ul aria-label="Problems">
        {sorted.slice(0, limit).map((problem, at) => (
          <Problem key={at} project={project} problem={problem} pending={pending} />
        ))}
      </ul>
      {sorted.length > limit && (
        <Button size="sm" className="m-3" onClick={() => setLimit(limit + LISTED)}>
          Show more of the other {formatCount(sorted.length - limit)}
        </Button>
      )}
    </div>
  );
}
