import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { parseType, resolveType } from '../../expression/type-syntax';
import { UNKNOWN } from '../../expression/types';
import { diskStore } from '../disk-store';
import { createLoader } from '../loader';
import { memoryStore } from '../memory-store';
import { formatOf } from '../paths';

/** Takes `{ id: 'String', amount: 'Decimal(9,2)' }`. The first is the key. */
export function entityOf(attributes, more = {}) {
  const typeOf = (text) => resolveType(parseType(text).value, () => UNKNOWN);
  const list = Object.entries(attributes).map(([name, type]) => ({
    name,
    type: typeOf(type),
    nullable: true,
    rules: [],
  }));
  return { name: 'Thing', key: [0], attributes: list, relationships: [], ...more };
}

export function requestOf(location, attributes, { physical, options, entity, ...request } = {}) {
  const binding = { entity: 'Thing', physical: { type: formatOf(location) ?? 'CSV', location, options, ...physical } };
  return { entity: entityOf(attributes, entity), binding, ...request };
}

/** A sound record as its values, and any other as `{ unread, raw }`. */
export async function rowsOf(engine, table) {
  const rows = await engine.query(`FROM ${table} ORDER BY rowid`);
  return rows.map(({ unread, raw, ...values }) => (unread === null ? Object.values(values) : { unread, raw }));
}

export function useLoading() {
  const engines = useEngines();
  const root = mkdtempSync(join(tmpdir(), 'cdme-sources-'));
  afterAll(() => rmSync(root, { recursive: true }));

  function onDisk(files) {
    const folder = mkdtempSync(join(root, 'data-'));
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    return folder;
  }

  /** Loads natively from disk and with WASM from memory, and insists that they agree. A refusal is `{ refused }`. */
  async function loadAll(files, location, attributes, more = {}) {
    async function loadWith(engine, store) {
      const loader = createLoader(engine, store);
      try {
        const { table, ...loaded } = await loader.load(requestOf(location, attributes, more));
        return { ...loaded, rows: await rowsOf(engine, table) };
      } catch (error) {
        if (error.name !== 'Refusal') throw error;
        return { refused: `${error.code}: ${error.message}` };
      } finally {
        await loader.release();
      }
    }
    const native = await loadWith(engines.duckdb, diskStore(onDisk(files)));
    const wasm = await loadWith(engines.wasm, memoryStore(files));
    if (native.refused) expect(wasm.refused?.split(':').slice(0, 2)).toEqual(native.refused.split(':').slice(0, 2));
    else expect(wasm).toEqual(native);
    return native;
  }

  /** As `loadAll`, for one file. */
  const load = (path, content, attributes, more = {}) => loadAll({ [path]: content }, path, attributes, more);

  return { engines, onDisk, loadAll, load };
}
