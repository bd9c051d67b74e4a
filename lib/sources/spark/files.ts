/** Opens CSV, JSON and Parquet files: finds how they are laid out, and gives the scans that read them. */
import type { Engine } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import type { ReadOptions } from '../../project/schema/binding';
import { sparkValues as sql } from '../../sql/spark/values';
import type { Target } from '../batches';
import { headOf } from '../bytes';
import { detectLayout, HEAD_BYTES, type Layout } from '../csv/layout';
import { titleNotices } from '../csv/reader';
import { emptyFile } from '../dataset';
import { findColumns, matchColumns, missingColumns } from '../headers';
import { sizeText } from '../limits';
import type { DataFile } from '../part';
import { openText } from '../text-file';
import { csvCell, csvScan, findOpenQuotes, needsWhole } from './csv';
import type { Found } from './find';
import { findDocuments, findMembers, jsonCell, jsonScan } from './json';
import { filesIn, globOf, partitionCell, type Cell, type Scan } from './scan';
import { storedColumn, typedCell, typedScan, typeName } from './typed';

export interface Opening {
  engine: Engine;
  found: Found;
  targets: Target[];
  options: ReadOptions;
  /** Files of up to this size in all are taken whole, which spares a pass to see whether they must be. */
  smallBytes: number;
}

export interface Opened {
  scans: Scan[];
  /** Whether each file's first record is its header. */
  headed?: true;
  options: ReadOptions;
  notices: string[];
}

/** A Java string cannot be much longer. */
const WHOLE_BYTES = 1 << 30;

/** For each target, the name of the folder that gives its value, if one does. */
type Folders = (string | undefined)[];

function foldersOf({ path, partition }: DataFile, targets: Target[]): Folders {
  const names = [...partition.keys()];
  return findColumns(path, names, targets).map((index) => names[index]);
}

const cellsWith = (folders: Folders, own: (target: number) => Cell): Cell[] =>
  folders.map((folder, target) => (folder === undefined ? own(target) : partitionCell(sql.string(folder))));

/** Files that are read alike share a scan. */
function alike<T>(items: [DataFile, T][]): { files: DataFile[]; way: T }[] {
  const groups = new Map<string, { files: DataFile[]; way: T }>();
  for (const [file, way] of items) {
    const key = JSON.stringify(way);
    groups
      .set(key, groups.get(key) ?? { files: [], way })
      .get(key)
      ?.files.push(file);
  }
  return [...groups.values()];
}

const nameOf = ({ found }: Opening, files: DataFile[]): string =>
  sql.identifier(globOf(files.map(({ path }) => found.uri(path))));

const textOf = ({ found, options }: Opening, file: DataFile) =>
  openText(file, { store: found.store, options, engine: { readsDisk: true } });

function checkWhole(files: DataFile[], why: string): void {
  const large = files.find(({ size }) => size > WHOLE_BYTES);
  if (!large) return;
  throw new Refusal(
    'TOO_LARGE',
    `${large.path} ${why}, so one Spark task must hold all of it, and it has more than ${sizeText(WHOLE_BYTES)}. Split it, or convert it to Parquet.`,
  );
}

export async function openCsvFiles(opening: Opening): Promise<Opened> {
  const { engine, found, targets, options } = opening;
  const ways: [DataFile, ReturnType<typeof wayOf>][] = [];
  const notices: string[] = [];
  function wayOf(file: DataFile, encoding: string, layout: Layout) {
    const { headers, width, delimiter, trim, skipRows } = layout;
    const folders = foldersOf(file, targets);
    const own = targets.filter((_, target) => folders[target] === undefined);
    const columns = matchColumns(file.path, headers, own);
    const cells = cellsWith(folders, (target) => csvCell(String(columns[own.indexOf(targets[target]!)])));
    return { encoding, delimiter, trim, skipRows, width, surplus: width - headers.length, cells };
  }
  for (const file of found.files) {
    const text = await textOf(opening, file);
    const head = await headOf(text.open(), HEAD_BYTES);
    const layout = detectLayout(
      file.path,
      head,
      head.length < HEAD_BYTES,
      options,
      targets.map(({ name }) => name),
    );
    if (!layout && head.length > 0 && (options.skip_rows || head.length >= HEAD_BYTES)) {
      throw new Refusal('BAD_FILE', `${file.path} has no header line.`);
    }
    notices.push(...(layout ? [...text.notices, ...titleNotices(file.path, layout)] : [`${file.path} is empty.`]));
    if (layout) ways.push([file, wayOf(file, text.encoding, layout)]);
  }
  const first = ways[0]?.[1];
  if (!first) throw emptyFile(found.label);

  const scans: Scan[] = [];
  for (const { files, way } of alike(ways)) {
    const csv = { ...way, glob: nameOf(opening, files), whole: 'false' };
    const small = files.reduce((sum, { size }) => sum + size, 0) <= opening.smallBytes;
    const whole = small || needsWhole(way) || (await engine.query(findOpenQuotes(csv)))[0]?.whole === true;
    if (whole) checkWhole(files, 'is UTF-16, or has lines above its header or line breaks inside cells');
    scans.push({
      from: csvScan({ ...csv, whole: String(whole) }, String(way.width), way.surplus),
      cells: way.cells,
      trim: way.trim,
    });
  }
  const { encoding, delimiter, skipRows, trim } = first;
  return { scans, headed: true, options: { encoding, delimiter, skip_rows: skipRows, trim }, notices };
}

