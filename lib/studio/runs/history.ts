/** The runs that the open project has: those kept in the browser, and those in its folder. */
import { create } from 'zustand';
import { Refusal } from '../../engine/refusal';
import { MANIFEST, readManifest, type Manifest } from '../../evidence/folder/manifest';
import { withPartsAsFiles } from '../../evidence/folder/parts';
import { memoryStore } from '../../sources/memory-store';
import type { RunFiles } from '../engine/run-calls';
import { notify, messageOf } from '../notifications';
import { onProjectOpened, useProject } from '../project';
import { useFolder, type Folder } from '../storage/folder-home';
import { deleteRun, listRuns, putRun } from '../storage/runs';
import { readZip, writeZip } from '../storage/zip';

export type RunFacts = Pick<Manifest, 'run_id' | 'mapping' | 'epoch' | 'status' | 'started_at' | 'output_rows'>;

export interface PastRun {
  /** Two copies of one run may differ, so this is not its id. */
  key: string;
  facts: RunFacts;
  /** Where it is in the project's folder, or the zip that the browser keeps. */
  place: string | Blob;
}

interface History {
  /** The newest first. Absent until they have been listed. */
  runs?: PastRun[];
  /** The key of the one on show. */
  chosen?: string;
}

export const useHistory = create<History>(() => ({}));

/** Runs that the browser had no room for. They last until the project is left. */
let unsaved: PastRun[] = [];
const onDisk = new Map<string, PastRun>();

onProjectOpened(() => {
  unsaved = [];
  onDisk.clear();
  useHistory.setState({}, true);
});

const factsOf = ({ run_id, mapping, epoch, status, started_at, output_rows }: Manifest): RunFacts => ({
  run_id,
  mapping,
  epoch,
  status,
  started_at,
  output_rows,
});
const manifestOf = (files: RunFiles): Promise<Manifest> => readManifest(withPartsAsFiles(memoryStore(files)));

function openFolder(): Folder | undefined {
  const { folder } = useFolder.getState();
  return folder?.id === useProject.getState().id ? folder : undefined;
}

async function inFolder(folder: Folder, place: string): Promise<PastRun | undefined> {
  try {
    const run = onDisk.get(place) ?? {
      key: place,
      place,
      facts: factsOf(await manifestOf(await folder.readRun(place, [MANIFEST]))),
    };
    onDisk.set(place, run);
    return run;
  } catch (error) {
    notify({ title: `${place} is not listed`, detail: messageOf(error) });
    return undefined;
  }
}

export async function refreshHistory(): Promise<void> {
  const { id, opened } = useProject.getState();
  const folder = openFolder();
  // A browser that blocks storage has none, and says so when one is to be kept.
  const stored = await listRuns<RunFacts>(id).catch(() => []);
  const found = [
    ...stored.map(({ id: key, summary, zip }) => ({ key, facts: summary, place: zip })),
    ...unsaved,
    ...(await Promise.all(folder?.runs.map((place) => inFolder(folder, place)) ?? [])),
  ];
  if (opened !== useProject.getState().opened) return;
  const known = useHistory.getState().runs ?? [];
  const runs = found.flatMap((run) => (run ? [known.find(({ key }) => key === run.key) ?? run] : []));
  useHistory.setState({ runs: runs.sort((a, b) => b.facts.started_at.localeCompare(a.facts.started_at)) });
}

/** Puts a run folder in a project's history, and gives its key. */
export async function keepRun(project: string, manifest: Manifest, files: [string, Blob][]): Promise<string> {
  const [key, facts, zip] = [`${manifest.run_id} ${Date.now()}`, factsOf(manifest), await writeZip(files)];
  await putRun({ project, id: key, summary: facts, zip }).catch((error: unknown) => {
    unsaved.push({ key, facts, place: zip });
    notify({
      tone: 'error',
      title: 'The browser cannot keep this run',
      detail: `Download it before you leave. ${messageOf(error)}`,
    });
  });
  await refreshHistory();
  return key;
}

/** Takes in a run from elsewhere: the files of a folder or a zip, in which it may lie some folders deep. */
export async function importRun(name: string, given: Iterable<[string, Blob]>): Promise<void> {
  const all = [...given];
  const roots = all.flatMap(
    ([path]) =>
      /^(.*\/)?manifest\.json(\/part-[^/]+)?$/
        .exec(path)
        ?.slice(1, 2)
        .map((root) => root ?? '') ?? [],
  );
  const tops = roots.filter((root) => !roots.some((other) => other !== root && root.startsWith(other)));
  const [root] = tops;
  if (root === undefined || tops.length > 1)
    throw new Refusal(
      'NOT_A_RUN',
      root === undefined
        ? `${name} has no ${MANIFEST}, so it is not a run.`
        : `${name} holds ${tops.length} runs. Open one at a time.`,
    );
  const files = all.flatMap(([path, blob]): [string, Blob][] =>
    path.startsWith(root) ? [[path.slice(root.length), blob]] : [],
  );
  useHistory.setState({
    chosen: await keepRun(useProject.getState().id, await manifestOf(Object.fromEntries(files)), files),
  });
}

export async function forgetRun({ key }: PastRun): Promise<void> {
  if (unsaved.some((run) => run.key === key)) unsaved = unsaved.filter((run) => run.key !== key);
  else await deleteRun(useProject.getState().id, key);
  await refreshHistory();
}

/** Read anew each time, so that verifying sees a folder as it is now. */
export async function filesOf({ place, facts }: PastRun): Promise<RunFiles> {
  if (typeof place !== 'string') return Object.fromEntries(await readZip(place, facts.run_id));
  return (await openFolder()?.readRun(place)) ?? {};
}

export const zipOf = async (run: PastRun): Promise<Blob> =>
  typeof run.place === 'string' ? writeZip(Object.entries(await filesOf(run))) : run.place;
