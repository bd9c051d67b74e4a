/** Replays a Delta table's log up to one version. */
import * as z from 'zod';
import { Refusal } from '../../engine/refusal';
import type { Reach } from '../dataset';
import { parquetRows, damaged } from '../parquet/reader';
import { baseName, below } from '../paths';
import { periodOf } from '../period';
import type { LoadRequest } from '../source';

const texts = z.record(z.string(), z.string().nullish()).nullish();
const fileAction = z.object({
  path: z.string(),
  partitionValues: texts,
  deletionVector: z.object({ pathOrInlineDv: z.string().nullish(), offset: z.number().nullish() }).nullish(),
});
const action = z.object({
  add: fileAction.nullish(),
  remove: fileAction.nullish(),
  metaData: z.object({ schemaString: z.string(), configuration: texts }).nullish(),
  protocol: z.object({ minReaderVersion: z.number(), readerFeatures: z.array(z.string()).nullish() }).nullish(),
  commitInfo: z.object({ timestamp: z.number().nullish(), inCommitTimestamp: z.number().nullish() }).nullish(),
});
type Action = z.infer<typeof action>;

export interface Snapshot {
  version: number;
  files: z.infer<typeof fileAction>[];
  metaData: NonNullable<Action['metaData']>;
  protocol: NonNullable<Action['protocol']>;
}

export const unsupported = (table: string, feature: string): Refusal =>
  new Refusal('UNSUPPORTED', `${table} uses the Delta table feature ${feature}, which only the Spark engine reads.`);

interface Listing {
  commits: Map<number, string>;
  /** Only those with all their parts. */
  checkpoints: Map<number, string[]>;
  hasV2Checkpoint: boolean;
}

function listingOf(paths: string[]): Listing {
  const listing: Listing = { commits: new Map(), checkpoints: new Map(), hasV2Checkpoint: false };
  const parts = new Map<string, string[]>();
  for (const path of paths) {
    const [, digits, kind = ''] = /^(\d{20})\.(.*)$/.exec(baseName(path)) ?? [];
    const checkpoint = /^checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet$/.exec(kind);
    if (kind === 'json') listing.commits.set(Number(digits), path);
    else if (checkpoint) {
      const id = `${digits} ${checkpoint[1]}`;
      const found = [...(parts.get(id) ?? []), path];
      parts.set(id, found);
      if (found.length === Number(checkpoint[1] ?? 1)) listing.checkpoints.set(Number(digits), found);
    } else if (kind.startsWith('checkpoint.')) listing.hasV2Checkpoint = true;
  }
  return listing;
}

const broken = (path: string): Refusal => new Refusal('BAD_FILE', `${path} is not a sound entry of a Delta log.`);

async function commitActions({ store }: Reach, path: string): Promise<Action[]> {
  const lines = new TextDecoder().decode(await store.read(path)).split('\n');
  try {
    return lines.filter((line) => line.trim() !== '').map((line) => action.parse(JSON.parse(line)));
  } catch {
    throw broken(path);
  }
}

async function checkpointActions(reach: Reach, path: string): Promise<Action[]> {
  const { select, columns, release } = await parquetRows(path, reach);
  try {
    // A checkpoint's `remove` rows are only reminders for vacuuming. Its statistics are large, and of no use here.
    const typeOf = (name: string) => columns.find((column) => column.name === name)?.type;
    const fields = Object.keys(fileAction.shape).filter((field) => typeOf('add')?.includes(field));
    const add = `CASE WHEN "add".path IS NOT NULL THEN {${fields.map((field) => `${field}: "add".${field}`).join(', ')}} END AS "add"`;
    const wanted = [...(typeOf('add') ? [add] : []), ...['metaData', 'protocol'].filter(typeOf)];
    const rows = await reach.engine.query(`SELECT ${wanted.join(', ')} FROM (${select})`);
    const parsed = z.array(action).safeParse(rows);
    if (!parsed.success) throw broken(path);
    return parsed.data;
  } catch (error) {
    throw damaged(path, error);
  } finally {
    await release();
  }
}

