import { describe, expect, it } from 'vitest';
import { modelOf, SHOP } from '@/components/model/testing/models';
import { INTEGER, STRING } from '@/lib/expression/types';
import { addProposal } from '@/lib/sources/infer/documents';
import { compile } from '@/lib/compiler/compile';
import { loadProject } from '@/lib/project/load';
import { chosenProposal, NO_CHOICES } from './import/choices';
import { rebound, suggestedRemedies } from './rebind/changes';
import { filesRead, stage } from './staging';
import { readersOf } from './view/readers';

const picked = (...paths) => paths.map((path) => ({ path, file: new File(['a'], path) }));
const staged = (paths, taken, locations) => Object.keys(stage(picked(...paths), taken, locations).data);

describe('staging', () => {
  it('keeps folders, and leaves hidden files out', () => {
    expect(staged(['shop/a.csv', 'shop/.env', 'shop/../b.csv'])).toEqual(['data/shop/a.csv']);
    expect(staged(['data/a.csv'])).toEqual(['data/a.csv']);
  });

  it('never takes the path of a file that is there, whatever its case', () => {
    expect(staged(['a.csv', 'b.csv'], ['data/A.csv', 'data_2/b.csv'])).toEqual(['data_3/a.csv', 'data_3/b.csv']);
  });

  it.each(['data', './data/', 'data/sales_*.csv', 'data/sales_${epoch}.csv'])(
    'adds no records to an entity that reads %s',
    (location) => {
      expect(staged(['sales_2025.csv'], [], [location])).toEqual(['data_2/sales_2025.csv']);
    },
  );

  it.each(['.', '**/*.csv', 'd*/*.csv', 'data/sales_2025.csv'])('finds a place beside a binding to %s', (location) => {
    expect(staged(['sales_2025.csv'], [], [location])).toEqual(['data/sales_2025.csv']);
  });

  it('keeps only the files that are read', () => {
    const { data } = stage(picked('a.csv', 'a.csv.bak', 'LICENSE.txt', 't/_delta_log/0.json', 't/p.parquet'));
    const kept = filesRead(data, [{ location: 'data/a.csv' }, { location: 'data/t' }]);
    expect(Object.keys(kept)).toEqual(['data/a.csv', 'data/t/_delta_log/0.json', 'data/t/p.parquet']);
  });
});

it('lists an entity as the reader of just the files that its location takes in', async () => {
  const { data } = stage(
    picked('s_1.csv', 's_notes.json', 'all/a.csv', 'all/b.parquet', 't/_delta_log/0.json', 'few.csv'),
  );
  const bindings = [
    { entity: 'Sale', physical: { type: 'CSV', location: 'data/s_*.csv' } },
    { entity: 'All', physical: { type: 'CSV', location: './data/all/' } },
    { entity: 'Table', physical: { type: 'DELTA', location: 'data/t' } },
    { entity: 'Far', physical: { type: 'CSV', location: 's3://bucket/far', sample: 'data/few.csv' } },
    { entity: 'Bad', physical: { type: 'CSV', location: 'data/[z-a].csv' } },
  ];
  expect(Object.fromEntries(await readersOf(bindings, data))).toEqual({
    'data/s_1.csv': ['Sale'],
    'data/all/a.csv': ['All'],
    'data/t/_delta_log/0.json': ['Table'],
    'data/few.csv': ['Far'],
  });
});

describe('choices in a review', () => {
  const entity = (name, columns, epoch) => ({
    name,
    physical: { type: 'CSV', location: `data/${name}.csv` },
    attributes: columns.map((column) => ({ name: column, column, type: STRING })),
    key: ['id'],
    epoch: epoch && { field: epoch },
  });
  const link = {
    from: 'Sale',
    to: 'Shop',
    cardinality: 'N:1',
    joinKey: ['shop_id'],
    targetKey: ['id'],
    name: 'shop',
    inverseName: 'sales',
  };
  const proposal = {
    entities: [entity('Sale', ['id', 'shop_id', 'day'], 'day'), entity('Shop', ['id'])],
    relationships: [link],
    problems: [],
  };
  function imported(entities) {
    const chosen = chosenProposal(proposal, { ...NO_CHOICES, entities: new Map(Object.entries(entities)) });
    const model = compile(loadProject(addProposal({}, chosen)));
    expect(model.diagnostics).toEqual([]);
    return model.entities;
  }
  const attributes = (changes) => new Map(Object.entries(changes));

  it('carry a new name into the key, the epoch field, the relationships and the binding', () => {
    const entities = imported({
      Sale: { attributes: attributes({ day: { name: 'sold_on' } }) },
      Shop: { name: 'Store', attributes: attributes({ id: { name: 'code' } }) },
    });
    expect(entities.get('Sale')).toMatchObject({ epochField: 2, relationships: [{ target: 'Store', targetKey: [0] }] });
    expect(entities.get('Store')).toMatchObject({ key: [0], binding: { physical: { columns: { code: 'id' } } } });
  });

  it('drop what needs a column or an entity that is left out', () => {
    const left = { left: true };
    const sale = imported({ Sale: { attributes: attributes({ id: left, day: left }) }, Shop: left }).get('Sale');
    expect([sale.key, sale.epochField, sale.relationships]).toEqual([[], undefined, []]);
    expect(imported({ Sale: { attributes: attributes({ shop_id: left }) } }).get('Shop').relationships).toEqual([]);
  });
});

it('rebinds an entity with the remedies that were chosen', () => {
  const drift = {
    physical: { type: 'CSV', location: 'data/new.csv' },
    missing: [{ attribute: 'payer_id', renamedTo: 'Payer' }, { attribute: 'total' }],
    added: ['Payer', 'Units', 'Unwanted'].map((column) => ({ column, name: column.toLowerCase(), type: INTEGER })),
    retyped: [{ attribute: 'number', found: STRING }],
  };
  const remedies = {
    ...suggestedRemedies(drift, false),
    removed: ['total'],
    added: ['Payer', 'Units'],
    retyped: ['number'],
  };
  const order = compile(loadProject(rebound(modelOf(SHOP).project, 'Order', drift, remedies))).entities.get('Order');
  expect(order.attributes.map(({ name, type }) => `${name} ${type.kind}`)).toEqual([
    'region String',
    'number String',
    'customer_id String',
    'payer_id String',
    'units Integer',
  ]);
  expect(order.binding.physical).toEqual({ type: 'CSV', location: 'data/new.csv', columns: { payer_id: 'Payer' } });
});
