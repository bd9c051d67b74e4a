/** A stretch of one file's text, as UTF-16 offsets. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

/** The way from a document's top key down to one of its values, such as `['morphisms', 2, 'predicate']`. */
export type ValuePath = readonly (string | number)[];

/** A value in a project: its file, which of the file's documents (from 0), and where below that document's top key. */
export interface Address {
  file: string;
  document: number;
  path: ValuePath;
}

/** A change to one value. `lib/project/edit` turns it into the smallest change of text. */
export type Change =
  | { kind: 'set'; at: Address; value: unknown }
  /** `at` ends in the list index that the new item will have. The list is made if it is missing. */
  | { kind: 'insert'; at: Address; value: unknown }
  | { kind: 'remove'; at: Address }
  /** Moves a list item so that it ends up at index `to`. */
  | { kind: 'move'; at: Address; to: number }
  | { kind: 'renameKey'; at: Address; name: string };

/** A remedy that can be applied without asking anything more. Its changes apply in order. */
export interface Fix {
  title: string;
  changes: Change[];
}

export const ERROR_CODES = [
  'YAML_SYNTAX',
  'INVALID_CONFIG',
  'LIMIT_EXCEEDED',
  'DUPLICATE_NAME',
  'UNKNOWN_ENTITY',
  'UNKNOWN_TYPE',
  'UNKNOWN_PATH',
  'UNKNOWN_FUNCTION',
  'EXPRESSION_SYNTAX',
  'PATH_NOT_TRAVERSED',
  'TYPE_MISMATCH',
  'SEMANTIC_MISMATCH',
  'CARDINALITY_MISMATCH',
  'GRAIN_VIOLATION',
  'FAN_OUT',
  'NOT_A_MONOID',
  'TARGET_MISMATCH',
  'TEMPORAL_REQUIRED',
  'CYCLE',
  'UNSUPPORTED',
] as const;
export const WARNING_CODES = ['IMPOSSIBLE_VALUE', 'NON_ADDITIVE'] as const;
export type DiagnosticCode = (typeof ERROR_CODES)[number] | (typeof WARNING_CODES)[number];

export interface Diagnostic {
  code: DiagnosticCode;
  severity: 'error' | 'warning';
  message: string;
  span: Span;
  /** The value at fault, so that a view other than the text can show the problem. Absent when the text has no structure. */
  at?: Address;
  fixes: Fix[];
  /** For FAN_OUT: the hop that repeats the value. */
  repeatedBy?: { step: string; entity: string; relationship: string; path: string };
}

export function severityOf(code: DiagnosticCode): Diagnostic['severity'] {
  return WARNING_CODES.some((warning) => warning === code) ? 'warning' : 'error';
}

/** The 1-based line and column of an offset. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) {
    line += 1;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}
