import { Refusal } from '../engine/refusal';

/** The most that one entity's files may hold in the browser, after unpacking. Its engine has about 3 GB in all. */
export const BROWSER_LIMIT_BYTES = 1_000_000_000;
/** A workbook is unpacked whole, on the command line too. */
export const WORKBOOK_LIMIT_BYTES = 400_000_000;
export const RECORD_LIMIT_BYTES = 16_000_000;
export const COLUMN_LIMIT = 2000;
export const NESTING_LIMIT = 16;

export const sizeText = (bytes: number): string =>
  bytes >= 1e9 ? `${Number((bytes / 1e9).toFixed(1))} GB` : `${Math.ceil(bytes / 1e6)} MB`;

export function checkBrowserSize(what: string, bytes: number): void {
  if (bytes <= BROWSER_LIMIT_BYTES) return;
  throw new Refusal(
    'TOO_LARGE',
    `${what} holds more than the ${sizeText(BROWSER_LIMIT_BYTES)} that the browser's engine reads for one entity. ` +
      'The command line has no such limit: use `cdme import` and `cdme run`.',
  );
}
