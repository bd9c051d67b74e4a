/** The loader's SQL as steps of an exported job. What the loader asks Spark and then decides, a query decides here. */
import { isUri } from '../../engine/uri';
import { hole, refusing, running, type Step } from '../../sql/spark/script';
import { sparkValues as sql } from '../../sql/spark/values';
import { targetsOf } from '../batches';
import { statedForms } from '../forms/standard';
import { localPath } from '../locate';
import type { LoadRequest } from '../source';
import { chunkCounts, chunksOf, numbered, storedRecords } from './records';
import { filesIn, hashesQuery } from './scan';
import { globOfPaths, inFolder, type Loading, type Source } from './script-files';
import { openSource } from './script-open';
import { digestQuery } from './typed';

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
        `SELECT ${sql.string(`${location} ${name}`)} AS path, 0 AS bytes, sha256, records FROM (${digestQuery(table)}), (SELECT count(*) AS records FROM ${table})`,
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
  const { steps, scan } = openSource(source);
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
