import type { CellObject } from '@e965/xlsx';
import { Refusal } from '../../engine/refusal';
import type { Type } from '../../expression/types';
import { EXCEL_DAY_0 } from '../xlsx/cells';
import type { DownloadColumn, TextPages } from './download';

const MOST = { rows: 1_048_575, characters: 32_767, cells: 5_000_000 };

const tooLarge = (what: string): Refusal => new Refusal('TOO_LARGE', `${what} Download it as CSV or Parquet.`);

/** A text cell is never a formula. The format keeps it text when it is edited, too. */
function textCell(text: string): CellObject {
  if (text.length > MOST.characters)
    throw tooLarge('A value is longer than the 32,767 characters that a workbook cell holds.');
  // In a workbook, _x000D_ is an escape, so text that looks like one must be escaped itself.
  return { t: 's', v: text.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_'), z: '@' };
}

/** A value that a spreadsheet would round, such as a number of more than 15 digits, is written as text. */
function cellOf(text: string, type: Type): CellObject {
  if (type.kind === 'Boolean') return { t: 'b', v: text === 'true' };
  if (type.kind === 'Double') return { t: 'n', v: Number(text) };
  if (type.kind === 'Integer' || type.kind === 'Decimal') {
    const digits = text.replace(/\.?0*$/, (zeros) => (text.includes('.') ? '' : zeros)).replace(/^[-0.]+|\./g, '');
    const z = type.kind === 'Decimal' && type.scale > 0 ? `0.${'0'.repeat(Math.min(type.scale, 30))}` : '0';
    return digits.length <= 15 ? { t: 'n', v: Number(text), z } : textCell(text);
  }
  if ((type.kind !== 'Date' && type.kind !== 'Timestamp') || text < '1900-03-01' || /\.\d{4}/.test(text))
    return textCell(text);
  const z = type.kind === 'Date' ? 'yyyy-mm-dd' : `yyyy-mm-dd hh:mm:ss${text.includes('.') ? '.000' : ''}`;
  return { t: 'n', v: (Date.parse(text) - EXCEL_DAY_0) / 86_400_000, z };
}

export async function xlsxBytes(columns: DownloadColumn[], { total, pages }: TextPages): Promise<Uint8Array> {
  if (total > MOST.rows || total * columns.length > MOST.cells) {
    throw tooLarge('A workbook is written with at most 1,048,575 rows and 5,000,000 cells, and this has more.');
  }
  const { utils, write } = await import('@e965/xlsx');
  const cells: (CellObject | undefined)[][] = [columns.map(({ name }) => textCell(name))];
  const widths = columns.map(({ name }) => name.length);
  for await (const rows of pages) {
    for (const row of rows) {
      cells.push(row.map((text, index) => (text === null ? undefined : cellOf(text, columns[index]!.type))));
      row.forEach((text, index) => (widths[index] = Math.max(widths[index]!, text?.length ?? 0)));
    }
  }
  const range = utils.encode_range({ s: { r: 0, c: 0 }, e: { r: total, c: columns.length - 1 } });
  const sheet = {
    '!data': cells as CellObject[][],
    '!ref': range,
    '!cols': widths.map((width) => ({ wch: Math.min(width, 60) + 2 })),
  };
  const options = { type: 'array', bookType: 'xlsx', compression: true, bookSST: true } as const;
  return new Uint8Array(write(utils.book_new(sheet, 'Data'), options) as ArrayBuffer);
}
