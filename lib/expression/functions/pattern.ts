const CATEGORY = /\\[pP]\{[A-Z][a-z]?\}/g;

/**
 * Why a regular expression cannot be used, if it cannot. Only what RE2 and Java read alike is let through, so that a
 * pattern means the same on every engine and never ends a run.
 */
export function patternProblem(written: string): string | undefined {
  if (written.length > 1000) return 'may have at most 1000 characters';
  const pattern = written.replace(/^\(\?i\)/, '');
  const escapes = pattern.match(/\\(?:x[\da-fA-F]{2}|[pP]\{[A-Z][a-z]?\}|[^])/g) ?? [];
  const odd = escapes.find((escape) => escape.length === 2 && !/[dDwWsSbBtnrf!-/:-@[-`{-~ ]/.test(escape.slice(1)));
  if (odd) return `cannot use ${odd}`;
  // Escaped punctuation is an ordinary character, but JavaScript's strict syntax allows only some of it.
  const strict = pattern.replace(/\\[^]/g, (escape) =>
    /\w/.test(escape.slice(1)) && escape !== '\\_' ? escape : `\\x${escape.charCodeAt(1).toString(16)}`,
  );
  const bare = strict.replace(CATEGORY, 'x');
  if (/\[[^\]]*(\[|&&|\\b)|\[\^?\]/.test(bare)) return 'cannot have [, && or \\b inside [ ], or nothing there';
  const outside = bare.replace(/\[[^\]]*\]/g, 'x');
  if (/\(\?(?!:)/.test(outside)) return 'cannot look ahead or behind, or name a group';
  const counts = [...outside.matchAll(/(\)?)\{(\d+)(?:,(\d*))?\}/g)].map((match) => ({
    group: match[1],
    most: Math.max(Number(match[2]), Number(match[3] ?? 0), 1),
  }));
  const nested = counts.filter(({ group }) => group).reduce((product, { most }) => product * most, 1);
  if (nested * Math.max(1, ...counts.filter(({ group }) => !group).map(({ most }) => most)) > 1000)
    return 'may repeat a part at most 1000 times';
  try {
    new RegExp(strict, 'u');
    return undefined;
  } catch (error) {
    return `is not a regular expression: ${String(error).split(': ').at(-1)?.toLowerCase()}`;
  }
}
