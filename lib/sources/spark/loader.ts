import { createHash } from 'node:crypto';
import { openNativeEngine } from '../../engine/native';
import { Refusal } from '../../engine/refusal';
import { diskPath, type SparkEngine } from '../../engine/spark/engine';
import { isUri } from '../../engine/uri';
import { parquetView } from '../../sql/spark/dialect';
import { targetsOf, type Target } from '../batches';
import { sha256Of } from '../bytes';
import { sizeText } from '../limits';
import { createLoader, pruned } from '../loader';
import { dataFile } from '../locate';
import type { DataFile } from '../part';
import { below } from '../paths';
import type { FileStore, InputFile, LoadedTable, LoadRequest, SourceLoader } from '../source';
import { tableName } from '../table-names';
import { openCsvFiles, openJsonFiles, openParquetFiles, type Opened, type Opening } from './files';
import { findData, type Found } from './find';
import { readInto, type Reading } from './read';
import { pathPart } from './remote-store';
import { HASHED_BYTES } from './scan';
import { openDatabase, openDelta } from './tables';
import { digestQuery } from './typed';

const SMALL_BYTES = 4 << 20;

function open(opening: Opening, { binding, version }: LoadRequest): Promise<Opened> {
  const { format } = opening.found;
  if (format === 'JDBC') return openDatabase(opening, binding.physical.table);
  if (format === 'DELTA') return openDelta(opening, version);
  return (format === 'CSV' ? openCsvFiles : format === 'JSON' ? openJsonFiles : openParquetFiles)(opening);
}

/** The files of a Delta table that gave records. Only its log knows which they are, until they have been read. */
async function deltaFiles({ store, path, uri }: Found, { counts }: Reading): Promise<DataFile[]> {
  const root = `${pathPart(uri(path))}/`;
  const paths = [...counts.keys()]
    .map(pathPart)
    .map((own) => (own.startsWith(root) ? below(path, own.slice(root.length)) : own));
  const files = (await Promise.all(paths.map((own) => dataFile(store, own)))).filter((file) => file !== undefined);
  if ('fetch' in store && files.length > 0) await store.fetch(files, false);
  return files;
}

async function describeFiles(
  found: Found,
  reading: Reading,
  signal?: AbortSignal,
): Promise<Pick<LoadedTable, 'files' | 'notices'>> {
  const counts = new Map([...reading.counts].map(([uri, records]) => [pathPart(uri), records]));
  const files: InputFile[] = [];
  const notices = new Set<string>();
  for (const { path, size, stamp } of found.format === 'DELTA' ? await deltaFiles(found, reading) : found.files) {
    const own = await sha256Of(found.store, path, signal);
    if ((await dataFile(found.store, path))?.stamp !== stamp) {
      throw new Refusal('FILE_CHANGED', `${path} changed while it was being read. Run again when it is whole.`);
    }
    if (!own)
      notices.add(
        `${found.label}: a file of more than ${sizeText(HASHED_BYTES)} is known by a hash of its size and time, not of its content.`,
      );
    const sha256 = own || createHash('sha256').update(stamp).digest('hex');
    files.push({ path: found.shown(path), bytes: size, sha256, records: counts.get(pathPart(found.uri(path))) ?? 0 });
  }
  return { files, notices: [...notices] };
}

/** Spark has no reader for workbooks. They are small, so this machine reads one and hands its records over. */
async function loadWorkbook(engine: SparkEngine, store: FileStore, request: LoadRequest): Promise<LoadedTable> {
  const { location } = request.binding.physical;
  if (isUri(engine.scratch)) {
    throw new Refusal(
      'UNSUPPORTED',
      `Spark cannot read the workbook ${location}. Save it as CSV, where the cluster can reach it.`,
    );
  }
  const local = await openNativeEngine();
  try {
    const loaded = await createLoader(local, store).load(request);
    const table = tableName('workbook');
    const file = `${engine.scratch}/${table}.parquet`;
    await local.writeParquet?.(`SELECT rowid AS rowid, * FROM ${loaded.table}`, diskPath(file));
    await engine.query(parquetView(`${table}_file`, file));
    const values = request.entity.attributes.map(
      ({ type }, index) => `CAST(a${index} AS ${engine.dialect.type(type)}) AS a${index}`,
    );
    await engine.query(
      engine.dialect.view(table, `SELECT rowid, ${[...values, 'unread', 'raw'].join(', ')} FROM ${table}_file`),
    );
    return { ...loaded, table };
  } finally {
    await local.close();
  }
}

/**
 * Has Spark read each binding itself. `store` has this machine's files, which Spark must see under the same paths.
 * Only the first lines of a file come to the client, to find how it is laid out.
 */
export function createSparkLoader(engine: SparkEngine, store: FileStore, smallBytes = SMALL_BYTES): SourceLoader {
  const tables = new Map<string, LoadedTable>();

  async function read(found: Found, targets: Target[], request: LoadRequest): Promise<LoadedTable> {
    const { options = {}, table: databaseTable } = request.binding.physical;
    if (found.format === 'XLSX') return loadWorkbook(engine, store, request);
    if ('fetch' in found.store && found.files.length > 0)
      await found.store.fetch(found.files, found.format !== 'PARQUET');
    const opened = await open({ engine, found, targets, options, smallBytes }, request);
    const reading = await readInto(engine, found.label, opened, targets, options);
    const records = [...reading.counts.values()].reduce((sum, count) => sum + count, 0);
    const { files, notices } = await describeFiles(found, reading, request.signal);
    if (found.format === 'JDBC') {
      const [digest] = await engine.query(digestQuery(reading.table));
      files.push({ path: `${found.label} ${databaseTable}`, bytes: 0, sha256: String(digest?.sha256), records });
    }
    return {
      table: reading.table,
      records,
      files,
      options: reading.options,
      notices: [...found.notices, ...reading.notices, ...notices],
    };
  }

  return {
    async load(request) {
      const { entity, binding, epoch, version } = request;
      request.onProgress?.({ label: `Reading ${entity.name}` });
      const targets = targetsOf(request);
      const all = await findData({ engine, store }, binding.physical, epoch);
      const some = pruned(all, request, targets);
      // With no file there would be no columns. The first one's records are outside the epoch, and so do no harm.
      const found = some.files.length > 0 ? some : { ...all, files: all.files.slice(0, 1) };
      const key = JSON.stringify([
        targets,
        binding.physical,
        version,
        found.path,
        found.files.map(({ path, stamp }) => [path, stamp]),
      ]);
      const loaded = tables.get(key) ?? (await read(found, targets, request));
      tables.set(key, loaded);
      return loaded;
    },
  };
}
