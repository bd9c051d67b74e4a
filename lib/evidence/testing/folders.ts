import { memoryStore } from '../../sources/memory-store';
import { createLoader } from '../../sources/loader';
import { isDocumentPath } from '../../project/layout';
import { runFixture } from '../../run/testing/fixture';
import { releaseRun } from '../../run/run';
import { reopenRun } from '../folder/reopen';
import { describeBytes, memorySink } from '../folder/sink';
import { closeStored, openStored } from '../folder/stored';
import { writeRun } from '../folder/write';
import { verifyRun } from '../verify/verify';

/** A run's folder in memory, written with other `execution` settings than its own. */
export async function folderOf(run, execution = {}, files = {}) {
  const sink = memorySink(run.engine);
  await writeRun({ ...run, plan: { ...run.plan, execution: { ...run.plan.execution, ...execution } } }, sink, {
    files,
  });
  return sink.files;
}

export async function storeFixture(engine, project, execution = {}, options = {}) {
  const run = await runFixture(engine, project, options);
  const yaml = Object.fromEntries(Object.entries(project).filter(([path]) => isDocumentPath(path)));
  return folderOf(run, execution, yaml).finally(() => releaseRun(run));
}

export async function withStored(engine, folder, use) {
  const stored = await openStored(memoryStore(folder), engine);
  return Promise.resolve(use(stored)).finally(() => closeStored(stored));
}

/** `data` is the input files as they are now. */
export async function withReopened(engine, folder, data, need, use) {
  const loader = createLoader(engine, memoryStore(data));
  const work = async (stored) => use(await reopenRun(stored, { loader, need }));
  return withStored(engine, folder, work).finally(() => loader.release());
}

export const verifyFolder = (engine, folder) => withStored(engine, folder, verifyRun);

export const jsonOf = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

export function withJson(folder, path, change) {
  const value = jsonOf(folder[path]);
  change(value);
  return { ...folder, [path]: new TextEncoder().encode(JSON.stringify(value)) };
}

/** The folder with one table replaced by a query of it, in which it is `$`. */
export async function withTable(engine, folder, path, query) {
  await engine.loadParquet('damaged', { bytes: folder[path] });
  const bytes = await engine.toParquet(query.replaceAll('$', 'damaged'));
  await engine.query('DROP TABLE damaged');
  return { ...folder, [path]: bytes };
}

/** The folder with the manifest's hashes made to match its files. */
export async function forged(folder) {
  const listed = jsonOf(folder['manifest.json']).files;
  const files = await Promise.all(listed.map(({ path }) => describeBytes(path, folder[path])));
  return withJson(folder, 'manifest.json', (manifest) => (manifest.files = files));
}
