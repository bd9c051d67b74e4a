import type { CellObject } from '@e965/xlsx';
import type { Type } from '../../expression/types';
import { Exact, type Json } from '../json/parse';

export interface Calendar {
  formats: { is_date(format: string): boolean };
  /** Whether day 0 is in 1904, as in old workbooks from a Mac. */
  from1904: boolean;
}

const DAY = 86_400_000;
/** Excel counts a 29 February 1900, so its days from March 1900 on count from here. */
export const EXCEL_DAY_0 = Date.UTC(1899, 11, 30);

const ERRORS: Record<number, string> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
};

/** A cell as text, for finding the header and blank rows. A formula that was never computed gives itself. */
export function cellWords(cell: CellObject | undefined): string {
  if (cell?.t === 'e') return ERRORS[Number(cell.v)] ?? '#ERROR';
  if (cell?.t === 'z' || cell?.v === undefined) return cell?.f ? `=${cell.f}` : '';
  return String(cell.v);
}

function moment(serial: number, format: string, from1904: boolean): string | undefined {
  const days = serial + (from1904 ? 1462 : serial >= 1 && serial < 60 ? 1 : 0);
  const date = new Date(EXCEL_DAY_0 + Math.round(days * DAY));
  if (serial < 0 || days > 2_958_465.99999999 || (!from1904 && Math.floor(serial) === 60)) return undefined;
  const text = date.toISOString().replace(/(\.000)?Z$/, '');
  if (/[yd]/i.test(format.replace(/\[.*?\]|".*?"/g, '')))
    return text.replace('T00:00:00', (time) => (text.endsWith(time) ? '' : time));
  return serial < 1 ? text.slice(11) : undefined;
}

export function cellValue(cell: CellObject | undefined, type: Type, { formats, from1904 }: Calendar): Json {
  if (typeof cell?.v === 'boolean') return cell.v;
  if (cell?.t !== 'n' || typeof cell.v !== 'number') return cellWords(cell) || null;
  const format = typeof cell.z === 'string' ? cell.z : '';
  const when = format !== 'General' && formats.is_date(format) ? moment(cell.v, format, from1904) : undefined;
  if (when) return new Exact(when);
  // A code such as 007 is stored as 7, with a format that pads it.
  if (type.kind === 'String' && /^0{2,}$/.test(format) && Number.isSafeInteger(cell.v) && cell.v >= 0) {
    return new Exact(String(cell.v).padStart(format.length, '0'));
  }
  // A spreadsheet keeps 15 digits. What lies beyond, as in 0.1 + 0.2, is noise that its user never sees.
  return new Exact(
    String(type.kind === 'Double' || Number.isSafeInteger(cell.v) ? cell.v : Number(cell.v.toPrecision(15))),
  );
}
