/** Copies a finished run's results to the config's output paths. */
import { randomBytes } from 'node:crypto';
import { cp, mkdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Refusal } from '../../engine/refusal';
import { isUri } from '../../engine/uri';
import type { Manifest } from '../../evidence/folder/manifest';
import { fileNames } from '../../evidence/folder/names';
import { ERRORS_PATH, OUTPUT_PATH } from '../../evidence/folder/tables';
import { LINEAGE_FILE } from '../../evidence/lineage/events';
import type { ConfigDocument } from '../../project/schema/config';
import { flush } from '../disk-sink';
import { fileRefusal } from '../failure';
import type { Workspace } from '../workspace';

export interface Publishing {
  workspace: Workspace;
  /** The project's folder, and the run's. */
  project: string;
  folder: string;
  manifest: Manifest;
  output: ConfigDocument['output'];
}

/** Files of a run, and the folder that they go to. */
interface Parcel {
  setting: string;
  root: string;
  below: string[];
  files: string[];
}

/** An epoch as a folder's name. Two epochs never get the same. */
export const epochName = (epoch: string): string =>
  encodeURIComponent(epoch).replace(/^\.|\.$|\*/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

function parcelsOf({ manifest, output = {} }: Publishing): Parcel[] {
  const mapping = fileNames([manifest.mapping]);
  const latest = [...mapping, ...(manifest.epoch === null ? [] : [epochName(manifest.epoch)])];
  // The output is last, so that whoever sees it can also find its errors and its ledger.
  const all = [
    { setting: 'lineage_path', below: [...mapping, manifest.run_id], files: ['ledger.json', LINEAGE_FILE] },
    { setting: 'error_path', below: latest, files: [ERRORS_PATH] },
    { setting: 'data_path', below: latest, files: manifest.status === 'FAILED' ? [] : [OUTPUT_PATH] },
  ] as const;
  return all.flatMap(({ setting, below, files }) => {
    const root = output[setting];
    return root && files.length > 0 ? [{ setting, root, below: [...below], files: [...files] }] : [];
  });
}

/** A file takes the place of another in one step. A table in parts is a folder, and the old one must first make way. */
async function replace(target: string, staged: string): Promise<void> {
  const old = await stat(target).catch(() => undefined);
  if (!old || (old.isFile() && (await stat(staged)).isFile())) return rename(staged, target);
  await rename(target, `${staged}.old`);
  await rename(staged, target);
  await rm(`${staged}.old`, { recursive: true });
}

/** Everything is copied under hidden names first, so that a full disk changes nothing that was published before. */
async function publishLocally({ project, folder }: Publishing, parcels: Parcel[]): Promise<string[]> {
  const copies = parcels.flatMap(({ root, below, files }) => {
    const to = path.resolve(project, /^file:\/\//i.test(root) ? fileURLToPath(root) : root, ...below);
    return files.map((file) => ({
      source: path.join(folder, file),
      staged: path.join(to, `.${path.basename(file)}.${randomBytes(4).toString('hex')}.partial`),
      target: path.join(to, path.basename(file)),
    }));
  });
  try {
    for (const { source, staged } of copies) {
      await mkdir(path.dirname(staged), { recursive: true });
      await cp(source, staged, { recursive: true });
      if ((await stat(staged)).isFile()) await flush(staged);
    }
    for (const { staged, target } of copies) await replace(target, staged);
    return copies.map(({ target }) => target);
  } catch (error) {
    await Promise.allSettled(copies.map(({ staged }) => rm(staged, { recursive: true, force: true })));
    const cause = fileRefusal(error)?.message ?? String(error);
    throw new Refusal('PUBLISH_FAILED', `The run is whole in ${folder}, but it was not published. ${cause}`);
  }
}

/** Nothing can be renamed in an object store, so each run gets a new folder there. */
async function publishThroughSpark({ workspace, folder, manifest }: Publishing, parcel: Parcel): Promise<string> {
  const { root, below, files } = parcel;
  const parts = [root.replace(/\/+$/, ''), ...new Set([...below, manifest.run_id])];
  const to = isUri(root) ? parts.join('/') : path.join(...parts);
  const stored = await workspace.openRun(folder);
  await workspace.writeFolder(to, async (sink) => {
    for (const file of files) {
      const [name, table] = [path.posix.basename(file), manifest.tables[file]];
      if (table) await sink.table(name, `SELECT * FROM ${await stored.load(table)}`);
      else await sink.file(name, await stored.store.read(file));
    }
  });
  return to;
}

/** Gives the paths that were written, and a notice for each place that is out of this engine's reach. */
export async function publish(publishing: Publishing): Promise<{ published: string[]; notices: string[] }> {
  const parcels = parcelsOf(publishing);
  const local = parcels.filter(({ root }) => !isUri(root) && !isUri(publishing.folder));
  const published = await publishLocally(publishing, local);
  const notices: string[] = [];
  for (const parcel of parcels.filter((each) => !local.includes(each))) {
    const skip = (why: string): void =>
      void notices.push(`Nothing was published to the ${parcel.setting}, ${parcel.root}: ${why}`);
    if (publishing.workspace.engine.name !== 'spark') skip('only --engine spark can reach it.');
    else if (!isUri(parcel.root)) skip('the run is not on this machine.');
    else
      await publishThroughSpark(publishing, parcel).then(
        (to) => published.push(to),
        (error: Error) => (error.name === 'AbortError' ? Promise.reject(error) : skip(error.message)),
      );
  }
  return { published, notices };
}
