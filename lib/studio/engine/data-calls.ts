// The engine's side of the Data view and of an import. Inference is loaded on first use: most visits never need it.
import type { Value } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { isNested, STRING } from '../../expression/types';
import type { BindingDocument, ReadOptions } from '../../project/schema/binding';
import type { Column, Page, PageRequest } from '../../run/result';
import { bareEntity } from '../../sources/bare-entity';
import type { Physical, SourceProposal } from '../../sources/infer/proposal';
import { profileTable } from '../../sources/profile';
import type { LoadedTable, SourceLoader } from '../../sources/source';
import { duckdbValues as sql } from '../../sql/duckdb/values';
import type { Content } from '../history';
import type { EngineContext } from './context';
import { dataStore } from './data-store';

/** The project's data files together with those that are only on trial. */
type Trial = Content['data'];

/** Columns to read from a place, whether or not an entity declares them. */
export interface Reading {
  name: string;
  columns: Column[];
  binding: BindingDocument;
}

const PREVIEW_ROWS = 20;

const onTrial = (context: EngineContext, data: Trial) => ({ ...context, store: dataStore(() => data) });

function load({ signal, onProgress }: EngineContext, loader: SourceLoader, { name, columns, binding }: Reading) {
  return loader.load({ entity: bareEntity(name, columns), binding, signal, onProgress });
}

async function describe({ engine }: EngineContext, loaded: LoadedTable, columns: Column[]) {
  const [failed] = await engine.query(`SELECT count(unread) AS n FROM ${loaded.table}`);
  const { records, files, options, notices } = loaded;
  return {
    records,
    files,
    options,
    notices,
    unreadable: Number(failed?.n),
    profiles: await profileTable(engine, loaded, columns),
  };
}

/** The records in their file's order. If any could not be read, a last column says why, with the text as it stood. */
async function pageOf(
  { engine }: EngineContext,
  { table, records }: LoadedTable,
  own: Column[],
  request: PageRequest,
): Promise<Page> {
  const [failed] = await engine.query(`SELECT 1 FROM ${table} WHERE unread IS NOT NULL LIMIT 1`);
  const { sort, limit, offset } = request;
  const sorted = sort && (sort.column < own.length ? `${table}.a${sort.column}` : 'unread');
  const order = sorted ? `${sorted} ${sort.descending ? 'DESC' : 'ASC'} NULLS LAST, rowid` : 'rowid';
  const values = own.map(
    ({ type }, index) => `${isNested(type) ? sql.format(`a${index}`, type) : `a${index}`} AS v${index}`,
  );
  const rows = await engine.query(
    `SELECT rowid AS id, unread, raw[greatest(unread, 0) + 1] AS text, ${values.join(', ')} FROM ${table} ` +
      `ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}`,
  );
  const problemOf = (unread: Value | undefined, text: Value | undefined): Value =>
    typeof unread === 'number' ? `${own[unread]?.name ?? 'Malformed line'}: ${String(text)}` : null;
  return {
    columns: failed ? [...own, { name: 'Could not read', type: STRING }] : own,
    total: records,
    rows: rows.map((row) => ({
      id: Number(row.id),
      values: [
        ...own.map((_, index) => row[`v${index}`] ?? null),
        ...(failed ? [problemOf(row.unread, row.text)] : []),
      ],
    })),
  };
}

export const DATA_CALLS = {
  async profileData(context: EngineContext, reading: Reading) {
    return describe(context, await load(context, context.loader, reading), reading.columns);
  },

  async readRecords(context: EngineContext, reading: Reading, request: PageRequest): Promise<Page> {
    return pageOf(context, await load(context, context.loader, reading), reading.columns, request);
  },

  async findSources(context: EngineContext, data: Trial, paths: string[], takenNames: string[]) {
    const { findSources } = await import('../../sources/infer/sources');
    return findSources(onTrial(context, data), paths, takenNames);
  },

  /** With `relate`, the new entities may be related to the open project's. */
  async proposeModel(context: EngineContext, data: Trial, sources: SourceProposal[], relate: boolean) {
    const { proposeModel } = await import('../../sources/infer/propose');
    const existing = relate ? [...(await context.compilation()).entities.values()] : [];
    return proposeModel({ ...onTrial(context, data), sources, existing });
  },

  /** Reads a file with types that the user chose, to show what becomes of its values. */
  async tryReading(context: EngineContext, data: Trial, reading: Reading) {
    const { inWorkshop } = await import('../../sources/infer/propose');
    return inWorkshop(onTrial(context, data), async ({ loader }) => {
      const loaded = await load(context, loader, reading);
      const preview = await pageOf(context, loaded, reading.columns, { offset: 0, limit: PREVIEW_ROWS });
      return { ...(await describe(context, loaded, reading.columns)), preview: preview.rows.map((row) => row.values) };
    });
  },

  async findDrift(context: EngineContext, data: Trial, name: string, physical: Physical, options: ReadOptions) {
    const { findDrift } = await import('../../sources/infer/drift');
    const entity = (await context.compilation()).entities.get(name);
    if (!entity) throw new Refusal('UNKNOWN_ENTITY', `The project no longer has the entity ${name}.`);
    return findDrift({
      ...onTrial(context, data),
      entity,
      physical: { ...physical, options: { ...physical.options, ...options } },
    });
  },
};
