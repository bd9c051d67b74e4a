import type { CellObject, WorkBook } from '@e965/xlsx';
import { unzipSync } from 'fflate';
import { Refusal } from '../../engine/refusal';
import { startsWith } from '../bytes';
import { findHeader, namesIn } from '../headers';
import { sizeText, WORKBOOK_LIMIT_BYTES } from '../limits';
import type { DataFile, Opening, Part, Wanted } from '../part';
import { rowBatches, type SourceRow } from '../rows';
import type { FileStore } from '../source';
import { cellValue, cellWords } from './cells';

type Row = (CellObject | undefined)[];

const SAMPLE_ROWS = 200;

/** `rows` limits how much of each sheet is read. */
async function readWorkbook(
  store: FileStore,
  path: string,
  only: { rows?: number; sheet?: string },
): Promise<WorkBook> {
  const bytes = await store.read(path);
  const zipped = startsWith(bytes, 0x50, 0x4b);
  // SheetJS would read any other file as CSV, and guess its values.
  if (!zipped && !startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new Refusal('BAD_FILE', `${path} is not a workbook. If it is text, bind it with \`type: CSV\`.`);
  }
  const { read } = await import('@e965/xlsx');
  try {
    let size = 0;
    if (zipped) unzipSync(bytes, { filter: (entry) => (size += entry.originalSize) < 0 });
    if (size > WORKBOOK_LIMIT_BYTES) {
      throw new Refusal('TOO_LARGE', `${path} unpacks to more than ${sizeText(WORKBOOK_LIMIT_BYTES)}. Save it as CSV.`);
    }
    const options = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
    return read(bytes, { ...options, sheetRows: only.rows, sheets: only.sheet });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal('BAD_FILE', `${path} cannot be read as a workbook: ${(error as Error).message}.`);
  }
}

/** The rows that hold anything, each with its number from 0. */
function rowsOf(book: WorkBook, sheet: string): { cells: Row; number: number }[] {
  const rows: Row[] = book.Sheets[sheet]?.['!data'] ?? [];
  return rows.flatMap((cells, number) =>
    cells?.some((cell) => cellWords(cell).trim() !== '') ? [{ cells, number }] : [],
  );
}

const visibleSheets = (book: WorkBook): string[] =>
  book.SheetNames.filter((name, index) => !book.Workbook?.Sheets?.[index]?.Hidden && rowsOf(book, name).length > 0);

function headerOf(book: WorkBook, sheet: string, { options, names }: Pick<Opening, 'options' | 'names'>) {
  const rows = rowsOf(book, sheet).filter(({ number }) => number >= (options.skip_rows ?? 0));
  const width = Math.max(0, ...rows.map(({ cells }) => cells.findLastIndex((cell) => cellWords(cell) !== '') + 1));
  const texts = rows.map(({ cells }) => Array.from({ length: width }, (_, index) => cellWords(cells[index])));
  const index = options.skip_rows === undefined ? findHeader(texts, names) : 0;
  const headers = texts[index] ?? [];
  const isTable = rows.length > index + 1 && width > 1;
  return {
    sheet,
    headers,
    number: rows[index]?.number ?? 0,
    titled: index > 0,
    isTable,
    found: namesIn(headers, names ?? []),
  };
}

/** The sheets that hold a table, and not just a note. */
export async function sheetsOf(store: FileStore, path: string): Promise<string[]> {
  const book = await readWorkbook(store, path, { rows: SAMPLE_ROWS });
  return visibleSheets(book).filter((sheet) => headerOf(book, sheet, { options: {} }).isTable);
}

export async function openWorkbook(file: DataFile, opening: Opening): Promise<Part | undefined> {
  const { engine, store, options, names } = opening;
  if (file.size === 0) return undefined;
  const head = await readWorkbook(store, file.path, { rows: SAMPLE_ROWS + (options.skip_rows ?? 0) });
  const stated = head.SheetNames.find((name) => name.trim().toLowerCase() === options.sheet?.trim().toLowerCase());
  if (options.sheet !== undefined && stated === undefined) {
    throw new Refusal(
      'MISSING_SHEET',
      `${file.path} has no sheet "${options.sheet}". Its sheets are: ${head.SheetNames.join(', ')}.`,
    );
  }
  const [best, next] = (stated === undefined ? visibleSheets(head) : [stated])
    .map((sheet) => headerOf(head, sheet, opening))
    .sort((a, b) => b.found - a.found || Number(b.isTable) - Number(a.isTable));
  if (!best || best.headers.length === 0) return undefined;
  const { sheet, headers, number } = best;
  if (next && next.found === names?.length && next.isTable) {
    throw new Refusal(
      'AMBIGUOUS_FORMAT',
      `${file.path}: the sheets "${sheet}" and "${next.sheet}" both have these columns. Set the binding's option \`sheet\`.`,
    );
  }

  async function* batches(wanted: Wanted[]) {
    const [book, { SSF }] = await Promise.all([readWorkbook(store, file.path, { sheet }), import('@e965/xlsx')]);
    const calendar = { formats: SSF, from1904: book.Workbook?.WBProps?.date1904 === true };
    const rows = rowsOf(book, sheet).filter((row) => row.number > number);
    let done = 0;
    function* records(): Iterable<SourceRow> {
      for (const { cells } of rows) {
        done++;
        yield wanted.map(({ column, type }) => cellValue(cells[column], type, calendar));
      }
    }
    yield* rowBatches(engine, wanted, [records()], () => done / rows.length);
  }

  return {
    columns: headers.map((name) => ({ name })),
    options: { skip_rows: number, ...(head.SheetNames.length > 1 && { sheet }) },
    notices: best.titled ? [`${file.path} has its header in row ${number + 1}. What stands above it was skipped.`] : [],
    textual: true,
    batches,
  };
}
