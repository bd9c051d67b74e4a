import type { Project, ProjectFiles } from '../../../project/documents';
import type { MappingDocument } from '../../../project/schema/mapping';
import type { Partition } from '../../result';
import { attach, attempt, fail, fieldsAt, type Chain, type Failure } from './chain';
import { expression } from './expression';
import { declaredShape, typeOf, type Column, type Shape, type Table } from './model';
import { checkRecords, epochOf, readCsv, recordsIn, SeveralSnapshots } from './records';
import {
  cellFrom,
  EMPTY_ROW,
  KEY,
  must,
  plainCell,
  withKey,
  sourcesOf,
  unique,
  withCells,
  type Cell,
  type Row,
  type Source,
  type SourceRecord,
} from './rows';
import { applyStep, regroup, validate } from './steps';
import { cast, compare, fingerprint, groupBy, RowError, type Datum } from './values';

export interface Job {
  project: Project;
  /** The CSV texts, by the bindings' locations. */
  data: ProjectFiles;
  epoch?: string;
  /** The mappings that compiled on the condition that their input is one snapshot. */
  oneSnapshot?: string[];
}

export interface Outcome {
  columns: Column[];
  /** In the order of the key. */
  rows: Row[];
  failures: Failure[];
  partitions: Map<SourceRecord, Partition>;
  warnings: Map<string, number>;
}

export const valueIn = (row: Row, column: string): Datum => must(row.cells.get(column), column).value;

function project(chain: Chain, mapping: MappingDocument): void {
  const fields = mapping.projections.map(({ name, source }) => ({
    name,
    ...expression(must(source, 'source'), chain),
  }));
  chain.rows = attempt(chain, chain.rows, (row) => [
    { ...row, cells: new Map(fields.map(({ name, reads, evaluate }) => [name, cellFrom(row, reads, evaluate(row))])) },
  ]);
  chain.fields = new Map(fields.map((field) => [field.name, field]));
}

function holdToContract(chain: Chain, contract: Shape): void {
  const columns = contract.columns.filter(({ name }) => chain.fields.has(name));
  const from = chain.fields;
  chain.rows = attempt(chain, chain.rows, (row) => {
    const cells = columns.map(({ name, type }): [string, Cell] => {
      const cell = must(row.cells.get(name), name);
      return [name, { ...cell, value: cast(cell.value, must(from.get(name), name).type, type) }];
    });
    const fitted = withCells(row, cells);
    const code = columns.map(({ name, broken }) => broken?.(valueIn(fitted, name))).find(Boolean);
    if (code) throw new RowError(code);
    return [fitted];
  });
  chain.fields = new Map([...from, ...columns.map(({ name, type }) => [name, { type, terms: [] }] as const)]);
}

function finish(chain: Chain, mapping: MappingDocument, contract?: Shape): void {
  const key = mapping.target.grain?.key ?? contract?.key ?? [];
  const keyOf = (row: Row): Datum[] => key.map((name) => valueIn(row, name));
  if (mapping.projections.some(({ aggregation }) => aggregation)) regroup(chain, key, mapping.projections);
  else project(chain, mapping);
  if (contract) holdToContract(chain, contract);
  if (key.length > 0) {
    chain.rows = [...groupBy(chain.rows, (row) => fingerprint(keyOf(row))).values()].flatMap((copies) => {
      if (copies.length === 1) return copies;
      for (const copy of copies) fail(chain, copy, 'DUPLICATE_KEY');
      return [];
    });
  }
  for (const rule of mapping.validations ?? []) validate(chain, rule);
  chain.rows.sort((a, b) => compare(keyOf(a), keyOf(b)) || compare(a.identity, b.identity));
}

