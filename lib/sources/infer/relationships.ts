/** Finds lookups from names and values together. Either alone misleads: small ids lie within one another by accident. */
import type { Engine } from '../../engine/engine';
import type { Type } from '../../expression/types';
import { duckdbValues as sql } from '../../sql/duckdb/values';
import type { ColumnProfile } from '../profile';
import { affinity, has, type Naming } from './words';

/** An entity whose records are loaded: a new one, or one that the project has. */
export interface Party {
  name: string;
  table: string;
  fields: { name: string; type: Type; naming: Naming }[];
  profiles: ColumnProfile[];
  key: number[];
  isNew: boolean;
}

export interface Link {
  child: Party;
  parent: Party;
  /** The child's columns and the parent's, pair by pair. */
  columns: number[];
  targets: number[];
  matched: number;
  total: number;
  /** How clearly the names say so, from 0. */
  named: number;
}

type Candidate = Omit<Link, 'matched' | 'total'>;

interface Measured extends Link {
  /** The log of the chance that a true lookup would show just these values: the tighter the fit, the higher. */
  fit: number;
  /** Whether the values are too particular to be among the parent's keys by accident. */
  particular: boolean;
  /** Whether they reach as far up the parent's keys as so many values should. */
  spread: boolean;
  values: number;
}

const HIERARCHY =
  /^(parent|manager|mgr|reports|supervisor|boss|mentor|referrer|referred|previous|predecessor|successor|replaces|original)$/;
const POINTING = /^(by|to|via|from|origin|destination|dest|owner|author|assignee)$/;

const isWhole = (type: Type): boolean => type.kind === 'Integer' || (type.kind === 'Decimal' && type.scale === 0);
const isCode = (type: Type): boolean => isWhole(type) || type.kind === 'String';
const sameWords = (a: Naming, b: Naming): boolean => a.words.join('') === b.words.join('');

/** Whole numbers and text can be compared once the numbers are read as text, which only a new entity's can be. */
function comparable(child: Party, column: number, parent: Party, key: number): boolean {
  const [own, other] = [child.fields[column]!.type, parent.fields[key]!.type];
  if (own.kind === other.kind) return isCode(own) || own.kind === 'Date';
  return isCode(own) && isCode(other) && (isWhole(own) === isWhole(other) || (isWhole(own) ? child : parent).isNew);
}

function nameScore(child: Party, column: number, parent: Party): number {
  const { naming } = child.fields[column]!;
  const key = parent.fields[parent.key[0]!]!.naming;
  const toEntity = affinity(naming.stem, parent.name);
  if (child === parent) return has(naming, HIERARCHY) ? 3 : naming.identifies && toEntity === 3 ? 1 : 0;
  const isGeneric = key.stem.length === 0 && key.words[0] !== 'sku';
  const asKey = !isGeneric && naming.words.join(' ').endsWith(key.words.join(' ')) ? 3 : 0;
  // The entity that a key is named after comes before another that only shares the key.
  return Math.max(toEntity, asKey) + (toEntity >= 2 && asKey > 0 ? 0.5 : 0);
}

async function measure(engine: Engine, link: Candidate): Promise<Measured> {
  const { child, parent, columns, targets } = link;
  const asText = columns.map(
    (column, at) => isWhole(child.fields[column]!.type) !== isWhole(parent.fields[targets[at]!]!.type),
  );
  const side = (party: Party, indexes: number[]) => {
    const values = indexes.map(
      (index, at) => `${asText[at] ? sql.format(`a${index}`, party.fields[index]!.type) : `a${index}`} AS k${at}`,
    );
    return `SELECT ${values.join(', ')}, count(*) AS n FROM ${party.table} WHERE ${indexes.map((index) => `a${index} IS NOT NULL`).join(' AND ')} GROUP BY ALL`;
  };
  const [row = {}] = await engine.query(
    `WITH parent AS (${side(parent, targets)}), found AS (SELECT sum(child.n)::BIGINT AS total, ` +
      `sum(child.n) FILTER (parent.n > 0)::BIGINT AS matched, count(parent.n) AS hits, max(parent.k0) AS top ` +
      `FROM (${side(child, columns)}) child LEFT JOIN parent ON ${columns.map((_, at) => `child.k${at} = parent.k${at}`).join(' AND ')}) ` +
      `SELECT total, matched, hits, (SELECT count(*) FROM parent WHERE k0 <= top) AS reach FROM found`,
  );
  const values = Number(row.hits);
  const { distinct, min = '', max = '' } = parent.profiles[targets[0]!]!;
  const density = /^\d+$/.test(min + max) ? Math.min(1, distinct / (Number(max) - Number(min) + 1)) : 0;
  const isLong = Math.min(min.length, max.length) >= 5;
  return {
    ...link,
    total: Number(row.total),
    matched: Number(row.matched),
    values,
    fit: -values * Math.log(Math.max(1, distinct)),
    particular: values >= 3 && (density ** values < 1e-6 || (isLong && values >= 10)),
    spread: (Number(row.reach) / distinct) ** values >= 0.05,
  };
}