export async function openJsonFiles(opening: Opening): Promise<Opened> {
  const { engine, found, targets } = opening;
  const ways: [DataFile, { encoding: string; folders: Folders; start?: string }][] = [];
  const notices: string[] = [];
  for (const file of found.files) {
    const text = await textOf(opening, file);
    const start = /^\s*(\[|\{\s*\n)?/.exec(
      new TextDecoder().decode((await headOf(text.open(), 1024)).subarray(0, 1024)),
    );
    notices.push(...text.notices);
    ways.push([file, { encoding: text.encoding, folders: foldersOf(file, targets), start: start?.[1]?.[0] }]);
  }
  const scans: Scan[] = [];
  for (const { files, way } of alike(ways)) {
    const json = { glob: nameOf(opening, files), encoding: way.encoding };
    const whole = way.encoding.startsWith('utf-16') || (await engine.query(findDocuments(json)))[0]?.whole === true;
    if (whole) checkWhole(files, 'is one JSON value');
    const own = targets.filter((_, target) => way.folders[target] === undefined);
    const from = jsonScan(
      { ...json, whole: String(whole) },
      own.map(({ name }) => name),
    );
    scans.push({
      from,
      cells: cellsWith(way.folders, (target) => jsonCell(targets[target]!.name)),
      trim: opening.options.trim,
    });
  }

  const wanted = targets.filter((_, target) => ways.every(([, { folders }]) => folders[target] === undefined));
  const records = scans.map(({ from }) => from).join(' UNION ALL ');
  // Records may leave keys out, but the first few nearly always have them all.
  for (const some of [`SELECT * FROM (${records}) LIMIT 1000`, records]) {
    const [row] = await engine.query(
      findMembers(
        some,
        wanted.map(({ name }) => name),
      ),
    );
    const [keys, lacking] = [row?.keys, row?.missing] as [string[] | null, string[]];
    const missing = wanted.filter(({ name }) => lacking.includes(name));
    if (missing.length === 0) break;
    if (some === records) throw missingColumns(found.label, keys ?? [], missing);
  }
  return { scans, options: { encoding: ways[0]?.[1].encoding }, notices };
}

/** Matches the columns of a relation that has types. `folders` gives the targets that it need not have. */
export async function openTyped(
  { engine, found, targets }: Opening,
  relation: string,
  place?: string,
  folders: Folders = targets.map(() => undefined),
): Promise<Scan> {
  const described = await engine.query(`DESCRIBE QUERY SELECT * FROM ${relation}`);
  const own = targets.filter((_, target) => folders[target] === undefined);
  const columns = matchColumns(
    found.label,
    described.map((row) => String(row.col_name)),
    own,
  );
  const columnOf = (target: number) => described[columns[own.indexOf(targets[target]!)] ?? -1];
  const named = (target: number) => storedColumn(String(columnOf(target)?.col_name));
  return {
    from: typedScan(relation, place),
    cells: cellsWith(folders, (target) => typedCell(named(target))),
    typed: targets.map(({ type }, target) =>
      columnOf(target)?.data_type === typeName(type) ? named(target) : undefined,
    ),
  };
}

export async function openParquetFiles(opening: Opening): Promise<Opened> {
  const scans: Scan[] = [];
  const ways = opening.found.files.map((file): [DataFile, Folders] => [file, foldersOf(file, opening.targets)]);
  for (const { files, way } of alike(ways)) {
    scans.push(
      await openTyped(opening, filesIn('parquet', nameOf(opening, files), { mergeSchema: 'true' }), undefined, way),
    );
  }
  return { scans, options: {}, notices: [] };
}
