import { Refusal } from '../engine/refusal';
import { nearest } from '../project/nearest';

/** Names match ignoring case, outer spaces, and the difference between space, `_` and `-`. */
export const headerKey = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .toLowerCase()
    .replace(/\s+|-/g, '_');

/** A name of its own for each column: an empty third one is `column_3`, and a second `amount` is `amount_2`. */
export function distinctHeaders(headers: string[]): string[] {
  const given = new Set(headers.map(headerKey));
  const used = new Set<string>();
  return headers.map((header, index) => {
    const base = header.trim() || `column_${index + 1}`;
    const free = (name: string) =>
      !used.has(headerKey(name)) && (name === header.trim() || !given.has(headerKey(name)));
    let name = base;
    for (let copy = 2; !free(name); copy++) name = `${base}_${copy}`;
    used.add(headerKey(name));
    return name;
  });
}

/** The column that an attribute is read from. It is `stated` when the binding's `columns` names it. */
export interface ColumnName {
  attribute: string;
  name: string;
  stated: boolean;
}

export const columnNames = (attributes: { name: string }[], columns: Record<string, string> = {}): ColumnName[] =>
  attributes.map(({ name }) => {
    const stated = Object.hasOwn(columns, name);
    return { attribute: name, name: stated ? columns[name]! : name, stated };
  });

/** The index of each wanted column among the headers, or -1. Refuses to choose between two columns of one name. */
export function findColumns(file: string, headers: string[], wanted: ColumnName[]): number[] {
  const distinct = distinctHeaders(headers);
  const [keys, distinctKeys] = [headers.map(headerKey), distinct.map(headerKey)];
  return wanted.map(({ attribute, name, stated }) => {
    const key = headerKey(name);
    const alike = keys.flatMap((other, index) => (other === key ? [index] : []));
    if (alike.length < 2) return distinctKeys.indexOf(key);
    const exact = alike.filter((index) => headers[index]!.trim() === name.trim());
    if (exact.length === 1 || stated) return exact[0] ?? alike[0]!;
    const choices = alike.map((index) => `"${distinct[index]}" for column ${index + 1}`).join(' or ');
    throw new Refusal(
      'AMBIGUOUS_COLUMN',
      `${file} has ${alike.length} columns named "${name}". In the binding's \`columns\`, set ${attribute} to ${choices}.`,
    );
  });
}

const LISTED = 30;

export function missingColumns(file: string, headers: string[], missing: ColumnName[]): Refusal {
  const names = distinctHeaders(headers).map((name) => name.slice(0, 60));
  const lacks = missing.map(({ name }) => {
    const near = nearest(name, names);
    return `"${name}"${near ? ` (is it "${near}"?)` : ''}`;
  });
  const has = names.slice(0, LISTED).join(', ') + (names.length > LISTED ? ', …' : '');
  return new Refusal(
    'MISSING_COLUMN',
    `${file} has no column ${lacks.join(', ')}. Its columns are: ${has || 'none'}. ` +
      "If a column has another name there, give it in the binding's `columns`.",
  );
}

/** As `findColumns`, but a missing column is refused. */
export function matchColumns(file: string, headers: string[], wanted: ColumnName[]): number[] {
  const found = findColumns(file, headers, wanted);
  const missing = wanted.filter((_, index) => found[index] === -1);
  if (missing.length > 0) throw missingColumns(file, headers, missing);
  return found;
}

const filled = (row: string[]): number => row.filter((cell) => cell.trim() !== '').length;

/** How many of the names a row holds. */
export function namesIn(row: string[], names: string[]): number {
  const keys = new Set([...row, ...distinctHeaders(row)].map(headerKey));
  return names.filter((name) => keys.has(headerKey(name))).length;
}

/** The width that most of the rows have. Of two as common, the wider. */
export function usualWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** How far down a header is looked for. */
const TITLE_ROWS = 50;

/** Which of a table's first rows, none of them blank, is its header: titles and notes may stand above it. */
export function findHeader(rows: string[][], names?: string[]): number {
  const top = rows.slice(0, TITLE_ROWS);
  const width = usualWidth(rows.filter((row) => row.length > 1));
  const fullest = Math.max(...rows.filter((row) => row.length <= Math.max(width, 1)).map(filled));
  const hasNumber = (row: string[] = []) => row.some((cell) => /^\W*\d[\d\W]*$/.test(cell));
  // Captions that each span several columns stand above the true header, which has a word for every one.
  const isCaption = (row: string[], at: number) =>
    filled(row) * 2 <= fullest &&
    filled(rows[at + 1] ?? []) === fullest &&
    !hasNumber(rows[at + 1]) &&
    hasNumber(rows[at + 2]);
  const isTitle = (row: string[]) =>
    (filled(row) < fullest && filled(row) <= 2 && filled(row.slice(0, 2)) === filled(row) && row[0]?.trim() !== '') ||
    (filled(row) === 1 && fullest > 2) ||
    (row.length !== width && (/^#/.test(row[0] ?? '') || filled(row) * 2 < fullest));
  const byShape = Math.max(
    0,
    top.findIndex((row, at) => !isTitle(row) && !isCaption(row, at)),
  );
  const scores = top.map((row) => namesIn(row, names ?? []));
  const best = Math.max(0, ...scores);
  return best === 0 ? byShape : scores.indexOf(best);
}
