import { joinBytes } from '../bytes';
import type { DownloadColumn, TextPages } from './download';

/**
 * Null is an empty cell, and an empty text `""`. A text that a spreadsheet would take for a formula gets a `'` before
 * it, which is the only way that CSV has. A number's minus sign is left alone.
 */
export function csvCell(value: string | null, isText: boolean): string {
  if (value === null) return '';
  const safe = isText && /^(\s*[-=+@]|[\t\r])/.test(value) ? `'${value}` : value;
  return safe === '' || /[",;\t\r\n]|^ | $/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export async function csvBytes(columns: DownloadColumn[], { pages }: TextPages): Promise<Uint8Array> {
  const encoder = new TextEncoder();
  const isText = columns.map(({ type }) => type.kind === 'String');
  // Without the byte-order mark, Excel takes the file for Windows-1252.
  const pieces = [encoder.encode(`\ufeff${columns.map(({ name }) => csvCell(name, true)).join(',')}\r\n`)];
  for await (const rows of pages) {
    pieces.push(
      encoder.encode(
        rows.map((row) => `${row.map((value, index) => csvCell(value, isText[index]!)).join(',')}\r\n`).join(''),
      ),
    );
  }
  return joinBytes(pieces);
}
