/** A binding's data, found but not yet read. */
import type { LocalEngine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import type { BindingDocument } from '../project/schema/binding';
import { openCsv } from './csv/reader';
import { deltaTable } from './delta/table';
import { openJson } from './json/reader';
import { checkBrowserSize } from './limits';
import { isRemote, localPath, locate } from './locate';
import { openParquet } from './parquet/reader';
import type { DataFile, Opening, Part, SourceColumn } from './part';
import { below, formatOf } from './paths';
import { checkNoCredentials, isPostgres } from './postgres/address';
import type { FileStore, LoadRequest } from './source';
import { openWorkbook } from './xlsx/reader';

export interface Dataset {
  /** How to name it in a message. */
  label: string;
  files: DataFile[];
  notices: string[];
  /** Its columns, where they are declared apart from its files. */
  columns?: SourceColumn[];
  /** Undefined for a file with nothing in it, not even a header. */
  open(file: DataFile, opening: Opening): Promise<Part | undefined>;
  /** For what is not a file: the size and hash of the records that were last read. */
  digest?(): { bytes: number; sha256: string };
}

export interface Reach {
  engine: LocalEngine;
  store: FileStore;
}

type Physical = BindingDocument['physical'];
type Moment = Pick<LoadRequest, 'epoch' | 'version'>;

const READERS = { CSV: openCsv, JSON: openJson, XLSX: openWorkbook, PARQUET: openParquet };

async function databaseTable({ store }: Reach, { location, table }: Physical): Promise<Dataset | string> {
  checkNoCredentials(location);
  if (!isPostgres(location)) return 'is not PostgreSQL, and only Spark reads other databases';
  if (!store.databaseTable) return 'is a database, which only the command line reads';
  if (!table) throw new Refusal('INVALID_OPTION', `The binding to ${location} must name its \`table\`.`);
  return store.databaseTable(location, table);
}

/** Read as a plain folder, a Delta table would give the rows of every version at once. */
export async function refuseDeltaFolder(store: FileStore, location: string, [first]: DataFile[]): Promise<void> {
  if (!first || first.path === localPath(location)) return;
  if (!(await store.stat(below(localPath(location).replace(/\/\*.*/, ''), '_delta_log')))) return;
  throw new Refusal(
    'BAD_FILE',
    `${location} is a Delta table, whose folder also holds deleted rows. Bind it with \`type: DELTA\`.`,
  );
}

/** The data at a location, or why it cannot be reached. */
async function reach(within: Reach, physical: Physical, moment: Moment): Promise<Dataset | string> {
  const { location, type: format } = physical;
  if (format === 'JDBC') return databaseTable(within, physical);
  if (isRemote(location)) return 'is not on this machine, and only Spark reads from there';
  if (format === 'DELTA') {
    return (
      (await deltaTable(within, location, moment.version)) ??
      'is not a Delta table: it has no _delta_log folder with commits'
    );
  }
  const { store } = within;
  const open = READERS[format];
  const { files, notices } = await locate(store, location, format, moment.epoch);
  if (format === 'PARQUET') await refuseDeltaFolder(store, location, files);
  if (files.length > 0) return { label: files.length === 1 ? files[0]!.path : location, files, notices, open };
  if (location.includes('${epoch}') && moment.epoch !== undefined) return `has no file for the epoch ${moment.epoch}`;
  return notices.length > 0 || /[*?]/.test(location) ? `has no ${format} file` : 'does not exist';
}

export async function findDataset(within: Reach, physical: Physical, moment: Moment = {}): Promise<Dataset> {
  const { location, sample, type } = physical;
  const found = await reach(within, physical, moment);
  if (typeof found !== 'string') return found;
  if (sample === undefined) {
    const advice = isRemote(location) ? ' Give the binding a `sample` file to stand in for it.' : '';
    throw new Refusal(isRemote(location) ? 'UNREACHABLE' : 'FILE_NOT_FOUND', `${location} ${found}.${advice}`);
  }
  const standIn = await reach(
    within,
    { location: sample, type: formatOf(sample) ?? (type === 'JDBC' ? 'CSV' : type) },
    moment,
  );
  if (typeof standIn === 'string')
    throw new Refusal('FILE_NOT_FOUND', `${location} ${found}, and its sample ${sample} ${standIn}.`);
  return {
    ...standIn,
    notices: [`The sample ${sample} stood in for ${location}, which ${found}.`, ...standIn.notices],
  };
}

export function checkSize({ engine }: Reach, { label, files }: Dataset): void {
  if (!engine.readsDisk)
    checkBrowserSize(
      label,
      files.reduce((size, file) => size + file.size, 0),
    );
}

export const emptyFile = (label: string): Refusal =>
  new Refusal('EMPTY_FILE', `${label} is empty: it has not even a header.`);
