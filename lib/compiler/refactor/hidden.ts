import { isOpenQuote, tokenize } from '../../expression/tokens';
import type { Diagnostic } from '../../project/diagnostic';
import type { Project } from '../../project/documents';
import { documentAt, placeAt, valueAt } from '../../project/places';
import type { Compilation } from '../compilation';

/** The text that a problem of the loader leaves unread, or read as something other than what is written. */
function unloaded(project: Project, { code, span, at }: Diagnostic): string {
  const text = project.files[span.file] ?? '';
  const located = at && documentAt(project, at);
  if (code === 'YAML_SYNTAX') return text;
  if (!located) return '';
  // The keys of a step depend on its type.
  const isStepType = at.path.length === 3 && at.path[0] === 'morphisms' && at.path[2] === 'type';
  const place = placeAt(located, isStepType ? at.path.slice(0, -1) : at.path);
  return place ? text.slice(place.start, Math.max(place.end, span.end)) : '';
}

/** An expression with a quote that is never closed, in which names cannot be told from text. */
function unclosed(project: Project, { code, at }: Diagnostic): string {
  const located = code === 'EXPRESSION_SYNTAX' && at && documentAt(project, at);
  const text = located ? String(valueAt(located, at.path)) : '';
  return tokenize(text).some(isOpenQuote) ? text : '';
}

const hasWord = (text: string, word: string): boolean =>
  new RegExp(`(?<![\\p{L}\\p{N}_])${word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}(?![\\p{L}\\p{N}_])`, 'u').test(text);

/** A problem in whose text a name stands, where the compiler cannot tell whether that is a use. */
export function problemHiding({ project, diagnostics }: Compilation, name: string): Diagnostic | undefined {
  return (
    project.diagnostics.find((problem) => hasWord(unloaded(project, problem), name)) ??
    diagnostics.find((problem) => hasWord(unclosed(project, problem), name))
  );
}
