/** `OrderLine` and `Order line` give `order_line`. */
export function snakeCase(name: string): string {
  const words = name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .match(/[\p{L}\p{N}]+/gu);
  return words?.join('_').toLowerCase() ?? 'item';
}

export function plural(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  if (/(ss|us|x|ch|sh)$/.test(word)) return `${word}es`;
  return word.endsWith('s') ? word : `${word}s`;
}

/** `wanted`, or the first of `wanted_2`, `wanted_3`, ... that is not taken. */
export function freeName(wanted: string, taken: Iterable<string>, separator = '_'): string {
  const used = new Set(taken);
  let name = wanted;
  for (let count = 2; used.has(name); count += 1) name = `${wanted}${separator}${count}`;
  return name;
}
