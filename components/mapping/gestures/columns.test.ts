import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bench } from '../testing/bench';
import { aggregationsOf } from './aggregations';
import { addColumn, addCount, moveColumn, removeColumn, setRole } from './columns';
import { fillTarget } from './fill';
import { copyOf, setTarget } from './mappings';
import { setPeriod } from './periods';
import { nearbyFields } from './reach';
import { addStep } from './steps';
import { tableOf, type Role } from './table';

function clicking(...fields: string[]) {
  const shop = bench();
  for (const field of fields) shop.onTable((table) => addColumn(table, field.split('.')));
  return shop;
}

describe('clicking fields', () => {
  it('builds a summary: key, detail, measure, level and the TRAVERSE', () => {
    const shop = clicking('total', 'customer_id', 'customer.name', 'order_date', 'customer.credit_limit');
    expect(shop.document()).toMatchObject({
      target: { grain: { level: 'DAILY', key: ['customer_id', 'order_date'] } },
      morphisms: [{ name: 'to_customer', type: 'TRAVERSE', path: 'customer' }],
    });
    expect(shop.document().projections).toEqual([
      { name: 'customer_id', source: 'customer_id' },
      { name: 'order_date', source: 'order_date' },
      { name: 'customer_name', source: 'customer.name' },
      { name: 'credit_limit', source: 'customer.credit_limit' },
      { name: 'records', aggregation: 'COUNT' },
      { name: 'total', source: 'total', aggregation: 'SUM' },
    ]);
    expect(shop.problems()).toEqual([]);
  });

  it('makes one TRAVERSE for several hops, and chooses a snapshot where there are many', () => {
    expect(clicking('customer.region.name', 'rate.day').steps()).toEqual([
      { name: 'to_region', type: 'TRAVERSE', path: 'customer.region' },
      { name: 'to_rate', type: 'TRAVERSE', path: 'rate', temporal: 'LATEST' },
    ]);
  });

  it('says so when the rows multiply, and leaves the fan-out to the compiler', () => {
    const shop = clicking('total');
    const { note } = shop.onTable((table) => addColumn(table, ['lines', 'quantity']));
    expect(note).toBe('Added the step to_lines. There is now a row for each Line.');
    expect(shop.problems()).toEqual([expect.stringMatching(/^FAN_OUT: SUM of total/)]);
  });

  it('puts the TRAVERSE before an AGGREGATE, and the column in it', () => {
    const shop = bench();
    shop.make((subject) => addStep(subject, 'AGGREGATE', 0));
    shop.onTable((table) => addColumn(table, ['customer', 'name']), 'aggregate');
    expect(shop.steps()).toMatchObject([{ type: 'TRAVERSE' }, { grain: { key: ['customer_name'] } }]);
    expect(shop.problems()).toEqual([]);
  });
});

it.each([
  ['order_id', 'order_count', 'COUNT'],
  ['customer_id', 'customer_count', 'COUNT_DISTINCT'],
  ['order_date', 'max_order_date', 'MAX'],
  ['paid', 'any_paid', 'ANY'],
  ['total', 'total', 'SUM'],
])('as a measure, %s is %s, its %s', (field, name, aggregation) => {
  const shop = bench();
  shop.onTable((table) => addColumn(table, [field], { role: 'measure' }));
  expect(shop.document().projections[1]).toEqual({ name, source: field, aggregation });
});

it.each([
  ['amount_paid', 'SUM'],
  ['highBid', 'SUM'],
  ['UnitPrice', 'AVG'],
  ['taxRate', 'AVG'],
  ['Tax Rate', 'AVG'],
  ['userid', 'COUNT_DISTINCT'],
  ['OrderNumber', 'COUNT_DISTINCT'],
])('reads the words of an Integer named %s, and starts it as %s', (name, aggregation) => {
  const shop = bench(
    { source: { entity: 'Sale' } },
    `---\nentity: { name: Sale, attributes: [{ name: ${name}, type: Integer }] }`,
  );
  shop.onTable((table) => addColumn(table, [name], { role: 'measure' }));
  expect(shop.document().projections[1].aggregation).toBe(aggregation);
});

it('keys the plain columns when the first measure comes', () => {
  const shop = bench({ projections: [{ name: 'customer_id', source: 'customer_id' }] });
  shop.onTable((table) => addColumn(table, ['customer', 'name']));
  expect(shop.document().target.grain?.key).toEqual([]);
  shop.onTable(addCount);
  expect(shop.document().target.grain?.key).toEqual(['customer_id']);
  expect(shop.problems()).toEqual([]);
});

it('gives every aggregation what it needs, and takes that away again', () => {
  const shop = clicking('total');
  const fitting = aggregationsOf(shop.subject().model, { kind: 'Double' }).filter(({ fits }) => fits);
  expect(fitting.map(({ name }) => name)).toEqual(expect.arrayContaining(['WEIGHTED_AVG', 'TOP_N', 'LAST', 'RATIO']));
  for (const { name } of fitting) {
    shop.onTable((table) => setRole(table, 1, 'measure', name));
    expect([name, ...shop.problems()]).toEqual([shop.document().projections[1]?.aggregation]);
  }
  expect(shop.document().projections[1]).toMatchObject({ name: 'ratio_total', with: { base: '1' } });
  shop.onTable((table) => setRole(table, 1, 'key'));
  expect(shop.document().projections[1]).toEqual({ name: 'total', source: 'total' });
  expect(shop.document().target.grain?.key).toEqual(['total']);
});