/** Goes by the time that each commit records, because a copied file has a new time of its own. */
async function versionAsOf(reach: Reach, table: string, { commits }: Listing, epoch: string): Promise<number> {
  const end = periodOf(epoch)?.last;
  if (end === undefined)
    throw new Refusal('INVALID_EPOCH', `${table} cannot be read as of "${epoch}", which is not a time.`);
  for (const [version, path] of [...commits].sort((a, b) => b[0] - a[0])) {
    const info = (await commitActions(reach, path)).find((each) => each.commitInfo)?.commitInfo;
    const time = info?.inCommitTimestamp ?? info?.timestamp;
    if (typeof time !== 'number') {
      throw new Refusal(
        'VERSION_NOT_FOUND',
        `${table} does not record when version ${version} was written. Use EXACT with a version.`,
      );
    }
    if (time <= end) return version;
  }
  throw new Refusal('VERSION_NOT_FOUND', `${table} has no version as old as ${epoch} in its log.`);
}

/** Undefined where the folder has no log. */
export async function readSnapshot(
  reach: Reach,
  table: string,
  wanted: LoadRequest['version'],
): Promise<Snapshot | undefined> {
  const folder = below(table, '_delta_log');
  const paths = await reach.store.list(folder, 1);
  const listing = listingOf(paths.filter((path) => !path.slice(folder.length + 1).includes('/')));
  const versions = [...listing.commits.keys(), ...listing.checkpoints.keys()];
  if (versions.length === 0) return undefined;
  const newest = versions.reduce((a, b) => Math.max(a, b));
  if (wanted && 'exact' in wanted && !(/^\d+$/.test(wanted.exact) && Number(wanted.exact) <= newest)) {
    throw new Refusal('VERSION_NOT_FOUND', `${table} has no version "${wanted.exact}". Its newest is ${newest}.`);
  }
  const version = !wanted
    ? newest
    : 'exact' in wanted
      ? Number(wanted.exact)
      : await versionAsOf(reach, table, listing, wanted.asOf);

  const files = new Map<string, Snapshot['files'][number]>();
  const state: Pick<Action, 'metaData' | 'protocol'> = {};
  // A file that gets a deletion vector is removed and added in one commit, in either order.
  const idOf = ({ path, deletionVector }: Snapshot['files'][number]) =>
    JSON.stringify([path, deletionVector?.pathOrInlineDv, deletionVector?.offset]);
  function apply(actions: Action[]): void {
    for (const { remove } of actions) if (remove) files.delete(idOf(remove));
    for (const { add, metaData, protocol } of actions) {
      if (add) files.set(idOf(add), add);
      Object.assign(state, metaData && { metaData }, protocol && { protocol });
    }
  }

  const start = [...listing.checkpoints.keys()].reduce(
    (best, each) => (each <= version ? Math.max(best, each) : best),
    -1,
  );
  for (const path of listing.checkpoints.get(start) ?? []) apply(await checkpointActions(reach, path));
  if (state.protocol?.readerFeatures?.includes('v2Checkpoint')) throw unsupported(table, 'v2Checkpoint');
  for (let next = start + 1; next <= version; next++) {
    const path = listing.commits.get(next);
    if (!path && listing.hasV2Checkpoint) throw unsupported(table, 'v2Checkpoint');
    if (!path)
      throw new Refusal(
        'VERSION_NOT_FOUND',
        `Version ${version} of ${table} cannot be rebuilt: its log no longer has commit ${next}.`,
      );
    apply(await commitActions(reach, path));
  }
  const { metaData, protocol } = state;
  if (!metaData || !protocol) throw new Refusal('BAD_FILE', `The log of ${table} does not say what its columns are.`);
  return { version, files: [...files.values()], metaData, protocol };
}
