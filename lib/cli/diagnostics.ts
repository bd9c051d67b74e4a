import { positionAt, type Diagnostic, type Fix, type Span } from '../project/diagnostic';
import type { ProjectFiles } from '../project/documents';
import { textEditsOf } from '../project/edit/apply';
import { EditRefused } from '../project/edit/refused';
import type { Problem, Stretch } from './problem';

/** How much of a long line is shown before the place at fault, and in all. */
const [LEAD, WIDTH] = [40, 110];

function stretchOf({ file, start, end }: Span, files: ProjectFiles): Stretch {
  const text = files[file] ?? '';
  const last = positionAt(text, end);
  return { file, ...positionAt(text, start), end_line: last.line, end_column: last.column };
}

function asEdits({ title, changes }: Fix, files: ProjectFiles): Problem['fixes'] {
  try {
    return [
      { title, edits: textEditsOf(files, changes).map((edit) => ({ ...stretchOf(edit, files), text: edit.text })) },
    ];
  } catch (error) {
    if (error instanceof EditRefused) return [];
    throw error;
  }
}

/** The diagnostics in the order of their files and lines. */
export function problemsOf(diagnostics: readonly Diagnostic[], files: ProjectFiles): Problem[] {
  return diagnostics
    .toSorted((a, b) =>
      a.span.file === b.span.file ? a.span.start - b.span.start : a.span.file < b.span.file ? -1 : 1,
    )
    .map(({ code, severity, message, fixes, span }) => ({
      code,
      severity,
      ...stretchOf(span, files),
      message,
      fixes: fixes.flatMap((fix) => asEdits(fix, files)),
    }));
}

function excerpt({ line, column, end_line, end_column }: Problem, text: string): string[] {
  const whole = (text.split('\n', line)[line - 1] ?? '').trimEnd().replaceAll('\t', ' ');
  if (whole === '') return [];
  const from = whole.length > WIDTH ? Math.max(0, column - 1 - LEAD) : 0;
  const shown = whole.slice(from, from + WIDTH);
  const [before, after] = [from > 0 ? '…' : '', from + WIDTH < whole.length ? '…' : ''];
  const start = column - 1 - from;
  const end = Math.min(shown.length, end_line === line ? end_column - 1 - from : Infinity);
  const carets = ' '.repeat(before.length + start) + '^'.repeat(Math.max(1, end - start));
  return [`  ${line} | ${before}${shown}${after}`, `  ${' '.repeat(String(line).length)} | ${carets}`];
}

/** A problem as a compiler prints it: a place that editors can follow, the source line, and the fixes. */
export function problemText(problem: Problem, files: ProjectFiles): string {
  const { file, line, column, severity, code, message, fixes } = problem;
  return [
    `${file}:${line}:${column}: ${severity} ${code}: ${message}`,
    ...excerpt(problem, files[file] ?? ''),
    ...fixes.map(({ title }) => `  fix: ${title}`),
  ].join('\n');
}
