import { listOf } from '../../../project/schema/common';
import type { MorphismOf } from '../../../project/schema/mapping';
import { attach, attempt, fail, fieldsAt, type Chain } from './chain';
import { expression } from './expression';
import { measure } from './measure';
import type { Table } from './model';
import { boundsOf, epochOf, recordsIn } from './records';
import {
  joinPath,
  must,
  sourcesOf,
  unique,
  unused,
  withCells,
  withKey,
  type Cell,
  type Row,
  type SourceRecord,
} from './rows';
import { compare, DAY, fingerprint, groupBy, RowError, type Datum } from './values';

type Step = MorphismOf<'TRAVERSE'> | MorphismOf<'FOLD'>;

interface Hop {
  from: string;
  path: string;
  table: Table;
  cardinality: string;
  invalid(record: SourceRecord): boolean;
  /** Undefined when the row has nothing to look for. */
  find(row: Row): SourceRecord[] | undefined;
  attach(row: Row, record: SourceRecord | null): Row;
}

/** The records that a step's `temporal` leaves for a row, of those with the row's join key. */
function timeFilter(chain: Chain, step: Step, table: Table): (matches: SourceRecord[], at?: Datum) => SourceRecord[] {
  if (!table.epochField || step.temporal === 'ALL') return (matches) => matches;
  const epoch = step.temporal === 'EXACT' ? step.version : chain.epoch;
  const bounded = step.temporal === 'SAME_EPOCH' || step.temporal === 'EXACT';
  const allowed = new Set(bounded ? recordsIn(table, must(epoch, 'epoch')) : table.records);
  if (step.temporal === 'SAME_EPOCH' || (bounded && !table.snapshots)) {
    const placed = (record: SourceRecord) => step.temporal === 'SAME_EPOCH' || epochOf(table, record) !== null;
    return (matches) => matches.filter((record) => allowed.has(record) && placed(record));
  }
  return (matches, at) => {
    const limit = step.temporal === 'AS_OF' ? (at ?? boundsOf(table, must(epoch, 'epoch')).last) : null;
    const newest = (table.snapshots ? [...allowed] : matches)
      .map((record) => epochOf(table, record))
      .filter((moment) => moment !== null && compare(moment, limit) <= 0)
      .sort(compare)
      .at(-1);
    return matches.filter((record) => epochOf(table, record) === newest);
  };
}

/** The hops of a step's path that have not been followed yet. A fold finds its children anew, though. */
function hopsOf(chain: Chain, step: Step): Hop[] {
  const at = step.at === undefined ? undefined : expression(step.at, chain);
  const hops: Hop[] = [];
  let path = '';
  let owner = must(chain.tables.get(''), 'source');
  for (const name of step.path.split('.')) {
    const from = path;
    const relationship = must(
      owner.relationships.find((each) => each.name === name),
      `relationship ${name}`,
    );
    const table = (owner = chain.tableOf(relationship.target));
    const here = (path = joinPath(from, name));
    const again = step.type === 'FOLD' && path === step.path && relationship.cardinality === '1:N';
    if (chain.tables.has(path) && !again) continue;
    const { cardinality } = relationship;
    const joinKey = listOf(relationship.join_key);
    const targetKey = listOf(relationship.target_key ?? (cardinality === '1:N' ? joinKey : table.key));
    const keyOf = (record: SourceRecord) => fingerprint(targetKey.map((each) => record.values.get(each) ?? null));
    const index = groupBy(table.records, keyOf);
    const inTime = timeFilter(chain, step, table);
    hops.push({
      from,
      path,
      table,
      cardinality,
      invalid: (record) => Boolean(step.temporal === 'SAME_EPOCH' ? record.errorInEpoch : record.error),
      find(row) {
        const moment = table.epochField ? at?.evaluate(row) : undefined;
        const key = joinKey.map((each) => must(row.cells.get(joinPath(from, each)), each).value);
        if (key.includes(null) || moment === null) return undefined;
        const limit = at?.type.kind === 'Date' && typeof moment === 'bigint' ? moment + DAY - 1n : moment;
        return inTime(index.get(fingerprint(key)) ?? [], limit);
      },
      attach: (row, record) => ({
        ...withKey(
          attach(row, here, table, record),
          cardinality === '1:N' ? table.key.map((each) => joinPath(here, each)) : [],
        ),
        identity: cardinality === '1:N' ? [...row.identity, record?.identity ?? null] : row.identity,
      }),
    });
  }
  return hops;
}

