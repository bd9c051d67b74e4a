import { gunzipped, headOf, isGzip, piecesOf, type Pieces } from './bytes';
import { asUtf8, detectEncoding } from './encoding';
import { checkBrowserSize } from './limits';
import type { DataFile, Opening } from './part';

/** A file of text, which may be gzipped, in any encoding. */
export interface TextFile {
  encoding: string;
  notices: string[];
  /** Whether its bytes on disk are UTF-8 as they stand. */
  plain: boolean;
  /** Its text from the start, as UTF-8. */
  open(): Pieces;
  /** How far the latest reading has come, from 0 to 1. */
  fraction(): number;
}

type TextOpening = Omit<Opening, 'engine'> & { engine: Pick<Opening['engine'], 'readsDisk'> };

export async function openText(file: DataFile, { store, engine, options, signal }: TextOpening): Promise<TextFile> {
  let position = 0;
  async function* stored(): Pieces {
    position = 0;
    for await (const piece of piecesOf(store, file.path)) {
      signal?.throwIfAborted();
      position += piece.length;
      yield piece;
    }
  }
  async function* unpacked(): Pieces {
    let size = 0;
    for await (const piece of gunzipped(file.path, stored())) {
      if (!engine.readsDisk) checkBrowserSize(file.path, (size += piece.length));
      yield piece;
    }
  }
  const packed = isGzip(await headOf(stored(), 2));
  const bytes = packed ? unpacked : stored;
  const encoding = await detectEncoding(file.path, bytes, options.encoding);
  const guessed = encoding === 'windows-1252' && options.encoding === undefined;
  return {
    encoding,
    notices: guessed
      ? [`${file.path} is not UTF-8, and was read as Windows-1252. If letters look wrong, set the option \`encoding\`.`]
      : [],
    plain: !packed && encoding === 'utf-8',
    open: () => asUtf8(bytes(), encoding),
    fraction: () => position / Math.max(1, file.size),
  };
}
