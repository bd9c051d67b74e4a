import type { Diagnostic } from '@/lib/project/diagnostic';
import type { Subject } from './gestures/subject';

/** The place in the chain that a problem of the mapping stands on, or -1 for the mapping as a whole. */
export function positionOf({ mapping }: Subject, { at }: Diagnostic): number {
  const [key, index] = at?.path ?? [];
  if (key === 'source') return 0;
  if (key === 'morphisms') return typeof index === 'number' && index < mapping.steps.length - 2 ? index + 1 : -1;
  return ['target', 'projections', 'validations', 'strategy'].includes(String(key)) ? mapping.steps.length - 1 : -1;
}

export const isOwn = ({ mapping: { document } }: Subject, { at }: Diagnostic): boolean =>
  at?.file === document.file && at.document === document.index;

export const ownProblems = (subject: Subject): Diagnostic[] =>
  subject.model.diagnostics.filter((problem) => isOwn(subject, problem));

/** The errors in what the mapping uses: an entity, a type, a mapping upstream. */
export const foreignProblems = (subject: Subject): Diagnostic[] =>
  subject.mapping.blockers.filter((problem) => !isOwn(subject, problem));
