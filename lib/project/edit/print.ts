import { isRecord, isScalarValue, pairsOf, printScalar, printText } from './scalars';

/** How a document is laid out, so that what is added to it looks like the rest. */
export interface Style {
  json: boolean;
  lineBreak: string;
  /** One level of indentation. */
  indent: string;
  /** What stands between the start of a key and the dashes of its list. */
  listIndent: string;
  /** A dash and the spaces after it. */
  dash: string;
  /** What stands inside braces. */
  padding: string;
}

export const DEFAULT_STYLE: Style = {
  json: false,
  lineBreak: '\n',
  indent: '  ',
  listIndent: '  ',
  dash: '- ',
  padding: ' ',
};

const WIDTH = 100;
/** Small maps that read best on one line. */
const ONE_LINE_MAPS = ['grain', 'with', 'frame', 'strategy'];
/** Lists whose items are long or tend to grow. */
const TALL_LISTS = ['morphisms', 'relationships', 'validations'];

export const printKey = (key: string, inFlow: boolean, style: Style): string =>
  printText(key, inFlow, style.json ? 'QUOTE_DOUBLE' : 'PLAIN');

/** A value on one line. */
function printFlow(value: unknown, style: Style, inFlow = true): string {
  if (Array.isArray(value)) return `[${value.map((item) => printFlow(item, style)).join(', ')}]`;
  if (!isRecord(value)) return printScalar(value, inFlow, style.json ? 'QUOTE_DOUBLE' : 'PLAIN');
  const pairs = pairsOf(value).map(([key, each]) => `${printKey(key, true, style)}: ${printFlow(each, style)}`);
  return pairs.length === 0 ? '{}' : `{${style.padding}${pairs.join(', ')}${style.padding}}`;
}

const isFlat = (value: unknown): boolean =>
  isScalarValue(value) || (Array.isArray(value) && value.every(isScalarValue));
const fits = (value: unknown, style: Style): boolean => printFlow(value, style).length <= WIDTH;
const isBare = (value: unknown): boolean =>
  Array.isArray(value) ? value.length === 0 : !isRecord(value) || pairsOf(value).length === 0;

/** Whether a list's maps should be written in braces, when there is no neighbour to go by. */
export const suitsBraces = (key: string, items: unknown[], style: Style): boolean =>
  !TALL_LISTS.includes(key) && items.every((item) => fits(item, style));

/** What follows a key's colon: the rest of its line, and the lines below, indented from the key. */
export function printUnder(key: string, value: unknown, style: Style): { inline: string; below: string[] } {
  const oneLine = isFlat(value) || (isRecord(value) && ONE_LINE_MAPS.includes(key));
  if (isBare(value) || (oneLine && fits(value, style)))
    return { inline: ` ${printFlow(value, style, false)}`, below: [] };
  if (!Array.isArray(value)) return { inline: '', below: printBlock(value, style).map((line) => style.indent + line) };
  const braces = suitsBraces(key, value, style);
  return {
    inline: '',
    below: value.flatMap((item) => printItem(item, braces, style)).map((line) => style.listIndent + line),
  };
}

export function printPair(key: string, value: unknown, style: Style): string[] {
  const { inline, below } = printUnder(key, value, style);
  return [`${printKey(key, false, style)}:${inline}`, ...below];
}

export function printItem(value: unknown, braces: boolean, style: Style): string[] {
  const lines = braces ? [printFlow(value, style, false)] : printBlock(value, style);
  return lines.map((line, index) => (index === 0 ? style.dash : ' '.repeat(style.dash.length)) + line);
}

export function printBlock(value: unknown, style: Style): string[] {
  if (!isRecord(value) || isBare(value)) return [printFlow(value, style, false)];
  return pairsOf(value).flatMap(([key, each]) => printPair(key, each, style));
}

/** A value in brackets or braces. JSON that is given a line of its own is spread over lines, as JSON files are. */
export function printBracketed(value: unknown, style: Style, margin?: string): string {
  if (!style.json || margin === undefined || isFlat(value)) return printFlow(value, style);
  return JSON.stringify(value, null, style.indent).replaceAll('\n', style.lineBreak + margin);
}