function isBelievable({
  child,
  parent,
  columns,
  named,
  matched,
  total,
  particular,
  spread,
  values,
}: Measured): boolean {
  const { naming, type } = child.fields[columns[0]!]!;
  // With no values to go by, only the plainest of names will do.
  if (total === 0) return named >= 4 && naming.identifies;
  const share = matched / total;
  const points = naming.identifies || has(naming, POINTING);
  if (named >= 3) return share >= (points || child === parent || !isWhole(type) ? 0.5 : 0.9);
  if (named > 0) return share >= 0.9 && (points || particular || (named >= 2 && spread));
  if (child === parent) return share >= 0.95 && particular && points;
  return share >= 0.95 && ((particular && (points || !isWhole(type))) || (points && spread && values >= 10));
}

/** Two entities with the same key point at each other. The one that the key is named after is looked up, else the fuller. */
function outranks(parent: Party, child: Party): boolean {
  const rank = (party: Party) => [
    affinity(party.fields[party.key[0]!]!.naming.stem, party.name),
    party.profiles[0]!.records,
  ];
  const [[a, b], [c, d]] = [rank(parent), rank(child)];
  return (a! - c! || b! - d! || child.name.localeCompare(parent.name)) > 0;
}

function candidates(child: Party, column: number, parties: Party[]): Candidate[] {
  const { naming, type } = child.fields[column]!;
  const isKey = child.key.length === 1 && child.key[0] === column;
  const { distinct } = child.profiles[column]!;
  return parties.flatMap((parent) => {
    const [key, more] = parent.key;
    if (key === undefined || more !== undefined || !comparable(child, column, parent, key)) return [];
    const named = nameScore(child, column, parent);
    const shared = sameWords(naming, parent.fields[key]!.naming);
    if (
      isKey &&
      (parent === child ||
        named < 3 ||
        (shared ? !outranks(parent, child) : named <= affinity(naming.stem, child.name)))
    )
      return [];
    const plausible = isCode(type) && distinct >= 3 && distinct * 0.9 <= parent.profiles[key]!.distinct;
    const worthAsking = named > 0 || (plausible && (!isWhole(type) || naming.identifies || has(naming, POINTING)));
    return worthAsking ? [{ child, parent, columns: [column], targets: [key], named }] : [];
  });
}

/** A table with a running number for its key is often referred to by a code of its own, under that code's name. */
function codeCandidates(child: Party, column: number, parties: Party[]): Candidate[] {
  const { naming } = child.fields[column]!;
  const isUnique = ({ distinct, records }: ColumnProfile) => distinct === records;
  if (!naming.identifies || naming.stem.length === 0 || isUnique(child.profiles[column]!)) return [];
  return parties.flatMap((parent) => {
    const code = parent.fields.findIndex((field) => sameWords(naming, field.naming));
    const fits = code >= 0 && parent.key.length === 1 && parent.key[0] !== code && isUnique(parent.profiles[code]!);
    // If it names some third entity, the two merely share a reference.
    const named = Math.max(affinity(naming.stem, parent.name), 1);
    const isOwn = named >= 2 || (fits && code <= 1 && parent.fields[code]!.type.kind === 'String');
    return fits && isOwn && comparable(child, column, parent, code)
      ? [{ child, parent, columns: [column], targets: [code], named }]
      : [];
  });
}

function compositeCandidates(child: Party, parties: Party[]): Candidate[] {
  return parties.flatMap((parent) => {
    if (parent === child || parent.key.length < 2) return [];
    const columns = parent.key.map((key) =>
      child.fields.findIndex(
        ({ naming }, column) => sameWords(naming, parent.fields[key]!.naming) && comparable(child, column, parent, key),
      ),
    );
    const isKey = child.key.length === columns.length && columns.every((column) => child.key.includes(column));
    return columns.includes(-1) || (isKey && !outranks(parent, child))
      ? []
      : [{ child, parent, columns, targets: parent.key, named: 2.5 }];
  });
}

/** Of the candidates that the values bear out, those with the clearest name. */
async function bestNamed(engine: Engine, all: Candidate[]): Promise<Measured[]> {
  const believed: Measured[] = [];
  // A column that is named after one entity does not point at another, even if its values are missing there.
  const least = all.some(({ named }) => named >= 3) ? 2 : 0;
  for (const candidate of all.toSorted((a, b) => b.named - a.named)) {
    if (candidate.named < (believed[0]?.named ?? least)) break;
    const measured = await measure(engine, candidate);
    if (isBelievable(measured)) believed.push(measured);
  }
  return believed;
}

export async function findLinks(engine: Engine, parties: Party[], signal?: AbortSignal): Promise<Link[]> {
  const links: Link[] = [];
  for (const child of parties) {
    const others = child.isNew ? parties : parties.filter((party) => party.isNew);
    for (const column of child.fields.keys()) {
      signal?.throwIfAborted();
      const believed = await bestNamed(engine, candidates(child, column, parties));
      if (believed.length === 0) believed.push(...(await bestNamed(engine, codeCandidates(child, column, parties))));
      const [best, next] = believed.sort((a, b) => b.matched - a.matched || b.fit - a.fit);
      const isClear =
        best && (best.named > 0 || !next || best.matched > next.matched || best.fit - next.fit > Math.log(100));
      if (isClear && others.includes(best.parent)) links.push(best);
    }
    for (const candidate of compositeCandidates(child, others)) {
      const measured = await measure(engine, candidate);
      if (measured.total > 0 && measured.matched >= measured.total * 0.9) links.push(measured);
    }
  }
  return links;
}
