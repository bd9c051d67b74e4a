import type { Range } from '../../project/places';

export interface Suggestion {
  label: string;
  kind: 'field' | 'path' | 'entity' | 'type' | 'function' | 'keyword' | 'value' | 'key' | 'snippet';
  /** What to write, if that is not the label. */
  text?: string;
  /** What to write after the caret, such as a closing bracket. */
  after?: string;
  /** A few words beside the label, such as a type. */
  detail?: string;
  help?: string;
  /** Whether there is more to choose straight afterwards, as after `customer.`. */
  continues?: boolean;
}

/** What may take the place of a range of a text, the likeliest first. */
export interface Suggestions extends Range {
  items: Suggestion[];
}

/** The suggestions that hold what is typed: first those that start with it, then those in which a word does. */
export function matching(items: readonly Suggestion[], typed: string): Suggestion[] {
  const wanted = typed.replace(/^["']/, '').toLowerCase();
  const rank = ({ label }: Suggestion): number => {
    const bare = label.replace(/^["']/, '').toLowerCase();
    if (bare.startsWith(wanted)) return 0;
    if (['.', '_', ' '].some((mark) => bare.includes(mark + wanted))) return 1;
    return wanted.length > 1 && bare.includes(wanted) ? 2 : 3;
  };
  return items.filter((item) => rank(item) < 3).sort((a, b) => rank(a) - rank(b));
}
