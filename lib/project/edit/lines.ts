export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);

export function nextLine(text: string, at: number): number {
  return text.indexOf('\n', at) + 1 || text.length;
}

/** The offset before the line's break. */
export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  if (end === -1) return text.length;
  return end > at && text[end - 1] === '\r' ? end - 1 : end;
}

export const lineAt = (text: string, at: number): string => text.slice(lineStart(text, at), lineEnd(text, at));
export const columnAt = (text: string, at: number): number =>
  text.slice(lineStart(text, at), at).replace('\uFEFF', '').length;
export const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? '';
export const startsLine = (text: string, at: number): boolean => /^[ \t]*$/.test(text.slice(lineStart(text, at), at));
export const endsLine = (text: string, at: number): boolean => /^\s*(#|$)/.test(text.slice(at, lineEnd(text, at)));
export const lineBreakOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');

/** The offset after what a sticky pattern matches at `at`. */
export function skip(text: string, at: number, pattern: RegExp): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The offset of the next character that is neither space nor comment. */
export const nextToken = (text: string, at: number): number => skip(text, at, /(?:[ \t\r\n]|#[^\n]*)*/y);
