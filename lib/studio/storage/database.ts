import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction, type StoreNames } from 'idb';
import { Refusal } from '../../engine/refusal';
import type { Content } from '../history';

export interface ProjectRecord {
  id: string;
  name: string;
  /** When it was last opened and last changed, in milliseconds since 1970. */
  openedAt: number;
  changedAt: number;
  /** The example that it is a copy of, for as long as it is unchanged. */
  example?: string;
  /** What to show first. */
  start?: { mapping?: string; epoch?: string };
}

export type Part = keyof Content;

export interface EntryRecord {
  project: string;
  part: Part;
  path: string;
  /** The text of a document or side file, or the stamp of a data file. */
  value: string;
  blob?: Blob;
}

export interface RunRecord {
  project: string;
  id: string;
  storedAt: number;
  /** What a list of runs shows without opening the zip. */
  summary: unknown;
  zip: Blob;
}

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  entries: { key: [project: string, part: Part, path: string]; value: EntryRecord };
  runs: { key: [project: string, id: string]; value: RunRecord };
}

export type Database = IDBPDatabase<Schema>;
type Migration = (upgrade: IDBPTransaction<Schema, StoreNames<Schema>[], 'versionchange'>) => void | Promise<void>;

/** The one at index n takes the database from version n to n + 1. Add to the end, and never change one. */
export const MIGRATIONS: Migration[] = [
  ({ db }) => {
    db.createObjectStore('projects', { keyPath: 'id' });
    db.createObjectStore('entries', { keyPath: ['project', 'part', 'path'] });
    db.createObjectStore('runs', { keyPath: ['project', 'id'] });
  },
];

/** Every key of one project in `entries` or `runs`. An array sorts after any text. */
export const keysOf = (project: string): IDBKeyRange => IDBKeyRange.bound([project], [project, []]);

/** All migrations run in one transaction: if one fails, the database stays as it was. */
export async function openDatabase(name: string, migrations: Migration[], onClosed?: () => void): Promise<Database> {
  let failure: unknown;
  try {
    const opened = await openDB<Schema>(name, migrations.length, {
      async upgrade(_database, version, _target, transaction) {
        transaction.done.catch(() => undefined);
        try {
          for (const migrate of migrations.slice(version)) await migrate(transaction);
        } catch (error) {
          failure = error;
          if (!transaction.error) transaction.abort();
        }
      },
      // A newer studio in another tab waits for this connection to end.
      blocking() {
        opened.close();
        onClosed?.();
      },
      terminated: onClosed,
    });
    return opened;
  } catch (error) {
    throw storageRefusal(failure ?? error);
  }
}

/** A failure of the browser's storage, in a user's words. */
function storageRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (name === 'QuotaExceededError') return new Refusal('STORAGE_FULL', "The browser's storage is full.");
  if (name === 'VersionError') {
    return new Refusal(
      'NEWER_VERSION',
      "A newer version of the studio has saved this browser's projects. Use that one.",
    );
  }
  return new Refusal('STORAGE_FAILED', `The browser's storage cannot be used: ${message || name}`);
}

let connection: Promise<Database> | undefined;

/** Does some work on the studio's database. Whatever fails is thrown as a `Refusal`. */
export async function withDatabase<T>(work: (database: Database) => Promise<T>): Promise<T> {
  const forget = () => (connection = undefined);
  connection ??= openDatabase('cdme-studio', MIGRATIONS, forget);
  connection.catch(forget);
  try {
    return await work(await connection);
  } catch (error) {
    throw storageRefusal(error);
  }
}

type Writing<Stores extends StoreNames<Schema>[]> = IDBPTransaction<Schema, Stores, 'readwrite'>;

/** Does all of some work or none of it, and is done only when that is on disk. */
export function inTransaction<Stores extends StoreNames<Schema>[], T>(
  stores: [...Stores],
  work: (transaction: Writing<Stores>) => Promise<T>,
): Promise<T> {
  return withDatabase(async (database) => {
    const transaction = database.transaction<Stores, 'readwrite'>(stores, 'readwrite', { durability: 'strict' });
    try {
      return (await Promise.all([work(transaction), transaction.done]))[0];
    } catch (error) {
      // When the quota ends a transaction, its requests report only that they were aborted.
      const cause = transaction.error ?? error;
      try {
        transaction.abort();
      } catch {
        // It has ended already.
      }
      throw cause;
    }
  });
}
