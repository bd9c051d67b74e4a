import { readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { Refusal } from '../../engine/refusal';
import { isUri } from '../../engine/uri';
import { readManifest } from '../../evidence/folder/manifest';
import { loadProject } from '../../project/load';
import { diskStore } from '../../sources/disk-store';
import { PROJECT_OPTION, wholeNumber, WrongCall, type CliCommand } from '../command';
import { systemCode } from '../failure';
import { readProjectFolder } from '../project-folder';

const DAY_MS = 86_400_000;
/** What a run that was killed, or a prune that was, leaves behind. */
const LEFTOVER = /^\..+\.[0-9a-f]{8}\.partial$/;

interface Options {
  project: string;
  olderThan?: number;
  keep?: number;
  dryRun?: boolean;
}

/** The runs in a folder, the newest first, and the leftovers that no run is still writing. Links are not followed. */
async function survey(root: string) {
  const entries = await readdir(root, { withFileTypes: true }).catch((error: unknown) =>
    systemCode(error) === 'ENOENT' ? [] : Promise.reject(error),
  );
  const runs: { name: string; mapping: string; started: number }[] = [];
  const leftovers: string[] = [];
  for (const { name } of entries.filter((entry) => entry.isDirectory())) {
    const folder = path.join(root, name);
    if (LEFTOVER.test(name)) {
      if (Date.now() - (await stat(folder)).mtimeMs > DAY_MS) leftovers.push(name);
      continue;
    }
    const manifest = await readManifest(diskStore(folder)).catch(() => undefined);
    if (manifest) runs.push({ name, mapping: manifest.mapping, started: Date.parse(manifest.started_at) });
  }
  return { runs: runs.sort((a, b) => b.started - a.started), leftovers };
}

const prune: CliCommand<[], Options> = {
  summary: "Delete a project's old runs",
  examples: ['cdme prune --older-than 90 --keep 3 --dry-run', 'cdme prune --keep 10'],
  declare: (command) =>
    command
      .option(...PROJECT_OPTION)
      .option(
        '--older-than <days>',
        "delete only runs older than this (default: the config's retention_days)",
        wholeNumber,
      )
      .option('--keep <runs>', "keep this many of each mapping's newest runs, whatever their age", wholeNumber)
      .option('--dry-run', 'say what would be deleted, and delete nothing'),

  async run(_, { project, olderThan, keep, dryRun = false }, terminal) {
    const output = loadProject(await readProjectFolder(project)).documents.cdme[0]?.value.output;
    const { runs_path: folder = 'runs', retention_days: retention } = output ?? {};
    const days = olderThan ?? retention;
    if (days === undefined && keep === undefined)
      throw new WrongCall('Say what to keep: give --older-than or --keep, or set output.retention_days.');
    if (isUri(folder))
      throw new Refusal('UNSUPPORTED', `The runs are in ${folder}. Use that store's own expiry rules.`);
    const root = path.resolve(project, folder);
    const { runs, leftovers } = await survey(root);
    const newer = new Map<string, number>();
    const old = runs.filter(({ mapping, started }) => {
      const place = newer.get(mapping) ?? 0;
      newer.set(mapping, place + 1);
      return place >= (keep ?? 0) && Date.now() - started >= (days ?? 0) * DAY_MS;
    });
    const removed = [...old.map(({ name }) => name), ...leftovers];
    for (const name of dryRun ? [] : removed) {
      terminal.signal.throwIfAborted();
      // Renamed first, so that no half-deleted folder looks like a run.
      const doomed = path.join(root, LEFTOVER.test(name) ? name : `.${name}.00000000.partial`);
      await rename(path.join(root, name), doomed);
      await rm(doomed, { recursive: true });
    }
    const kept = runs.length - old.length;
    await terminal.answer({ folder: root, removed, kept, dry_run: dryRun }, () =>
      [
        ...removed.map((name) => `${dryRun ? 'Would delete' : 'Deleted'} ${name}`),
        `${kept} of ${runs.length} runs ${dryRun ? 'would be' : 'are'} left in ${root}.`,
      ].join('\n'),
    );
    return 0;
  },
};

export default prune;
