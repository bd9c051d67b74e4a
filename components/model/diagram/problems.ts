import type { Diagnostic } from '@/lib/project/diagnostic';

interface DocumentPlace {
  file: string;
  index: number;
}

export type ProblemsOf = (document: DocumentPlace | undefined) => Diagnostic[];

/** Sorts diagnostics by document once, as a large model asks for each card's. */
export function problemsByDocument(diagnostics: Diagnostic[]): ProblemsOf {
  const sorted = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    if (!diagnostic.at) continue;
    const key = `${diagnostic.at.document}:${diagnostic.at.file}`;
    if (!sorted.get(key)?.push(diagnostic)) sorted.set(key, [diagnostic]);
  }
  return (document) => (document && sorted.get(`${document.index}:${document.file}`)) ?? [];
}

export const problemsOfItem = (problems: Diagnostic[], list: string, index: number): Diagnostic[] =>
  problems.filter(({ at }) => at?.path[0] === list && at.path[1] === index);

export function worstOf(problems: Diagnostic[]): Diagnostic['severity'] | undefined {
  if (problems.length === 0) return undefined;
  return problems.some((problem) => problem.severity === 'error') ? 'error' : 'warning';
}
