import { distance } from 'fastest-levenshtein';

/** The candidate that `name` is most likely a slip for, if any is close enough. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 200) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const holds = Math.min(lower.length, wanted.length) >= 3 && (lower.includes(wanted) || wanted.includes(lower));
    const edits = distance(wanted, lower);
    const score = holds ? Math.min(edits, 2.5) : edits;
    if (candidate !== name && score < bestDistance && edits < Math.max(wanted.length, lower.length)) {
      [best, bestDistance] = [candidate, score];
    }
  }
  return best;
}

/** The end of a message: a suggestion if there is one, else the first few choices. */
export function advice(suggestion: string | undefined, candidates: Iterable<string> = []): string {
  if (suggestion !== undefined) return ` Did you mean "${suggestion}"?`;
  const names = [...candidates];
  if (names.length === 0) return '';
  return ` Choose from ${names.slice(0, 10).join(', ')}${names.length > 10 ? ` and ${names.length - 10} more` : ''}.`;
}
