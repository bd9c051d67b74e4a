import type { Entity } from '../../compiler/model';
import { Refusal } from '../../engine/refusal';
import { isNested, STRING } from '../../expression/types';
import { duckdbValues as sql } from '../../sql/duckdb/values';
import type { Reach } from '../dataset';
import { createLoader } from '../loader';
import { profileTable } from '../profile';
import type { LoadRequest } from '../source';
import { findEpoch } from './epochs';
import { findKey, type Key } from './keys';
import { nameLinks } from './link-names';
import type { EntityProposal, Proposal, SourceProblem, SourceProposal } from './proposal';
import { findLinks, type Link, type Party } from './relationships';
import { inferTable, loadAs, type Table, type Workshop } from './table';
import { namingsOf } from './words';

export interface ProposeRequest extends Reach, Pick<LoadRequest, 'signal' | 'onProgress'> {
  /** From `findSources`. Options that a source states are kept, and the others are detected. */
  sources: SourceProposal[];
  /** The project's entities, to which the new ones may relate. */
  existing?: Entity[];
}

const PREVIEW_ROWS = 20;

/** Runs `work` with a loader of its own, whose tables are gone afterwards. */
export async function inWorkshop<T>(
  request: Omit<Workshop, 'loader'>,
  work: (shop: Workshop) => Promise<T>,
): Promise<T> {
  const { engine, store, signal, onProgress } = request;
  const loader = createLoader(engine, store);
  try {
    return await work({ engine, store, signal, onProgress, loader });
  } finally {
    await loader.release();
  }
}

async function existingParties({ engine, loader, signal }: Workshop, entities: Entity[]): Promise<Party[]> {
  const parties: Party[] = [];
  for (const entity of entities) {
    const { name, binding, attributes, key } = entity;
    if (!binding || attributes.length === 0) continue;
    try {
      const loaded = await loader.load({ entity, binding, signal });
      const namings = namingsOf(attributes.map((attribute) => attribute.name));
      const fields = attributes.map((attribute, index) => ({ ...attribute, naming: namings[index]! }));
      parties.push({
        name,
        table: loaded.table,
        fields,
        profiles: await profileTable(engine, loaded, attributes),
        key,
        isNew: false,
      });
    } catch (error) {
      // An entity whose data is out of reach gives no evidence, and is no fault of this import.
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return parties;
}

/** Where one side of a link is text and the other a number, the number becomes text, and so on along other links. */
async function agreeOnTypes(shop: Workshop, tables: Table[], links: Link[]): Promise<void> {
  const changed = new Set<string>();
  const pairs = links.flatMap(({ child, parent, columns, targets }) =>
    columns.map((column, at) => [
      { party: child, field: child.fields[column]! },
      { party: parent, field: parent.fields[targets[at]!]! },
    ]),
  );
  for (let again = true; again;) {
    again = false;
    for (const pair of pairs) {
      const text = pair.find(({ field }) => field.type.kind === 'String');
      const number = pair.find(({ field, party }) => field.type.kind !== 'String' && party.isNew);
      if (!text || !number) continue;
      Object.assign(number.field, {
        type: STRING,
        evidence: `It must match ${text.party.name}.${text.field.name}, which is text.`,
      });
      changed.add(number.party.name);
      again = true;
    }
  }
  for (const table of tables.filter(({ name }) => changed.has(name))) {
    table.loaded = await loadAs(shop, table, table.fields);
    table.profiles = await profileTable(shop.engine, table.loaded, table.fields);
  }
}

async function describeTable(
  { engine }: Workshop,
  table: Table,
  key: Key,
  isLookedUp: boolean,
): Promise<EntityProposal> {
  const { name, physical, fields, profiles, loaded, questions } = table;
  const shown = fields.map(
    ({ type }, index) => `${isNested(type) ? sql.format(`a${index}`, type) : `a${index}`} AS a${index}`,
  );
  const rows = await engine.query(
    `SELECT ${shown.join(', ')} FROM ${loaded.table} WHERE unread IS DISTINCT FROM -1 LIMIT ${PREVIEW_ROWS}`,
  );
  const [failed] = await engine.query(`SELECT count(unread) AS n FROM ${loaded.table}`);
  return {
    name,
    physical,
    files: loaded.files.map(({ path }) => path),
    records: loaded.records,
    unreadable: Number(failed?.n),
    attributes: fields.map(({ name, column, type, evidence }, index) => ({
      name,
      column: column.name,
      type,
      evidence,
      profile: profiles[index]!,
    })),
    key: key.columns.map((index) => fields[index]!.name),
    keyEvidence: key.evidence,
    epoch: findEpoch(table, isLookedUp),
    preview: rows.map((row) => Object.values(row)),
    questions,
    notices: loaded.notices,
  };
}

/** Reads every record of each source. One that cannot be read is a problem of its own, and the others go on. */
export function proposeModel(request: ProposeRequest): Promise<Proposal> {
  const { engine, sources, existing = [], signal, onProgress } = request;
  return inWorkshop(request, async (shop) => {
    const [tables, problems]: [Table[], SourceProblem[]] = [[], []];
    const steps = sources.length + 1;
    for (const [index, source] of sources.entries()) {
      const report: Workshop['onProgress'] = ({ label }) => onProgress?.({ label, fraction: index / steps });
      try {
        tables.push(await inferTable({ ...shop, onProgress: report }, source));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        problems.push({ ...source, code: error.code, message: error.message });
      }
    }

    onProgress?.({ label: 'Finding keys and relationships', fraction: sources.length / steps });
    const names = [...tables, ...existing].map(({ name }) => name);
    const keys: Key[] = [];
    for (const table of tables)
      keys.push(
        await findKey(
          engine,
          table,
          names.filter((name) => name !== table.name),
        ),
      );
    const parties = tables.map((table, index): Party => ({
      ...table,
      table: table.loaded.table,
      key: keys[index]!.columns,
      isNew: true,
    }));
    const known = tables.length > 0 ? await existingParties(shop, existing) : [];
    const isDeclared = ({ child, columns }: Link) =>
      existing.some(
        ({ name, relationships }) =>
          name === child.name &&
          relationships.some(
            ({ joinKey, cardinality }) => cardinality !== '1:N' && String(joinKey) === String(columns),
          ),
      );
    const links = (await findLinks(engine, [...parties, ...known], signal)).filter((link) => !isDeclared(link));
    await agreeOnTypes(shop, tables, links);
    const agreed = links.filter(({ child, parent, columns, targets }) =>
      columns.every(
        (column, at) =>
          (child.fields[column]!.type.kind === 'String') === (parent.fields[targets[at]!]!.type.kind === 'String'),
      ),
    );

    const taken = new Map([
      ...tables.map(({ name, fields }) => [name, fields.map((field) => field.name)] as [string, string[]]),
      ...existing.map(
        ({ name, attributes, relationships }) =>
          [name, [...attributes, ...relationships].map((member) => member.name)] as [string, string[]],
      ),
    ]);
    const entities: EntityProposal[] = [];
    for (const [index, table] of tables.entries()) {
      const isLookedUp = agreed.some(({ parent }) => parent.name === table.name);
      entities.push(await describeTable(shop, table, keys[index]!, isLookedUp));
    }
    return { entities, relationships: nameLinks(agreed, taken), problems };
  });
}
