import { utils, write } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { compile } from '../../compiler/compile';
import { ENGINES, useEngines } from '../../engine/testing/engines';
import { formatType } from '../../expression/types';
import { loadProject } from '../../project/load';
import { runMapping } from '../../run/run';
import { createLoader } from '../loader';
import { memoryStore } from '../memory-store';
import { addProposal } from './documents';
import { findDrift } from './drift';
import { proposeModel } from './propose';
import { findSources } from './sources';
import { starterMapping } from './starter';

const engines = useEngines();

const csv = (header, count, row) => [header, ...Array.from({ length: count }, (_, n) => row(n).join(','))].join('\n');

async function propose(files, name = 'duckdb') {
  const reach = { engine: engines[name], store: memoryStore(files) };
  const { sources } = await findSources(reach, Object.keys(files));
  return { ...reach, sources, ...(await proposeModel({ ...reach, sources })) };
}
const typesOf = ({ attributes }) => Object.fromEntries(attributes.map(({ name, type }) => [name, formatType(type)]));
const linksOf = ({ relationships }) =>
  relationships.map(({ from, joinKey, cardinality, to }) => `${from}.${joinKey} ${cardinality} ${to}`);

// Every id is a small number, so nearly every column lies within every key.
const FREIGHT = {
  'ports.csv': csv('code,name,berths', 6, (n) => [`P${'ABCDEF'[n]}X`, `Port ${n}`, 1 + (n % 3)]),
  'vessels.csv': csv('id,name,parent_id,flag_id', 12, (n) => [
    n + 1,
    `Vessel ${n}`,
    n > 2 ? 1 + (n % 3) : '',
    1 + (n % 4),
  ]),
  'vessel_specs.csv': csv('vessel_id,draught', 10, (n) => [n + 1, `${n}.5`]),
  'voyages.csv': csv('Voyage No.,VesselID,origin,destination,voyage_date,crew', 40, (n) => [
    n === 7 ? 7 : n + 1,
    n === 3 ? 99 : 1 + (n % 12),
    `P${'ABCDEF'[n % 6]}X`,
    `P${'ABCD'[n % 4]}X`,
    `2024-03-${10 + (n % 9)}`,
    2 + (n % 9),
  ]),
  'cargo.csv': csv('voyage_no,line_no,amount', 60, (n) => [10 + Math.floor(n / 3), 1 + (n % 3), `${n}.25`]),
  'claims.csv': csv('claim_id,voyage_no,line_no', 5, (n) => [n + 1, 10 + n, 1 + (n % 2)]),
};

describe.each(ENGINES)('%s', (name) => {
  it('finds keys and relationships, and writes a project whose starter mapping runs', async () => {
    const proposal = await propose(FREIGHT, name);
    expect(
      proposal.entities.map((entity) => `${entity.name} ${entity.key} ${entity.epoch?.field ?? ''}`.trim()),
    ).toEqual([
      'Port code',
      'Vessel id',
      'VesselSpec vessel_id',
      'Voyage voyage_no voyage_date',
      'Cargo voyage_no,line_no',
      'Claim claim_id',
    ]);
    expect(linksOf(proposal)).toEqual([
      'Vessel.parent_id N:1 Vessel',
      'VesselSpec.vessel_id 1:1 Vessel',
      'Voyage.VesselID N:1 Vessel',
      'Voyage.origin N:1 Port',
      'Voyage.destination N:1 Port',
      'Cargo.voyage_no N:1 Voyage',
      'Claim.voyage_no N:1 Voyage',
      'Claim.voyage_no,line_no N:1 Cargo',
    ]);
    expect(proposal.relationships[2]).toMatchObject({
      name: 'vessel',
      inverseName: 'voyages',
      evidence: '39 of 40 voyages match a vessel.',
    });
    expect(await engines[name].query("FROM duckdb_tables() WHERE table_name LIKE 'source%'")).toEqual([]);

    const mapping = starterMapping(proposal);
    const compilation = compile(loadProject(addProposal({}, proposal, mapping)));
    expect(compilation.diagnostics).toEqual([]);
    const loader = createLoader(proposal.engine, proposal.store);
    const run = await runMapping({ compilation, mapping: mapping.name, engine: proposal.engine, loader });
    expect([mapping.name, run.status, run.outputRows]).toEqual(['cargos_by_voyage', 'SUCCESS', 20]);
    await loader.release();
  });
});

