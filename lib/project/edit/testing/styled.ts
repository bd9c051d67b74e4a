import fc from 'fast-check';

const AWKWARD = [
  '1:1',
  'NO',
  'y',
  'on',
  '2024-12-15',
  '007',
  '1_000',
  '0x1F',
  '1e3',
  'e3',
  '~',
  'null',
  '',
  ' pad ',
  'a: b',
  'a #b',
  'Decimal(18,2)',
  "it's",
  '"q"',
  '- x',
  '*star',
  '&and',
  '[x]',
  '{x}',
  'a\nb',
  'a\n',
  'a\\b',
  '<<',
  '=',
  'é😀',
  '\u2028',
  '\u0085',
  '---',
  'a?',
  'N:1',
];

export const words = fc.constantFrom('alpha', 'beta', 'gamma delta', 'x_1');
export const keys = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom('a', 'b', 'c', 'd', 'e') },
  fc.constantFrom('NO', 'a b', 'k: v', 'x,y'),
);
export const texts = fc.oneof(words, words, fc.constantFrom(...AWKWARD), fc.string({ maxLength: 6 }));

const nested = (scalar, depth) =>
  depth === 0
    ? scalar
    : fc.oneof(
        scalar,
        fc.array(nested(scalar, depth - 1), { maxLength: 4 }),
        fc.dictionary(keys, nested(scalar, depth - 1), { maxKeys: 4, noNullPrototype: true }),
      );

const scalars = fc.oneof({ weight: 4, arbitrary: texts }, fc.constantFrom(-3, 12.5, 1e-7, 1e21, true, false, null));
export const values = nested(scalars, 2);
const bodies = fc.dictionary(keys, nested(scalars, 3), { minKeys: 1, maxKeys: 4, noNullPrototype: true });

/**
 * Writes a value as a person might, each choice drawn from `dice`. Returns the lines, each with the path of the
 * value that it belongs to. This shares no code with the product's printer.
 */
function write(body, dice, { aliases }) {
  const roll = (sides) => dice.next().value % sides;
  const [step, dashStep, dash] = [[2, 4, 3][roll(3)], [0, 2, 4][roll(3)], ['- ', '- ', '-   '][roll(3)]];
  const anchors = new Map();
  const lines = [];
  let count = 0;
  const comment = () => (roll(4) === 0 ? `  # note ${count++}` : '');
  const isCollection = (value) => typeof value === 'object' && value !== null;
  const entries = (value) => (Array.isArray(value) ? value.map((item, index) => [index, item]) : Object.entries(value));

  function scalar(value) {
    if (typeof value !== 'string') return String(value).replace(/^1e/, '1.0e');
    if (/^(alpha|beta|gamma delta|x_1|[a-d])$/.test(value) && roll(3)) return value;
    if (/^[ -~]*$/.test(value) && roll(2)) return `'${value.replaceAll("'", "''")}'`;
    return JSON.stringify(value).replace('\u2028', '\\L').replace('\u0085', '\\N');
  }
  function flow(value) {
    if (!isCollection(value)) return scalar(value);
    if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
    return `{${entries(value)
      .map(([key, item]) => `${scalar(key)}: ${flow(item)}`)
      .join(', ')}}`;
  }
  function entry(head, column, value, path) {
    const add = (text, at = path) => lines.push({ text, path: at });
    const alias = anchors.get(JSON.stringify(value));
    if (alias && roll(4)) return add(`${head} *${alias}${comment()}`);
    const anchor = aliases && roll(2) ? `a${count++}` : undefined;
    if (anchor) head += ` &${anchor}`;
    const margin = ' '.repeat(column + step);
    const isItem = typeof path.at(-1) === 'number';
    if (value === 'gamma delta' && roll(2)) add(`${head} >-${comment()}\n${margin}gamma\n${margin}delta`);
    else if (value === 'a\n' && roll(2)) add(`${head} |${comment()}\n${margin}a`);
    else if (value === null && roll(2)) add(head + comment());
    else if (!isCollection(value) || entries(value).length === 0 || roll(4) === 0)
      add(`${head} ${flow(value)}${comment()}`);
    else if (roll(6) === 0) {
      const [open, close] = Array.isArray(value) ? '[]' : '{}';
      add(`${head} ${open}${comment()}`);
      entries(value).forEach(([key, item], index, all) => {
        const label = Array.isArray(value) ? '' : `${scalar(key)}: `;
        add(`${margin}${label}${flow(item)}${index < all.length - 1 || roll(2) ? ',' : ''}${comment()}`, [
          ...path,
          key,
        ]);
      });
      add(`${margin}${close}`);
    } else if (isItem && !anchor && roll(6)) block(value, column + dash.length, path, head + dash.slice(1));
    else {
      add(head + comment());
      block(value, column + (Array.isArray(value) && !isItem ? dashStep : step), path);
    }
    if (anchor) anchors.set(JSON.stringify(value), anchor);
  }
  function block(value, column, path, opening) {
    entries(value).forEach(([key, item], index) => {
      const at = [...path, key];
      const margin = index === 0 && opening ? opening : ' '.repeat(column);
      if (margin.trim() === '' && roll(5) === 0) lines.push({ text: '', path });
      if (margin.trim() === '' && roll(4) === 0) lines.push({ text: `${margin}# about ${count++}`, path: at });
      entry(margin + (Array.isArray(value) ? '-' : `${scalar(key)}:`), column, item, at);
    });
  }
  lines.push({ text: 'test:', path: [] });
  block(body, step, []);
  return lines.flatMap(({ text, path }) => text.split('\n').map((line) => ({ text: line, path })));
}

/** A document's value, and its text in some style. */
export const styledDocuments = ({ aliases = false } = {}) =>
  fc
    .tuple(bodies, fc.infiniteStream(fc.noBias(fc.nat(59))), fc.boolean(), fc.boolean())
    .map(([body, dice, crlf, ended]) => {
      const value = aliases ? { ...body, again: structuredClone(Object.values(body)) } : body;
      const lines = write(value, dice, { aliases });
      const lineBreak = crlf ? '\r\n' : '\n';
      return {
        value,
        lines,
        lineBreak,
        text: lines.map((line) => line.text).join(lineBreak) + (ended ? lineBreak : ''),
      };
    });