function runChain(job: Job, mapping: MappingDocument, tableOf: (entity: string) => Table): Outcome {
  const source = tableOf(mapping.source.entity);
  const selected = mapping.source.epoch === '${epoch}' ? job.epoch : mapping.source.epoch;
  const selects = selected !== undefined && source.epochField !== undefined;
  const input = selects ? recordsIn(source, selected) : source.records;
  const snapshots = unique(input.flatMap((record) => epochOf(source, record) ?? []));
  if (snapshots.length > 1 && job.oneSnapshot?.includes(mapping.name)) throw new SeveralSnapshots();
  const chain: Chain = {
    rows: [],
    fields: fieldsAt('', source),
    tables: new Map([['', source]]),
    root: source.name,
    step: 'read',
    epoch: selected ?? job.epoch,
    grouped: false,
    failures: [],
    warnings: new Map(),
    aggregators: job.project.documents.aggregator.map(({ value }) => value),
    namedType: (name) => typeOf(job.project, name),
    tableOf,
  };
  for (const record of input) {
    const start = {
      ...EMPTY_ROW,
      cells: new Map([[KEY, plainCell(null)]]),
      identity: record.identity,
      origins: [record],
    };
    const row = withKey(attach(start, '', source, record), source.key);
    const error = selects ? record.errorInEpoch : record.error;
    if (error) fail(chain, row, error);
    else chain.rows.push(row);
  }
  for (const step of mapping.morphisms ?? []) {
    chain.step = step.name;
    applyStep(chain, step);
  }
  chain.step = 'output';
  finish(chain, mapping, declaredShape(job.project, mapping.target.entity));

  const reached = new Set(chain.rows.flatMap((row) => row.origins));
  const failed = new Set(chain.failures.map(({ record }) => record));
  const partitionOf = (record: SourceRecord): Partition => {
    if (reached.has(record)) return chain.grouped ? 'AGGREGATED' : 'PASS_THROUGH';
    return failed.has(record) ? 'ERROR' : 'FILTERED';
  };
  const { rows, failures, warnings } = chain;
  const columns = [...chain.fields].map(([name, { type }]) => ({ name, type }));
  return {
    columns,
    rows,
    failures,
    warnings,
    partitions: new Map(input.map((record) => [record, partitionOf(record)])),
  };
}

/**
 * Runs a mapping a row at a time, as docs/language.md describes it. Of the product it uses only the loader and the
 * expression parser, so that it cannot share a mistake with the compiler or the SQL.
 */
export function interpret(job: Job, name: string): Outcome {
  const mappings = job.project.documents.mapping.map(({ value }) => value);
  const tables = new Map<string, Table>();

  function load(entity: string): Table {
    const declared = declaredShape(job.project, entity);
    const location = declared?.binding?.physical.location;
    if (declared && location) return checkRecords(declared, readCsv(declared, must(job.data[location], location)));
    const producers = mappings.filter(({ target }) => target.entity === entity);
    const outcomes = producers.map((producer) => runChain(job, producer, tableOf));
    const key = producers[0]?.target.grain?.key ?? [];
    const shape = declared ?? {
      name: entity,
      key,
      columns: must(outcomes[0], entity).columns,
      relationships: [],
      snapshots: false,
    };
    const lines = outcomes
      .flatMap(({ rows }) => rows)
      .map((row) => ({
        values: shape.columns.map((column) => row.cells.get(column.name)?.value ?? null),
        upstream: row,
      }));
    return checkRecords(shape, lines, !declared);
  }
  function tableOf(entity: string): Table {
    if (!tables.has(entity)) tables.set(entity, load(entity));
    return must(tables.get(entity), entity);
  }

  return runChain(
    job,
    must(
      mappings.find((each) => each.name === name),
      `mapping ${name}`,
    ),
    tableOf,
  );
}

/** The records behind an output row, or behind some of its cells, through upstream mappings down to the files. */
export function traceOf(row: Row, columns?: string[]): SourceRecord[] {
  const sources = columns ? sourcesOf(row, columns) : [row, ...sourcesOf(row, [...row.cells.keys()])];
  const records = unique(sources.flatMap((source) => [...source.records, ...(columns ? [] : source.folded)]));
  const readOf = (record: SourceRecord): string[] =>
    sources.flatMap((source: Source) => (source.read?.record === record ? [source.read.attribute] : []));
  const upstream = records.flatMap((record) =>
    record.upstream ? traceOf(record.upstream, columns && readOf(record)) : [],
  );
  return unique([...records, ...upstream]);
}
