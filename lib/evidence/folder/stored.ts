import type { Plan } from '../../compiler/plan';
import type { Engine, LocalEngine } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import type { ProjectFiles } from '../../project/documents';
import { sha256Of } from '../../sources/bytes';
import type { FileStore } from '../../sources/source';
import { execute, freshName } from '../../run/context';
import type { Ledger } from '../../run/result';
import { unionAll } from '../../sql/clauses';
import { withPartsAsFiles } from './parts';
import { checkedPlan } from './plan-file';
import { readJson, readManifest, type Manifest, type RunEntry } from './manifest';

/** A run folder, and an engine that can read its tables. */
export interface StoredRun {
  store: FileStore;
  manifest: Manifest;
  engine: Engine;
  /** Makes a table of some Parquet files of the folder, in their order, and gives its name. */
  load(files: string[]): Promise<string>;
  /** What drops the tables that have been made for it. */
  cleanup: (string | (() => Promise<void>))[];
}

export async function openStored(folder: FileStore, engine: LocalEngine): Promise<StoredRun> {
  const store = withPartsAsFiles(folder);
  const cleanup: StoredRun['cleanup'] = [];
  async function loadOne(path: string): Promise<string> {
    if ((await store.stat(path))?.kind !== 'file')
      throw new Refusal('DAMAGED_RUN', `${path} is missing from the run's folder.`);
    const table = freshName('stored');
    const disk = engine.readsDisk ? store.diskPath?.(path) : undefined;
    try {
      await engine.loadParquet(table, disk === undefined ? { bytes: await store.read(path) } : { path: disk });
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal('DAMAGED_RUN', `${path} cannot be read as Parquet.`);
    }
    cleanup.push(engine.dialect.drop(table, 'table'));
    return table;
  }
  async function load(files: string[]): Promise<string> {
    const parts: string[] = [];
    for (const path of files) parts.push(await loadOne(path));
    if (parts.length === 1) return parts.join();
    const table = freshName('stored');
    cleanup.push(engine.dialect.drop(table, 'table'));
    await execute(engine, engine.dialect.materialize(table, unionAll(parts.map((part) => `SELECT * FROM ${part}`))));
    return table;
  }
  return { store, manifest: await readManifest(store), engine, load, cleanup };
}

export async function closeStored({ engine, cleanup }: StoredRun): Promise<void> {
  for (const step of cleanup.splice(0).reverse()) await (typeof step === 'string' ? engine.query(step) : step());
}

/** Makes a table of a query's rows, which stays until `closeStored`. */
export async function storeQuery({ engine, cleanup }: StoredRun, query: string): Promise<string> {
  const table = freshName('stored');
  cleanup.push(engine.dialect.drop(table, 'table'));
  await execute(engine, engine.dialect.materialize(table, query));
  return table;
}

/** Refuses files that are not as the manifest says. */
async function requireIntact({ store, manifest }: StoredRun, paths: string[]): Promise<void> {
  for (const path of paths) {
    const there = (await store.stat(path))?.kind === 'file';
    if (there && (await sha256Of(store, path)) === manifest.files.find((file) => file.path === path)?.sha256) continue;
    throw new Refusal(
      'DAMAGED_RUN',
      `${path} ${there ? 'has changed since the run' : 'is missing'}. "cdme verify" tells all that is wrong.`,
    );
  }
}

/** One of a run's tables, by its path. Unless it is `unchecked`, its files must be as the run wrote them. */
export async function loadTable(stored: StoredRun, entry: RunEntry, path: string, unchecked = false): Promise<string> {
  const files = entry.tables[path];
  if (!files?.length) throw new Refusal('DAMAGED_RUN', `The manifest has no files for ${entry.folder}${path}.`);
  if (!unchecked) await requireIntact(stored, files);
  return stored.load(files);
}

export async function readPlan(stored: StoredRun, { folder }: RunEntry): Promise<Plan> {
  await requireIntact(stored, [`${folder}plan.json`]);
  return checkedPlan(await readJson(stored.store, `${folder}plan.json`), `${folder}plan.json`);
}

export async function readLedger(stored: StoredRun, { folder }: RunEntry): Promise<Ledger> {
  await requireIntact(stored, [`${folder}ledger.json`]);
  return (await readJson(stored.store, `${folder}ledger.json`)) as Ledger;
}

const FOLDER = 'project/';

/** The YAML that ran. */
export async function projectFiles(stored: StoredRun): Promise<ProjectFiles> {
  const paths = stored.manifest.files.map(({ path }) => path).filter((path) => path.startsWith(FOLDER));
  await requireIntact(stored, paths);
  const read = async (path: string) =>
    [path.slice(FOLDER.length), new TextDecoder().decode(await stored.store.read(path))] as const;
  return Object.fromEntries(await Promise.all(paths.map(read)));
}
