import { Gunzip } from 'fflate';
import { Refusal } from '../engine/refusal';
import type { FileStore } from './source';

export type Pieces = AsyncIterable<Uint8Array>;

export async function* piecesOf(store: FileStore, path: string): Pieces {
  if (store.stream) yield* store.stream(path);
  else yield await store.read(path);
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0]!;
  const joined = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export const startsWith = (bytes: Uint8Array, ...start: number[]): boolean =>
  start.every((byte, index) => bytes[index] === byte);

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);

/** At least the first `size` bytes, if there are so many. */
export async function headOf(pieces: Pieces, size: number): Promise<Uint8Array> {
  const taken: Uint8Array[] = [];
  for await (const piece of pieces) {
    taken.push(piece);
    if ((size -= piece.length) <= 0) break;
  }
  return joinBytes(taken);
}

/** Packed data can grow a thousandfold, so it is unpacked in small steps. */
const GZIP_STEP = 1 << 16;

export async function* gunzipped(path: string, pieces: Pieces): Pieces {
  const out: Uint8Array[] = [];
  const gunzip = new Gunzip((piece) => out.push(piece));
  function push(piece: Uint8Array, last: boolean): Uint8Array[] {
    try {
      gunzip.push(piece, last);
    } catch (error) {
      throw new Refusal('BAD_FILE', `${path} is a damaged or unfinished gzip file: ${(error as Error).message}.`);
    }
    return out.splice(0);
  }
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += GZIP_STEP) yield* push(piece.subarray(at, at + GZIP_STEP), false);
  }
  yield* push(new Uint8Array(), true);
}

export async function hashPieces(pieces: Pieces): Promise<string> {
  const hash = await (await import('hash-wasm')).createSHA256();
  for await (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

export async function sha256Of(store: FileStore, path: string, signal?: AbortSignal): Promise<string> {
  if (store.sha256) return store.sha256(path, signal);
  // The browser's own digest is faster and runs on another thread, but a page served over plain HTTP has none.
  if (!globalThis.crypto?.subtle) return hashPieces(piecesOf(store, path));
  const digest = await crypto.subtle.digest('SHA-256', (await store.read(path)) as Uint8Array<ArrayBuffer>);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** What a file is, by its first bytes, when it is something that a text reader should name. */
export function binaryKind(head: Uint8Array): string | undefined {
  if (startsWith(head, 0x50, 0x41, 0x52, 0x31, 0x15)) return 'a Parquet file: bind it with `type: PARQUET`';
  if (startsWith(head, 0x50, 0x4b, 3, 4)) return 'a workbook or a zip archive: bind it with `type: XLSX`, or unpack it';
  if (startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) return 'a workbook: bind it with `type: XLSX`';
  return undefined;
}
