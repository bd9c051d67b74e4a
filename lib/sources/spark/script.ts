/** The loader's SQL as steps of an exported job. What the loader asks Spark and then decides, a query decides here. */
import { Refusal } from '../../engine/refusal';
import { isUri } from '../../engine/uri';
import { TIMESTAMP, type Type } from '../../expression/types';
import type { ReadOptions } from '../../project/schema/binding';
import type { SparkDialect } from '../../sql/spark/dialect';
import { hole, refusing, running, type Step } from '../../sql/spark/script';
import { sparkValues as sql } from '../../sql/spark/values';
import { targetsOf, type Target } from '../batches';
import { statedDelimiter } from '../csv/layout';
import { namedEncoding } from '../encoding';
import { statedForms, type ColumnForm } from '../forms/standard';
import { headerKey } from '../headers';
import { localPath } from '../locate';
import { EXTENSIONS } from '../paths';
import type { LoadRequest } from '../source';
import { csvCell, csvRecords, csvScan, findOpenQuotes, needsWhole } from './csv';
import { findDocuments, findMembers, jsonCell, jsonScan, keyOf } from './json';
import { chunkCounts, chunksOf, numbered, storedRecords } from './records';
import { filesIn, hashesQuery, listingView, partitionCell, type Cell, type Scan } from './scan';
import * as typed from './typed';

export interface Loading {
  dialect: SparkDialect;
  request: LoadRequest;
  /** The loaded table. It also starts the name of each hole: `TABLE_records` and `TABLE_files` are for the run. */
  table: string;
  /** The options and forms that were detected in data like the job's, if any was at hand. */
  options: ReadOptions;
  forms?: ColumnForm[];
  /** The first and last value of the epoch, in SQL. */
  bounds(type: Type): [string, string];
}

interface Source extends Loading {
  targets: Target[];
  location: string;
  /** The hole of this source with that name. */
  own(name: string): string;
}

type Opened = { steps: Step[]; scan: Scan };

/** `globOf` in SQL, for a name: an aggregate of each row's `path`. */
function globOfPaths(): string {
  const origin = sql.string('^[^/]*(//[^/]*)?/');
  const each = `regexp_replace(regexp_replace(path, ${origin}, ''), ${sql.string('[\\\\*?\\[\\]{},]')}, ${sql.string('\\\\$0')})`;
  return `'\`' || replace(regexp_extract(min(path), ${origin}, 0) || '{' || concat_ws(',', collect_list(${each})) || '}', '\`', '\`\`') || '\`'`;
}

/** The name of the folder `name=value` on `path` that stands for a column, or an empty text. */
const folderFor = (path: string, { name }: Target): string =>
  `coalesce(get(filter(regexp_extract_all(${path}, ${sql.string('/([\\w -]+)=[^/]*(?=/)')}, 1), name -> ${keyOf('name')} = ${sql.string(headerKey(name))}), 0), '')`;

/** Fills `glob` with the files to read, and `folder0`, `folder1`, ... */
function findFiles({ request, table, targets, location, bounds }: Source): Step[] {
  const { type, location: written } = request.binding.physical;
  const extension = EXTENSIONS.find(([, format]) => format === type)?.[0].source ?? '';
  const fits = /\.[\w{},]+$/.test(written) ? 'true' : `regexp_like(path, ${sql.string(`(?i)/[^/.]*$|${extension}`)})`;
  const field = request.prune && request.epoch !== undefined ? targets[request.entity.epochField ?? -1] : undefined;
  const value = field ? partitionCell(folderFor('file', field)).text : 'NULL';
  const within = field
    ? `coalesce(${sql.parse('value', field.type)} BETWEEN ${bounds(field.type).join(' AND ')}, true)`
    : 'true';
  const all = `SELECT path, ${within} AS within FROM (SELECT path, ${value} AS value FROM (SELECT path, path AS file FROM ${table}_listing WHERE ${fits}))`;
  const chosen = `SELECT path FROM (SELECT *, any(within) OVER () AS filled, min(path) OVER () AS least FROM (${all})) WHERE within OR (NOT filled AND path = least)`;
  const items = [
    `${globOfPaths()} AS ${table}_glob`,
    ...targets.map((_, index) => `min(folder${index}) AS ${table}_folder${index}`),
    refusing(['count(*) = 0', 'FILE_NOT_FOUND', sql.string(`${location} has no ${type} file.`)]),
  ];
  const folders = targets.map((target, index) => `${folderFor('path', target)} AS folder${index}`);
  return [
    { run: listingView(`${table}_listing`, sql.string(location)) },
    { bind: `SELECT ${items.join(', ')} FROM (SELECT ${['path', ...folders].join(', ')} FROM (${chosen}))` },
  ];
}