/** The targets of a 1:1 hop that different records lead to. */
function sharedTargets(hop: Hop, found: { row: Row; matches?: SourceRecord[] }[]): Set<SourceRecord | undefined> {
  if (hop.cardinality !== '1:1') return new Set();
  const byTarget = [...groupBy(found, ({ matches }) => matches?.[0])];
  const shared = byTarget.filter(([, each]) => unique(each.map(({ row }) => row.parts.get(hop.from))).length > 1);
  return new Set(shared.map(([target]) => target));
}

type OnMissing = MorphismOf<'TRAVERSE'>['on_missing'];

/** Follows one hop. `reject` is told of each row that it costs. */
function follow(
  hop: Hop,
  found: { row: Row; matches?: SourceRecord[] }[],
  onMissing: OnMissing,
  reject: (row: Row, code: string) => void,
): Row[] {
  const many = hop.cardinality === '1:N';
  const shared = sharedTargets(hop, found);
  const rejected = (row: Row, code: string): Row[] => (reject(row, code), []);
  return found.flatMap(({ row, matches }) => {
    if (!matches?.length) {
      const way = onMissing ?? (many ? 'FILTER' : 'ERROR');
      if (way === 'FILTER') return [];
      return way === 'KEEP' || (!matches && !many) ? [hop.attach(row, null)] : rejected(row, 'TARGET_MISSING');
    }
    if (!many && (matches.length > 1 || shared.has(matches[0]))) return rejected(row, 'TARGET_AMBIGUOUS');
    return matches.flatMap((record) =>
      hop.invalid(record) ? rejected(row, 'TARGET_INVALID') : [hop.attach(row, record)],
    );
  });
}

export function traverse(chain: Chain, step: MorphismOf<'TRAVERSE'>): void {
  for (const hop of hopsOf(chain, step)) {
    const found = attempt(chain, chain.rows, (row) => [{ row, matches: hop.find(row) }]);
    chain.rows = follow(hop, found, step.on_missing, (row, code) => fail(chain, row, code));
    chain.tables.set(hop.path, hop.table);
    chain.fields = new Map([...chain.fields, ...fieldsAt(hop.path, hop.table)]);
  }
}

export function fold(chain: Chain, step: MorphismOf<'FOLD'>): void {
  const hops = hopsOf(chain, step);
  const fields = new Map([...chain.fields, ...hops.flatMap((hop) => [...fieldsAt(hop.path, hop.table)])]);
  const measures = step.fields.map((field) => ({ name: field.name, ...measure(field, { ...chain, fields }) }));

  const many = must(
    hops.find(({ cardinality }) => cardinality === '1:N'),
    '1:N hop',
  );

  // The children are the rows of a chain of their own. Each has a stand-in for its parent as its origin.
  const inner: Chain = { ...chain, failures: [] };
  let rows = chain.rows.map((row, position): Row => ({
    ...row,
    origins: [{ ...must(row.origins[0], 'origin'), position }],
  }));
  for (const hop of hops) {
    const found = attempt(inner, rows, (row) => [{ row, matches: hop.find(row) }]);
    rows = follow(hop, found, undefined, (row, code) => fail(inner, row, code));
  }
  attempt(inner, rows, (child) => measures.map(({ check }) => check(child)));
  const childrenOf = groupBy(rows, ({ origins }) => chain.rows[origins[0]?.position ?? -1]);
  const failuresOf = groupBy(inner.failures, ({ record }) => chain.rows[record.position]);

  chain.rows = attempt(chain, chain.rows, (parent) => {
    const failures = failuresOf.get(parent);
    if (failures) throw new RowError(...unique(failures.flatMap(({ codes }) => codes)));
    const children = childrenOf.get(parent) ?? [];
    const cells = measures.map(({ name, over, admits, reads }): [string, Cell] => {
      const sources = children.flatMap((child) =>
        admits(child) ? [child, ...sourcesOf(child, reads)] : unused(sourcesOf(child, reads)),
      );
      return [name, { value: over(children), own: true, sources: unique(sources) }];
    });
    // Two rows whose children are the same ones have the same folded value twice.
    const parts = new Map([...parent.parts, [step.name, children[0]?.parts.get(many.path) ?? null]]);
    return [
      {
        ...withCells(parent, cells),
        parts,
        folded: unique([...parent.folded, ...children.flatMap((child) => child.records)]),
      },
    ];
  });

  const at = step.at === undefined ? [] : expression(step.at, chain).reads;
  for (const { name, type, reads } of measures) {
    const outer = [...reads, ...at].flatMap((read) => chain.fields.get(read)?.terms.flat() ?? []);
    chain.fields.set(name, { type, terms: [unique([step.name, ...outer])] });
  }
}