it('keeps a name that a validation uses', () => {
  const projections = [{ name: 'total', source: 'total', aggregation: 'SUM' }];
  const shop = bench({ projections, validations: [{ name: 'positive', expression: 'total > 0' }] });
  shop.onTable((table) => setRole(table, 0, 'measure', 'MAX'));
  expect(shop.document().projections).toEqual([{ name: 'total', source: 'total', aggregation: 'MAX' }]);
});

it('keeps the key in step with its columns', () => {
  const shop = clicking('status', 'order_date');
  shop.onTable((table) => moveColumn(table, 1, 0));
  shop.onTable((table) => setPeriod(table, 0, 'week'));
  shop.onTable((table) => setPeriod(table, 0, 'month'));
  expect(shop.document().projections[0]?.source).toBe("DATE_TRUNC('month', order_date)");
  expect(shop.document().target.grain).toEqual({ level: 'MONTHLY', key: ['order_date', 'status'] });
  shop.onTable((table) => removeColumn(table, 1));
  expect(shop.document().target.grain).toEqual({ level: 'MONTHLY', key: ['order_date'] });
  shop.onTable((table) => removeColumn(table, 0));
  expect(shop.document().target.grain).toEqual({ key: [] });
});

it.each([
  ['status', 'SUM'],
  ['order_id', undefined],
])('from no columns, a key of %s and then an amount gives the aggregation %s', (key, aggregation) => {
  const shop = bench({ projections: [] });
  for (const field of [key, 'total']) shop.onTable((table) => addColumn(table, [field]));
  expect(shop.document().projections[1]?.aggregation).toBe(aggregation);
  expect(shop.problems()).toEqual([]);
});

it('never writes a mapping that is malformed: at worst its grain or its repeats are questioned', () => {
  const action = fc.record({
    kind: fc.nat(4),
    a: fc.nat(),
    b: fc.nat(),
    role: fc.constantFrom<Role>('key', 'detail', 'measure'),
  });
  const property = fc.property(fc.array(action, { minLength: 4, maxLength: 10 }), (actions) => {
    const shop = bench();
    for (const { kind, a, b, role } of actions) {
      shop.onTable((table) => {
        const fields = nearbyFields(table.model, table.scope).filter(({ type }) => type.kind !== 'Array');
        const [path, index, count] = [fields[a % fields.length]!.path, a % table.columns.length, table.columns.length];
        if (kind === 0 && count > 1) return removeColumn(table, index);
        if (kind === 1) return moveColumn(table, index, b % count);
        if (kind === 2 && table.columns[index]?.source) return setRole(table, index, role);
        return addColumn(table, path, kind === 3 ? { role } : {});
      });
      expect(shop.problems().filter((problem) => !/^(FAN_OUT|GRAIN_VIOLATION)/.test(problem))).toEqual([]);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});

describe('a declared target', () => {
  function targeting(key: string, attributes: Record<string, string>) {
    const listed = Object.entries(attributes).map(([name, type]) => `{ name: ${name}, type: "${type}" }`);
    const shop = bench(
      {},
      `---\nentity: { name: Report, grain: { level: ATOMIC, key: [${key}] }, attributes: [${listed.join(', ')}] }`,
    );
    shop.make((subject) => setTarget(subject, 'Report'));
    return shop;
  }

  it('is filled by name, with the aggregations and lookups that it takes', () => {
    const shop = targeting('CustomerId', {
      CustomerId: 'String',
      region_name: 'String',
      credit_limit: 'Double',
      total: 'Decimal(38,2)',
      avg_total: 'Double',
      order_count: 'Integer',
    });
    shop.onTable(fillTarget);
    expect(shop.document().projections).toEqual([
      { name: 'CustomerId', source: 'customer_id' },
      { name: 'region_name', source: 'customer.region.name' },
      { name: 'credit_limit', source: 'customer.credit_limit' },
      { name: 'total', source: 'total', aggregation: 'SUM' },
      { name: 'avg_total', source: 'total', aggregation: 'AVG' },
      { name: 'order_count', source: 'order_id', aggregation: 'COUNT_DISTINCT' },
    ]);
    expect(shop.steps()).toHaveLength(1);
    expect(shop.problems()).toEqual([]);
  });

  it('is not grouped when its key is the row key, and takes no field of the wrong type or behind a 1:N hop', () => {
    const shop = targeting('order_id', {
      order_id: 'Integer',
      total: 'Decimal(18,2)',
      status: 'Date',
      quantity: 'Integer',
    });
    expect(shop.onTable(fillTarget).note).toBe('No field matches status, quantity.');
    expect(shop.document().projections.map(({ name, aggregation }) => aggregation ?? name)).toEqual([
      'order_id',
      'total',
    ]);
    shop.onTable((table) => addColumn(table, ['order_date'], { name: 'status' }));
    shop.onTable((table) => addColumn(table, ['lines', 'quantity']));
    expect(shop.document().projections.at(-1)).toEqual({
      name: 'quantity',
      source: 'lines.quantity',
      aggregation: 'SUM',
    });
    expect(shop.problems()).toEqual([]);
  });

  it('is left, or copied from, with its key', () => {
    const shop = targeting('status', { status: 'String', count: 'Integer' });
    shop.onTable(fillTarget);
    const grain = { level: 'ATOMIC', key: ['status'] };
    expect(copyOf(shop.subject())).toMatchObject({ name: 'summary_copy', target: { entity: 'ReportCopy', grain } });
    shop.make((subject) => setTarget(subject, undefined));
    expect(shop.document().target).toEqual({ entity: 'ReportOutput', grain });
    expect(tableOf(shop.subject()).declared).toBeUndefined();
    expect(shop.problems()).toEqual([]);
  });
});
