/** Opens Delta tables and databases. */
import { Refusal } from '../../engine/refusal';
import { SparkFailure } from '../../engine/spark/failure';
import { sparkValues as sql } from '../../sql/spark/values';
import { periodOf } from '../period';
import type { LoadRequest } from '../source';
import { tableName } from '../table-names';
import { openTyped, type Opened, type Opening } from './files';
import { rowsIfFound } from './remote-store';
import { credentialsOf, databaseRelation, databaseView, deltaRelation, deltaVersions, NO_PLACE } from './typed';

export async function openDelta(opening: Opening, wanted: LoadRequest['version']): Promise<Opened> {
  const { label, path, uri } = opening.found;
  const asOf = wanted && 'asOf' in wanted ? wanted.asOf : undefined;
  const end = asOf === undefined ? 0 : periodOf(asOf)?.last;
  if (end === undefined)
    throw new Refusal('INVALID_EPOCH', `${label} cannot be read as of "${asOf}", which is not a time.`);
  const [{ newest = null, until = null } = {}] = await rowsIfFound(
    opening.engine,
    deltaVersions(uri(path), `timestamp_millis(${end})`),
  );
  if (newest === null)
    throw new Refusal('FILE_NOT_FOUND', `${label} is not a Delta table: it has no _delta_log folder with commits.`);
  const version = String(wanted && 'exact' in wanted ? wanted.exact : asOf === undefined ? newest : until);
  if (!/^\d+$/.test(version) || Number(version) > Number(newest)) {
    const problem = asOf === undefined ? `"${version}". Its newest is ${newest}` : `as old as ${asOf} in its log`;
    throw new Refusal('VERSION_NOT_FOUND', `${label} has no version ${problem}.`);
  }
  const scan = await openTyped(opening, deltaRelation(uri(path), version));
  return { scans: [scan], options: {}, notices: wanted ? [`${label} was read at version ${version}.`] : [] };
}

export async function openDatabase(opening: Opening, table: string | undefined): Promise<Opened> {
  const { label } = opening.found;
  const view = tableName('database');
  const names = credentialsOf(label);
  const [user = '', password = ''] = names.map((name) => sql.string(process.env[name] ?? ''));
  await opening.engine.query(databaseView(view, label, table, user, password)).catch((error: unknown) => {
    if (!(error instanceof SparkFailure)) throw error;
    // The database's own words about a failed login name the user, so they are not passed on.
    const login = /password|authentication|role .* does not exist|access denied|login failed/i.test(error.detail);
    if (login)
      throw new Refusal(
        'LOGIN_FAILED',
        `The server of ${label} refused the login. Check ${names.join(' and ')} in the environment.`,
      );
    throw new Refusal('DATABASE_ERROR', `Spark cannot read ${table} of ${label}: ${error.detail}`);
  });
  return { scans: [await openTyped(opening, databaseRelation(view), NO_PLACE)], options: {}, notices: [] };
}