const inFolder = ({ own }: Source, index: number): string => `'${own(`folder${index}`)}' <> ''`;

function withFolders(source: Source, cells: Cell[]): Cell[] {
  return cells.map(({ text = 'NULL', exact }, index) => ({
    text: `CASE WHEN ${inFolder(source, index)} THEN ${partitionCell(`'${source.own(`folder${index}`)}'`).text} ELSE ${text} END`,
    exact: exact && `CASE WHEN NOT ${inFolder(source, index)} THEN ${exact} END`,
  }));
}

/** Binds what `items` make of the position, from 1 or else 0, of each target among the `names` of `from`'s one row. */
function matchNames(
  source: Source,
  from: string,
  hasFolders: boolean,
  items: (position: string, index: number) => string[],
  more: string[] = [],
): Step {
  const { targets, location } = source;
  const key = ({ name }: Target) => sql.string(headerKey(name));
  const positions = targets.map(
    (target, index) =>
      `CAST(coalesce(nullif(array_position(names, ${sql.string(target.name)}), 0), array_position(keys, ${key(target)})) AS INT) AS p${index}`,
  );
  const refusals = targets.flatMap((target, index): [string, string, string][] => [
    [
      `coalesce(p${index}, 0) = 0${hasFolders ? ` AND NOT ${inFolder(source, index)}` : ''}`,
      'MISSING_COLUMN',
      `${sql.string(`${location} has no column "${target.name}". Its columns are: `)} || concat_ws(', ', names)`,
    ],
    [
      `array_size(filter(keys, each -> each = ${key(target)})) > 1 AND array_size(filter(names, each -> each = ${sql.string(target.name)})) <> 1`,
      'AMBIGUOUS_COLUMN',
      sql.string(`${location} has several columns named "${target.name}".`),
    ],
  ]);
  const keyed = `SELECT *, transform(names, name -> ${keyOf('name')}) AS keys FROM (${from})`;
  const all = [...more, ...targets.flatMap((_, index) => items(`p${index}`, index)), refusing(...refusals)];
  return { bind: `SELECT ${all.join(', ')} FROM (SELECT ${['*', ...positions].join(', ')} FROM (${keyed}))` };
}

const textFiles = ({ own, options, location }: Source) => ({
  glob: own('glob'),
  encoding: namedEncoding(location, options.encoding ?? 'utf-8'),
  whole: own('whole'),
});
const bindWhole = ({ table }: Source, query: string): Step => ({
  bind: `SELECT whole AS ${table}_whole FROM (${query})`,
});

function openCsv(source: Source): Opened {
  const { options, table, own, location } = source;
  const delimiter = statedDelimiter(
    location,
    options.delimiter ?? (/\.(tsv|tab)(\.gz)?$/i.test(location) ? '\t' : ','),
  );
  const files = { ...textFiles(source), delimiter, trim: options.trim ?? false, skipRows: options.skip_rows ?? 0 };
  const header = `SELECT first(cells) AS names FROM (SELECT cells FROM (${csvRecords(files, '1')}) WHERE chunk = 0 LIMIT 1)`;
  const steps = [
    bindWhole(source, needsWhole(files) ? 'SELECT true AS whole' : findOpenQuotes(files)),
    matchNames(source, header, true, (position, index) => [`${position} - 1 AS ${table}_column${index}`], [
      `array_size(names) AS ${table}_width`,
    ]),
  ];
  const cells = source.targets.map((_, index) => csvCell(own(`column${index}`)));
  return { steps, scan: { from: csvScan(files, own('width')), cells: withFolders(source, cells), trim: files.trim } };
}

