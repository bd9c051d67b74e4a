import { BlobReader, BlobWriter, ZipReader, ZipWriter, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { Refusal } from '../../engine/refusal';
import { isContainedPath } from './paths';

const MOST_ENTRIES = 30_000;
const MOST_BYTES = 2_000_000_000;
/** Past this size, a zip may unpack to only so many times its own. CSV packs about 5 to 1. */
const [SMALL_BYTES, MOST_RATIO] = [50_000_000, 250];
/** Packing these again gains nothing. */
const PACKED = /\.(parquet|xlsx|gz|zip)$/i;

export async function writeZip(files: Iterable<[path: string, content: Blob]>, signal?: AbortSignal): Promise<Blob> {
  const writer = new ZipWriter(new BlobWriter('application/zip'), { useWebWorkers: false, signal });
  for (const [path, content] of files) {
    await writer.add(path, new BlobReader(content), PACKED.test(path) ? { level: 0 } : {});
  }
  return writer.close();
}

async function listEntries(zip: Blob, name: string): Promise<Map<string, FileEntry>> {
  const refuse = (code: string, cause: string) => new Refusal(code, `${name} was not opened: ${cause}.`);
  const reader = new ZipReader(new BlobReader(zip), { useWebWorkers: false, filenameValidation: 'tolerant' });
  const entries = new Map<string, FileEntry>();
  let [count, bytes] = [0, 0];
  for await (const entry of reader.getEntriesGenerator()) {
    if (++count > MOST_ENTRIES) throw refuse('LIMIT_EXCEEDED', `it has over ${MOST_ENTRIES} files`);
    // Some Windows tools write backslashes, and some Unix tools a leading dot.
    const path = entry.filename.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
    if (entry.directory || path.endsWith('/')) continue;
    if (!isContainedPath(path)) throw refuse('BAD_ZIP', `the path ${JSON.stringify(path)} leads out of its folder`);
    if (entry.symlink) throw refuse('BAD_ZIP', `${path} is a symbolic link`);
    if (entry.encrypted) throw refuse('BAD_ZIP', 'it needs a password');
    if (entries.has(path)) throw refuse('BAD_ZIP', `it holds ${path} twice`);
    bytes += entry.uncompressedSize;
    if (bytes > MOST_BYTES) throw refuse('LIMIT_EXCEEDED', 'it unpacks to over 2 GB');
    if (bytes > Math.max(SMALL_BYTES, zip.size * MOST_RATIO)) {
      throw refuse('LIMIT_EXCEEDED', `it unpacks to over ${MOST_RATIO} times its size`);
    }
    entries.set(path, entry);
  }
  return entries;
}

/** A zip's files by path. The limits are checked before anything is unpacked, and each file's size and checksum after. */
export async function readZip(zip: Blob, name: string): Promise<Map<string, Blob>> {
  let reading: string | undefined;
  try {
    const files = new Map<string, Blob>();
    for (const [path, entry] of await listEntries(zip, name)) {
      reading = path;
      files.set(path, await entry.getData(new BlobWriter(), { checkCrc32: true, checkOverlappingEntry: true }));
    }
    return files;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const cause = reading
      ? `${reading} in it is damaged`
      : zip.size
        ? 'it is not a zip, or is cut short'
        : 'it is empty';
    throw new Refusal('BAD_ZIP', `${name} was not opened: ${cause}.`);
  }
}
