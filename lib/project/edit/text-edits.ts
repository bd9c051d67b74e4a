import { diffLines, diffWordsWithSpace, type ChangeObject } from 'diff';

/** Replaces the text between two offsets. The edits of a list do not overlap, and all count in the text before them. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
export const deletion = (start: number, end: number): TextEdit => ({ start, end, text: '' });

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [result, from] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return result + text.slice(from);
}

/** A diff takes quadratic time in the number of differences. Past this many, it gives up. */
const EFFORT = { maxEditLength: 600 };

/** The edits of a diff that rewrites the stretch of `whole`. */
function refine(whole: TextEdit, parts: ChangeObject<string>[] | undefined): TextEdit[] {
  if (!parts) return [whole];
  const edits: TextEdit[] = [];
  let at = whole.start;
  for (const { added, removed, value } of parts) {
    const end = added ? at : at + value.length;
    const last = edits.at(-1);
    if ((added || removed) && last?.end === at) Object.assign(last, { end, text: last.text + (added ? value : '') });
    else if (added || removed) edits.push({ start: at, end, text: added ? value : '' });
    at = end;
  }
  return edits;
}

/** Compares line with line, which suits a rename in a long file and takes no search. */
function pairLines(before: string, after: string): ChangeObject<string>[] | undefined {
  const [old, now] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  if (old.length !== now.length) return undefined;
  const part = (value: string, added = false, removed = false) => ({ value, added, removed, count: 1 });
  return old.flatMap((line, index) =>
    line === now[index] ? [part(line)] : [part(line, false, true), part(now[index] ?? '', true)],
  );
}

/** The edits that turn one text into another, word by word. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const lines = refine(
    { start: 0, end: before.length, text: after },
    diffLines(before, after, EFFORT) ?? pairLines(before, after),
  );
  return lines.flatMap((edit) =>
    refine(edit, diffWordsWithSpace(before.slice(edit.start, edit.end), edit.text, EFFORT)),
  );
}