function openJson(source: Source): Opened {
  const files = textFiles(source);
  const names = source.targets.map(({ name }) => name);
  const from = jsonScan(files, names);
  const refusals = names.map((name, index): [string, string, string] => [
    `array_contains(missing, ${sql.string(name)}) AND NOT ${inFolder(source, index)}`,
    'MISSING_COLUMN',
    sql.string(`No record of ${source.location} has "${name}".`),
  ]);
  const steps = [
    bindWhole(source, files.encoding.startsWith('utf-16') ? 'SELECT true AS whole' : findDocuments(files)),
    { bind: `SELECT ${refusing(...refusals)} FROM (${findMembers(from, names)})` },
  ];
  return { steps, scan: { from, cells: withFolders(source, names.map(jsonCell)), trim: source.options.trim } };
}

function openTyped(source: Source, before: Step[], relation: string, place?: string): Opened {
  const { table, own, targets, request } = source;
  const hasFolders = request.binding.physical.type === 'PARQUET';
  const described = `SELECT listed.col_name AS names, listed.data_type AS types FROM (SELECT collect_list(struct(*)) AS listed FROM ${table}_columns)`;
  const match = matchNames(source, described, hasFolders, (position, index) => {
    const column = `'stored.\`' || replace(get(names, ${position} - 1), '\`', '\`\`') || '\`'`;
    const same = `get(types, ${position} - 1) = '${typed.typeName(targets[index]!.type).replace(/<.*/, '')}'${hasFolders ? ` AND NOT ${inFolder(source, index)}` : ''}`;
    return [
      `coalesce(${column}, 'NULL') AS ${table}_column${index}`,
      `CASE WHEN ${same} THEN ${column} ELSE 'NULL' END AS ${table}_typed${index}`,
    ];
  });
  const cells = targets.map((_, index) => typed.typedCell(own(`column${index}`)));
  return {
    steps: [...before, { run: `DESCRIBE QUERY SELECT * FROM ${relation}`, view: `${table}_columns` }, match],
    scan: {
      from: typed.typedScan(relation, place),
      cells: hasFolders ? withFolders(source, cells) : cells,
      typed: targets.map((_, index) => own(`typed${index}`)),
    },
  };
}

function openDelta(source: Source): Opened {
  const {
    location,
    table,
    own,
    request: { version },
  } = source;
  const exact = version && 'exact' in version ? `try_cast(${sql.string(version.exact)} AS BIGINT)` : undefined;
  const chosen = exact ?? (version ? 'until' : 'newest');
  const refusal = refusing([
    `NOT coalesce(${chosen} BETWEEN 0 AND newest, false)`,
    'VERSION_NOT_FOUND',
    sql.string(`${location} has no such version.`),
  ]);
  const versions = typed.deltaVersions(location, version && !exact ? source.bounds(TIMESTAMP)[1] : 'NULL');
  return openTyped(
    source,
    [{ bind: `SELECT ${chosen} AS ${table}_version, ${refusal} FROM (${versions})` }],
    typed.deltaRelation(location, own('version')),
  );
}

function open(source: Source): Opened {
  const { type, location, table } = source.request.binding.physical;
  if (type === 'XLSX') throw new Refusal('UNSUPPORTED', `Spark cannot read the workbook ${location}. Save it as CSV.`);
  if (type === 'DELTA') return openDelta(source);
  if (type === 'JDBC') {
    const [user = '', password = ''] = typed.credentialsOf(location).map((name) => hole(`env_${name}`));
    const view = `${source.table}_database`;
    return openTyped(
      source,
      [{ run: typed.databaseView(view, location, table, user, password) }],
      typed.databaseRelation(view),
      typed.NO_PLACE,
    );
  }
  const parquet = filesIn('parquet', source.own('glob'), { mergeSchema: 'true' });
  const { steps, scan } =
    type === 'CSV' ? openCsv(source) : type === 'JSON' ? openJson(source) : openTyped(source, [], parquet);
  return { steps: [...findFiles(source), ...steps], scan };
}

