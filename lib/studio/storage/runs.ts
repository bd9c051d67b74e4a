import { inTransaction, keysOf, withDatabase, type RunRecord } from './database';

/** A run folder as a zip, kept in the browser. The zip is read from disk only when it is used. */
export type StoredRun<Summary> = Omit<RunRecord, 'summary'> & { summary: Summary };

export async function putRun<Summary>(run: Omit<StoredRun<Summary>, 'storedAt'>): Promise<void> {
  await inTransaction(['runs'], (transaction) => transaction.objectStore('runs').put({ ...run, storedAt: Date.now() }));
}

/** A project's runs, the newest first. */
export async function listRuns<Summary>(project: string): Promise<StoredRun<Summary>[]> {
  const runs = await withDatabase((database) => database.getAll('runs', keysOf(project)));
  return (runs as StoredRun<Summary>[]).sort((a, b) => b.storedAt - a.storedAt);
}

export async function deleteRun(project: string, id: string): Promise<void> {
  await inTransaction(['runs'], (transaction) => transaction.objectStore('runs').delete([project, id]));
}
