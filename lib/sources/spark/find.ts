/** From a binding to the data that Spark will read. */
import { Refusal } from '../../engine/refusal';
import { sparkPath, type SparkEngine } from '../../engine/spark/engine';
import { isUri } from '../../engine/uri';
import { SparkFailure } from '../../engine/spark/failure';
import type { BindingDocument } from '../../project/schema/binding';
import { refuseDeltaFolder } from '../dataset';
import { localPath, locate } from '../locate';
import type { DataFile } from '../part';
import { formatOf, type Format } from '../paths';
import type { FileStore } from '../source';
import { remoteStore, type RemoteStore } from './remote-store';

/** A file system: this machine's, or one that only Spark reaches. */
export interface Place {
  store: FileStore | RemoteStore;
  /** Spark's name for a path of the store. */
  uri(path: string): string;
  /** How a run names that path. */
  shown(path: string): string;
}

export interface Found extends Place {
  format: Format;
  /** How to name it in a message. */
  label: string;
  /** The location within the store. */
  path: string;
  /** A Delta table and a database have none: see `tables.ts`. */
  files: DataFile[];
  notices: string[];
}

export interface Reach {
  engine: SparkEngine;
  /** This machine's files, from the project's folder. */
  store: FileStore;
}

function placeOf({ engine, store }: Reach, location: string): Place & { path: string } {
  const origin = isUri(location) ? /^[^:]+:(\/\/[^/]*)?/.exec(location)?.[0] : undefined;
  if (origin === undefined) {
    return {
      store,
      path: localPath(location),
      uri: (path) => sparkPath(store.diskPath?.(path) ?? path),
      shown: String,
    };
  }
  const uri = (path: string): string => origin + path;
  return { store: remoteStore(engine, origin), path: location.slice(origin.length) || '/', uri, shown: uri };
}

/** The cluster has no connector for such a location at all. Any other failure may be passing, and no sample hides it. */
const NO_CONNECTOR = /No FileSystem for scheme|Class \S+FileSystem not found/;

/** The data at a location, or why it cannot be reached. */
async function reach(within: Reach, location: string, format: Format, epoch?: string): Promise<Found | string> {
  const place = {
    ...placeOf(within, format === 'JDBC' ? '' : location),
    format,
    label: location,
    files: [],
    notices: [],
  };
  if (format === 'JDBC') return place;
  try {
    if (format === 'DELTA') {
      const path = place.path.replaceAll('${epoch}', () => epoch ?? '');
      return (await place.store.stat(path)) ? { ...place, path } : 'does not exist';
    }
    const { files, notices } = await locate(place.store, place.path, format, epoch);
    if (format === 'PARQUET') await refuseDeltaFolder(place.store, place.path, files);
    if (files.length > 0)
      return { ...place, files, notices, label: files.length === 1 ? place.shown(files[0]!.path) : location };
  } catch (error) {
    if (error instanceof SparkFailure && NO_CONNECTOR.test(error.detail))
      return 'needs a connector that this Spark lacks';
    throw error;
  }
  const forEpoch = location.includes('${epoch}') && epoch !== undefined;
  const problem = `has no ${format} file${forEpoch ? ` for the epoch ${epoch}` : ''}`;
  // Spark did reach it, so a sample would publish made-up figures for data that is late.
  if (isUri(location)) throw new Refusal('FILE_NOT_FOUND', `${location} ${problem}.`);
  return problem;
}

export async function findData(within: Reach, physical: BindingDocument['physical'], epoch?: string): Promise<Found> {
  const { location, sample, type } = physical;
  const found = await reach(within, location, type, epoch);
  if (typeof found !== 'string') return found;
  const standIn = sample === undefined ? undefined : await reach(within, sample, formatOf(sample) ?? type, epoch);
  if (typeof standIn === 'object') {
    return {
      ...standIn,
      notices: [`The sample ${sample} stood in for ${location}, which ${found}.`, ...standIn.notices],
    };
  }
  const more = standIn === undefined ? '' : `, and its sample ${sample} ${standIn}`;
  throw new Refusal(isUri(location) ? 'UNREACHABLE' : 'FILE_NOT_FOUND', `${location} ${found}${more}.`);
}
