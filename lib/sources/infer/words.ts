/** What names say. The vocabulary is that of business data in general, in English. */

/** `CustomerID`, `customer_id` and `Customer Id` all give customer, id. */
export const wordsOf = (name: string): string[] =>
  name
    .normalize('NFKC')
    .replace(/([\p{Ll}\p{N}])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

const IRREGULAR = new Map([
  ['people', 'person'],
  ['children', 'child'],
  ['movies', 'movie'],
  ['series', 'series'],
  ['species', 'species'],
  ['news', 'news'],
  ['staff', 'staff'],
  ['data', 'data'],
]);

export function singular(word: string): string {
  const irregular = IRREGULAR.get(word);
  if (irregular) return irregular;
  if (/[^aeiou]ies$/.test(word) && word.length > 4) return `${word.slice(0, -3)}y`;
  if (/(ss|x|ch|sh|tus|^bus|pus|nus)es$/.test(word)) return word.slice(0, -2);
  return /[^siu]s$|[^aeiou][ae]us$|^(skus|menus|taxis)$/.test(word) && word.length > 3 ? word.slice(0, -1) : word;
}

export function plural(word: string): string {
  const irregular = [...IRREGULAR].find(([, one]) => one === word)?.[0];
  if (irregular) return irregular;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(word) ? `${word}es` : `${word}s`;
}

export const withLast = (words: string[], change: (word: string) => string): string[] =>
  words.map((word, index) => (index === words.length - 1 ? change(word) : word));

export const pascalCase = (words: string[]): string =>
  words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');

/** An entity's name as it stands in a sentence: "order line", or "order lines". */
export const spoken = (entity: string, count = 1): string =>
  withLast(wordsOf(entity), count === 1 ? String : (word) => plural(singular(word))).join(' ');

export const figure = (count: number): string => count.toLocaleString('en-US');

/** `name`, or with a number after it if that is taken. Names that differ only in case would share a file or a column. */
export function freeName(name: string, taken: string[], separator = '_'): string {
  const used = new Set(taken.map((other) => other.toLowerCase()));
  let free = name;
  for (let count = 2; used.has(free.toLowerCase()); count++) free = `${name}${separator}${count}`;
  return free;
}

const ID_WORD = /^(id|key|code|no|nr|nbr|num|number|ref|uuid|guid|pk|fk|sk|sku)$/;
const GLUED_ID = /^(.{3,}?)(id|key|code|number|num|nr)$/;
const NO_ID = /(paid|valid|fluid|liquid|solid|hybrid|rapid|turkey|hockey|monkey|avoid)$/;

/** A column's name, taken apart. */
export interface Naming {
  /** Without the prefix that all its table's columns have. */
  words: string[];
  /** What it is about: its words without the one that says that it identifies. */
  stem: string[];
  identifies: boolean;
}

export function namingsOf(columns: string[]): Naming[] {
  const all = columns.map(wordsOf);
  const prefix = all[0]?.[0] ?? '';
  const prefixed =
    all.length > 2 && prefix.length <= 3 && all.every((words) => words.length > 1 && words[0] === prefix);
  return all.map((full) => {
    const words = prefixed ? full.slice(1) : full;
    const last = words.at(-1) ?? '';
    if (ID_WORD.test(last)) return { words, stem: words.slice(0, -1), identifies: true };
    if (/^(id|fk|pk)$/.test(words[0] ?? '')) return { words, stem: words.slice(1), identifies: true };
    const glued = NO_ID.test(last) ? undefined : GLUED_ID.exec(last)?.[1];
    return { words, stem: glued ? [...words.slice(0, -1), glued] : words, identifies: glued !== undefined };
  });
}

export const has = (naming: Naming, form: RegExp): boolean =>
  [...naming.words, ...naming.stem].some((word) => form.test(word));

const SYNONYMS = [
  'customer client user buyer member shopper subscriber guest',
  'employee staff rep representative agent manager clerk salesperson worker assignee supervisor',
  'supplier vendor',
  'product item article',
  'store shop branch outlet',
  'carrier shipper courier',
  'user person author owner creator',
].map((line) => line.split(' '));

/** Whether `short` is `long` cut off, as cust is, or without its vowels, as acct is. */
function abbreviates(short: string, long: string): boolean {
  if (short.length < 3 || short.length >= long.length || short[0] !== long[0]) return false;
  return (
    long.startsWith(short) || (!/[aeiou]/.test(short.slice(2)) && new RegExp([...short].join('.*'), 'u').test(long))
  );
}

/**
 * How clearly a column's stem names an entity: 4 for its very name, 3 when either ends in the other (billing_address
 * for Address, line for OrderLine), 2 for an abbreviation, 1 for a synonym or a word in common, else 0.
 */
export function affinity(stem: string[], entity: string): number {
  const [own, other] = [stem.map(singular), wordsOf(entity).map(singular)];
  const [last, name] = [own.at(-1), other.join('')];
  if (last === undefined) return 0;
  const endings = (words: string[]) => words.map((_, index) => words.slice(index).join(''));
  if (own.join('') === name) return 4;
  if (endings(own).includes(name) || endings(other).includes(own.join(''))) return 3;
  if (endings(own).some((ending) => abbreviates(ending, name) || abbreviates(name, ending))) return 2;
  const related = (word: string) =>
    word === other.at(-1) ||
    abbreviates(word, name) ||
    SYNONYMS.some((set) => set.includes(word) && set.includes(other.at(-1) ?? ''));
  return own.some(related) ? 1 : 0;
}
