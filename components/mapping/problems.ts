import type { Diagnostic, Fix } from '@/lib/project/diagnostic';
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

/**
 * The first problem's fixes. One hop often spoils several columns in the same way, so each fix also does what the
 * others of its title would, where they only set values and so cannot get in one another's way.
 */
export function sharedFixes([first, ...others]: Diagnostic[]): Fix[] {
  const onlySets = ({ changes }: Fix): boolean => changes.every(({ kind }) => kind === 'set');
  const alike = others.filter(({ code }) => code === first?.code).flatMap(({ fixes }) => fixes.filter(onlySets));
  return (first?.fixes ?? []).map((fix) => {
    const same = first?.code === 'FAN_OUT' && onlySets(fix) ? alike.filter(({ title }) => title === fix.title) : [];
    return { title: fix.title, changes: [fix, ...same].flatMap(({ changes }) => changes) };
  });
}
