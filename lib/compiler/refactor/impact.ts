import type { Diagnostic } from '../../project/diagnostic';
import type { Compilation } from '../compilation';
import type { Entity } from '../model';

/** What an edit, such as a delete, would do to the rest of the project. */
export interface Impact {
  /** The errors that it would add. */
  errors: Diagnostic[];
  /** The mappings that run now, and would not. */
  stopped: string[];
  /** What would change with no error to show for it. */
  notes: string[];
}

/** The errors of `after` that `before` has no match for, where `likeness` says which are the same. */
export function addedErrors(
  before: Compilation,
  after: Compilation,
  likeness: (error: Diagnostic) => string,
): Diagnostic[] {
  const known = new Map<string, number>();
  for (const error of before.diagnostics) known.set(likeness(error), (known.get(likeness(error)) ?? 0) + 1);
  return after.diagnostics.filter((error) => {
    const left = known.get(likeness(error)) ?? 0;
    known.set(likeness(error), left - 1);
    return left <= 0 && error.severity === 'error';
  });
}

function notesOn(was: Entity, is: Entity): string[] {
  const notes: string[] = [];
  const lost = was.producers.filter((mapping) => !is.producers.includes(mapping));
  if (!is.binding && is.producers.length === 0 && (was.binding || lost.length > 0))
    notes.push(`${is.name} would have no data.`);
  else if (!is.binding && lost.length > 0) notes.push(`${is.name} would lose the rows of ${lost.join(', ')}.`);
  if (was.declared && !is.declared)
    notes.push(`${is.name} would be inferred from its mapping, and its rules no longer checked.`);
  else {
    for (const { name, rules, type } of is.attributes) {
      const before = was.attributes.find((each) => each.name === name)?.rules.length ?? 0;
      if (type.kind !== 'Unknown' && rules.length < before) notes.push(`${is.name}.${name} would lose a rule.`);
    }
  }
  return notes;
}

export function impactOf(before: Compilation, after: Compilation): Impact {
  // The suggestion at the end of a message depends on what else there is, and is no use before the edit is made.
  const cause = ({ message }: Diagnostic): string => message.replace(/ (?:Did you mean|Choose from) .*/, '');
  const added = addedErrors(before, after, (error) => `${error.code} ${error.span.file} ${cause(error)}`);
  const errors = added.map((error) => ({ ...error, message: cause(error) }));
  const stopped = [...after.mappings.values()]
    .filter(({ name, plan }) => !plan && before.mappings.get(name)?.plan)
    .map(({ name }) => name);
  const notes = [...after.entities.values()].flatMap((is) => {
    const was = before.entities.get(is.name);
    return was ? notesOn(was, is) : [];
  });
  return { errors, stopped, notes };
}