/** Fills `records`, and `files` with a list of `InputFile`. */
function describeFiles({ request, table, own }: Source, stored: string, headed: boolean): Step[] {
  const { type, location, table: name } = request.binding.physical;
  const counts = `SELECT path, sum(records) AS records FROM (${chunkCounts(stored, headed)}) GROUP BY path`;
  const bind = (files: string): Step => ({
    bind: `SELECT sort_array(collect_list(struct(path, bytes, sha256, records))) AS ${table}_files, coalesce(sum(records), 0) AS ${table}_records FROM (${files})`,
  });
  if (type === 'JDBC') {
    return [
      bind(
        `SELECT ${sql.string(`${location} ${name}`)} AS path, 0 AS bytes, sha256, records FROM (${typed.digestQuery(table)}), (SELECT count(*) AS records FROM ${table})`,
      ),
    ];
  }
  const stamp = `sha2(concat(length, ':', unix_millis(modificationTime)), 256)`;
  const files =
    `SELECT path, length AS bytes, coalesce(sha256, ${stamp}) AS sha256, coalesce(records, 0) AS records ` +
    `FROM (SELECT path, length, modificationTime FROM ${filesIn('binaryFile', own('glob'))}) ` +
    `LEFT JOIN (${hashesQuery(own('glob'))}) USING (path) LEFT JOIN (${counts}) USING (path)`;
  if (type !== 'DELTA') return [bind(files)];
  // A table with no rows has no files but its log's.
  const log = sql.string(sql.identifier(`${sourceLocation(request)}/_delta_log/*.json`));
  return [{ bind: `SELECT coalesce(${globOfPaths()}, ${log}) AS ${table}_glob FROM (${counts})` }, bind(files)];
}

/** A relative location is from the job's `root`, and an absolute path is in the cluster's default file system. */
function sourceLocation({ binding, epoch }: LoadRequest): string {
  const location = binding.physical.location.replaceAll('${epoch}', epoch ?? '*');
  if (binding.physical.type === 'JDBC' || isUri(location) || /^(file:|\/)/i.test(location)) return location;
  return `${hole('root')}/${localPath(location)}`;
}

export function loadingSteps(loading: Loading): Step[] {
  const { dialect, request, table, options } = loading;
  const { entity, binding } = request;
  const targets = targetsOf(request);
  const source = {
    ...loading,
    targets,
    location: sourceLocation(request),
    own: (name: string) => hole(`${table}_${name}`),
  };
  const { steps, scan } = open(source);
  const [stored, headed] = [`${table}_read`, binding.physical.type === 'CSV'];
  const forms = loading.forms ?? statedForms(targets, options).columns;
  const names = targets.map(
    (_, index) =>
      `CASE WHEN NOT ${inFolder(source, index)} THEN coalesce(get(raw, ${index}), CAST(a${index} AS STRING)) END`,
  );
  const headers = `SELECT DISTINCT array(${names.join(', ')}), coalesce(unread, 0) = -1 FROM ${stored} WHERE seq IN (SELECT first FROM (${chunksOf(stored, true)}) WHERE head = 1)`;
  const unlike = refusing([
    'count(*) > 1',
    'BAD_FILE',
    sql.string(`The files of ${source.location} do not all have the same header.`),
  ]);
  return [
    { say: `Reading ${entity.name}` },
    ...steps,
    ...running(dialect.store(stored, storedRecords([scan], targets, forms))),
    ...(headed ? [{ bind: `SELECT ${unlike} FROM (${headers})` }] : []),
    ...running(dialect.store(table, numbered(stored, headed))),
    ...describeFiles(source, stored, headed),
  ];
}