it('infers types, profiles columns, and states the options that it detected', async () => {
  const header = 'Report\nid;Zip;sku;price;Weight (kg);ratio;paid;on;at;in;__proto__;x;x;';
  const rows = Array.from({ length: 24 }, (_, n) =>
    [
      n,
      10000 + n,
      `00${n}`,
      n * 100,
      n === 5 ? 'oops' : `1.00${n % 10},5`,
      `${n},0123456789`,
      n % 2 ? 'yes' : 'no',
      `${n + 1}.01.2024 00:00`,
      `2024-01-01 10:${10 + n}`,
      n % 2 ? 'NULL' : 'a',
      n,
      1,
      2,
      '',
    ].join(';'),
  );
  const proposal = await propose({ 'raw_items_export.csv': [header, ...rows].join('\n') });
  const [item] = proposal.entities;
  expect(Object.entries(typesOf(item)).join(' ')).toBe(
    'id,Integer Zip,String sku,String price,Decimal(18,2) weight_kg,Decimal(18,1) ratio,Double paid,Boolean on,Date at,Timestamp in_,String __proto__,Integer x,Integer x_2,Integer',
  );
  expect(item).toMatchObject({ name: 'Item', records: 24, unreadable: 1 });
  expect(item.physical.options).toEqual({
    delimiter: ';',
    skip_rows: 1,
    decimal_mark: ',',
    date_format: 'DD.MM.YYYY',
    null_values: ['NULL'],
  });
  expect(item.attributes[4].evidence).toBe('23 of 24 values are numbers with up to 1 decimal.');
  expect(item.attributes[0].profile).toMatchObject({ nulls: 0, distinct: 24, min: '0', max: '23' });
  expect(item.attributes[0].profile.histogram.bars).toEqual(
    Array.from({ length: 12 }, (_, bar) => ({ label: `${bar * 2} – ${bar * 2 + 1}`, count: 2 })),
  );
  expect(item.attributes[9].profile).toMatchObject({
    nulls: 12,
    histogram: { kind: 'values', bars: [{ label: 'a', count: 12 }] },
  });
  expect(compile(loadProject(addProposal({}, proposal, starterMapping(proposal)))).diagnostics).toEqual([]);
});

it('asks about dates that read two ways, and goes on past a file that it cannot read', async () => {
  const { entities, problems } = await propose({ 'a.csv': 'id,day\n1,01/02/2024\n', 'b.csv': '' });
  expect(typesOf(entities[0])).toEqual({ id: 'Integer', day: 'String' });
  expect(entities[0].questions).toMatchObject([
    { column: 'day', option: 'date_format', choices: ['DD/MM/YYYY', 'MM/DD/YYYY'] },
  ]);
  expect(problems).toMatchObject([{ name: 'B', code: 'EMPTY_FILE' }]);
});

it('makes both sides of a relationship text when one must be', async () => {
  const proposal = await propose({ 'bins.csv': 'bin_id\n07\n11\n12\n', 'picks.csv': 'id,bin_id\n1,11\n2,12\n' });
  expect([linksOf(proposal), typesOf(proposal.entities[1]).bin_id]).toEqual([['Pick.bin_id N:1 Bin'], 'String']);
});

it('finds a lookup by a code that is not the key, and a composite key through a duplicate', async () => {
  const proposal = await propose({
    'sites.csv': csv('id,site_code', 4, (n) => [n + 1, `S${n}`]),
    'visits.csv': csv('site_code,seq', 100, (n) => [`S${n % 4}`, n === 99 ? 1 : 1 + (n >> 2)]),
  });
  expect(proposal.relationships).toMatchObject([{ from: 'Visit', to: 'Site', targetKey: ['site_code'] }]);
  expect(proposal.entities[1].key).toEqual(['site_code', 'seq']);
});

it('makes one source of a partitioned folder, and one of each sheet', async () => {
  const book = utils.book_new(
    utils.aoa_to_sheet([
      ['id', 'fee'],
      [1, 2.5],
    ]),
    'Tolls',
  );
  utils.book_append_sheet(book, utils.aoa_to_sheet([['Read me']]), 'Notes');
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([
      ['id', 'name'],
      [1, 'A7'],
    ]),
    'Roads',
  );
  const { entities } = await propose({
    'trips/day=2024-01-01/part-0.jsonl': '{"id": 1, "stops": [{"km": 1.5, "on": "2024-01-01"}]}',
    'trips/day=2024-01-02/part-0.jsonl': '{"id": 2}',
    'book.xlsx': write(book, { type: 'buffer' }),
    'q1.csv': 'a\n1\n',
    'q2.csv': 'b\n1\n',
  });
  expect(entities.map(({ name, physical }) => `${name} ${physical.location}`)).toEqual([
    'Trip trips',
    'Toll book.xlsx',
    'Road book.xlsx',
    'Q1 q1.csv',
    'Q2 q2.csv',
  ]);
  expect(typesOf(entities[0])).toEqual({
    id: 'Integer',
    stops: 'Array<Struct<km: Decimal(18,2), on: Date>>',
    day: 'Date',
  });
  expect(entities[0].epoch.field).toBe('day');
});

it('shows how a newer file has drifted, and keeps an answer that it cannot give itself', async () => {
  const files = {
    'old.csv': 'id;qty;day;colour\n1;2;13/01/2024;red\n',
    'new.csv': 'id,qty,day,color,size\n1,2.5,01/02/2024,red,3\n2,4,03/02/2024,blue,4\n',
  };
  const entity = compile(loadProject(addProposal({}, await propose({ 'old.csv': files['old.csv'] })))).entities.get(
    'Old',
  );
  const drift = await findDrift({
    engine: engines.duckdb,
    store: memoryStore(files),
    entity,
    physical: { type: 'CSV', location: 'new.csv' },
  });
  expect(drift).toMatchObject({
    added: [{ name: 'color' }, { name: 'size' }],
    missing: [{ attribute: 'colour', renamedTo: 'color' }],
    retyped: [{ attribute: 'qty', found: { kind: 'Decimal' }, unreadable: 1 }],
    options: [{ option: 'delimiter', before: ';', after: undefined }],
    questions: [],
  });
  expect(drift.physical).toEqual({ type: 'CSV', location: 'new.csv', options: { date_format: 'DD/MM/YYYY' } });
});
