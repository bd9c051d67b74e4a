import type { LocalEngine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { targetsOf, type Target } from './batches';
import { sha256Of } from './bytes';
import { checkSize, findDataset, type Dataset } from './dataset';
import { dataFile, mayHold } from './locate';
import type { DataFile } from './part';
import { readInto } from './read';
import { sampleInto } from './sample';
import type { FileStore, LoadedTable, LoadRequest, SourceLoader } from './source';
import { tableCache } from './table-cache';
import { tableName } from './table-names';

export interface LocalLoader extends SourceLoader {
  /** Drops every table that it has loaded. */
  release(): Promise<void>;
}

export function pruned<T extends Pick<Dataset, 'files'>>(
  dataset: T,
  { entity, epoch, prune }: LoadRequest,
  targets: Target[],
): T {
  const field = targets[entity.epochField ?? -1];
  if (!prune || epoch === undefined || !field) return dataset;
  return { ...dataset, files: dataset.files.filter((file) => mayHold(file.partition, field.name, field.type, epoch)) };
}

export function createLoader(engine: LocalEngine, store: FileStore): LocalLoader {
  const cache = tableCache(engine);

  async function hashAll(files: DataFile[], signal: AbortSignal): Promise<string[]> {
    const hashes = [];
    for (const file of files) if (!signal.aborted) hashes.push(await sha256Of(store, file.path, signal));
    return hashes;
  }

  async function read(dataset: Dataset, targets: Target[], request: LoadRequest): Promise<LoadedTable> {
    checkSize({ engine, store }, dataset);
    const table = tableName('records');
    const { signal } = request;
    const ended = new AbortController();
    function stop(): void {
      engine.interrupt?.();
      ended.abort();
    }
    // Node 20 can fail to remove a listener that is tied to another signal, so this one is removed by hand.
    signal?.addEventListener('abort', stop);
    const onDisk = dataset.digest ? [] : dataset.files;
    // The native engine reads on threads of its own, which leaves this one free to hash.
    const hashing = hashAll(onDisk, ended.signal);
    hashing.catch(() => undefined);
    try {
      const opening = { engine, store, options: request.binding.physical.options ?? {}, signal };
      const { counts, options, forms, notices } = await readInto(table, dataset, targets, opening, request.onProgress);
      const hashes = await hashing;
      signal?.throwIfAborted();
      for (const { path, stamp } of onDisk) {
        if ((await dataFile(store, path))?.stamp === stamp) continue;
        throw new Refusal('FILE_CHANGED', `${path} changed while it was being read. Run again when it is whole.`);
      }
      return {
        table,
        records: counts.reduce((sum, count) => sum + count, 0),
        files: dataset.files.map(({ path, size }, index) => ({
          path,
          bytes: size,
          sha256: hashes[index]!,
          records: counts[index]!,
          ...dataset.digest?.(),
        })),
        options,
        forms,
        notices,
      };
    } catch (error) {
      await engine.query(`DROP TABLE IF EXISTS ${table}`);
      throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      ended.abort();
    }
  }

  async function load(request: LoadRequest): Promise<LoadedTable> {
    const { entity, binding, sample, version } = request;
    request.signal?.throwIfAborted();
    const { options, type } = binding.physical;
    const targets = targetsOf(request);
    const found = await findDataset({ engine, store }, binding.physical, request);
    const dataset = pruned(found, request, targets);

    const narrowed = dataset.files.length < found.files.length || binding.physical.location.includes('${epoch}');
    const role = JSON.stringify([narrowed ? request.epoch : null, type === 'DELTA' ? version : null]);
    const files = dataset.files.map(({ path, stamp }) => [path, stamp]);
    const content = JSON.stringify([targets, type, options, files, dataset.columns]);
    let loaded = await cache.get({ entity: entity.name, role, content }, targets.length, () =>
      read(dataset, targets, request),
    );
    if (sample !== undefined && loaded.records > sample) {
      const whole = loaded;
      const key = {
        entity: entity.name,
        role: `${role} sample`,
        content: JSON.stringify([whole.table, entity.key, sample]),
      };
      loaded = await cache.get(key, targets.length, () =>
        sampleInto(engine, tableName('sample'), whole, entity, sample),
      );
    }
    return { ...loaded, notices: [...dataset.notices, ...loaded.notices] };
  }

  return { load, release: cache.clear };
}
