/** The steps of an exported job that open a source of each format and match its columns. */
import { Refusal } from '../../engine/refusal';
import { TIMESTAMP } from '../../expression/types';
import { hole, refusing, type Step } from '../../sql/spark/script';
import { sparkValues as sql } from '../../sql/spark/values';
import type { Target } from '../batches';
import { statedDelimiter } from '../csv/layout';
import { namedEncoding } from '../encoding';
import { headerKey } from '../headers';
import { csvCell, csvRecords, csvScan, findOpenQuotes, needsWhole } from './csv';
import { findDocuments, findMembers, jsonCell, jsonScan, keyOf } from './json';
import { filesIn, type Scan } from './scan';
import { findFiles, inFolder, withFolders, type Source } from './script-files';
import * as typed from './typed';

type Opened = { steps: Step[]; scan: Scan };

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

export function openSource(source: Source): Opened {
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
