import { describe, expect, it } from 'vitest';
import { WINDOW_FUNCTIONS } from '@/lib/project/schema/mapping';
import { STEP_TYPES } from '../kinds';
import { bench } from '../testing/bench';
import { addColumn } from './columns';
import { addClause } from './conditions';
import { addFoldedField, addStepField, addToWindow, addValidation, setWindowFunction } from './fields';
import { setPath, setTemporal } from './paths';
import { addStep, duplicateStep, moveStep, newStep, nextHops, removeStep } from './steps';

describe('adding a step', () => {
  it.each(STEP_TYPES)('gives a %s that compiles, as does its copy', (type) => {
    const shop = bench();
    const { step } = shop.make((subject) => addStep(subject, type, 0));
    expect(shop.steps()).toMatchObject([{ name: step, type }]);
    shop.make((subject) => duplicateStep(subject, 0));
    expect(shop.steps()).toMatchObject([{ name: step }, { name: `${step}_2`, type }]);
    expect(shop.problems()).toEqual([]);
  });

  it('offers the hops that start in scope and have not been made', () => {
    const shop = bench();
    shop.make((subject) => addStep(subject, 'TRAVERSE', 0, ['customer']));
    const offered = (index: number) => nextHops(shop.subject(), 'TRAVERSE', index).map(({ path }) => path.join('.'));
    expect(offered(0)).toEqual(['customer', 'lines', 'rate']);
    expect(offered(1)).toEqual(['lines', 'rate', 'customer.region']);
  });

  it("gives a last AGGREGATE the output's grouping, so that its groups can be ranked", () => {
    const projections = [
      { name: 'the buyer', source: 'customer_id' },
      { name: 'orders', aggregation: 'COUNT', where: 'total > 0' },
    ];
    const shop = bench({ target: { entity: 'Summary', grain: { key: ['the buyer'] } }, projections });
    shop.make((subject) => addStep(subject, 'AGGREGATE', 0));
    shop.make((subject) => addStep(subject, 'WINDOW', 1));
    shop.onTable((table) => addColumn(table, ['position']));
    expect(shop.steps()[0]).toMatchObject({ grain: { key: ['the buyer'] }, fields: projections });
    expect(shop.document().projections).toEqual([
      { name: 'the buyer', source: '"the buyer"' },
      { name: 'orders', source: 'orders' },
      { name: 'position', source: 'position' },
    ]);
    expect(shop.problems()).toEqual([]);
  });

  it('says why there is nothing to follow after an AGGREGATE', () => {
    const shop = bench();
    shop.make((subject) => addStep(subject, 'AGGREGATE', 0));
    expect(newStep(shop.subject(), 'TRAVERSE', 1)).toBe('No relationship is left to follow');
    expect(() => addStep(shop.subject(), 'FOLD', 1)).toThrow('No 1:N relationship starts here.');
  });
});

it('moves steps within the chain, and leaves no empty list behind', () => {
  const shop = bench();
  for (const type of ['DERIVE', 'VALIDATE', 'FILTER'] as const) shop.make((subject) => addStep(subject, type, 0));
  shop.make((subject) => moveStep(subject, 0, 2));
  expect(shop.steps().map(({ name }) => name)).toEqual(['validate', 'derive', 'filter']);
  expect(moveStep(shop.subject(), 2, 3).changes).toEqual([]);
  expect([1, 1, 0].map((index) => shop.make((subject) => removeStep(subject, index)).step)).toEqual([
    'validate',
    'validate',
    'read',
  ]);
  expect(shop.document()).not.toHaveProperty('morphisms');
});

describe('choosing a path', () => {
  it('carries a given name, the cardinality and the choice of time along', () => {
    const shop = bench({
      morphisms: [{ name: 'to_lines', type: 'TRAVERSE', path: 'Order.lines', cardinality: '1:N' }],
    });
    shop.make((subject) => setPath(subject, 0, ['rate']));
    expect(shop.steps()).toEqual([
      { name: 'to_rate', type: 'TRAVERSE', path: 'rate', cardinality: 'N:1', temporal: 'LATEST' },
    ]);
    shop.make((subject) => setPath(subject, 0, ['customer', 'region']));
    expect(shop.steps()).toEqual([
      { name: 'to_region', type: 'TRAVERSE', path: 'customer.region', cardinality: 'N:1' },
    ]);
    expect(shop.problems()).toEqual([]);
  });

  it("keeps a user's name, and drops what belonged to another choice of time", () => {
    const shop = bench({
      morphisms: [{ name: 'fx', type: 'TRAVERSE', path: 'rate', temporal: 'AS_OF', at: 'order_date' }],
    });
    shop.make((subject) => setTemporal(subject, 0, 'LATEST'));
    expect(shop.problems()).toEqual([]);
    shop.make((subject) => setPath(subject, 0, ['customer']));
    expect(shop.steps()).toEqual([{ name: 'fx', type: 'TRAVERSE', path: 'customer' }]);
  });
});

describe('a comparison from lists', () => {
  it('replaces TRUE, names the step, and brings its field into scope', () => {
    const shop = bench();
    shop.make((subject) => addStep(subject, 'FILTER', 0));
    shop.make((subject) => addClause(subject, 0, { path: ['customer', 'name'], operator: '!=', value: "O'Hare Air" }));
    expect(shop.steps()).toEqual([
      { name: 'to_customer', type: 'TRAVERSE', path: 'customer' },
      { name: 'filter_name', type: 'FILTER', predicate: "customer.name != 'O''Hare Air'" },
    ]);
    expect(shop.problems()).toEqual([]);
  });

  it('brackets an OR, quotes an odd name, and refuses a value of the wrong type', () => {
    const shop = bench({ morphisms: [{ name: 'rule', type: 'VALIDATE', expression: 'paid OR total = 0' }] });
    shop.make((subject) => addClause(subject, 0, { path: ['Gift Note'], operator: 'IS NULL', value: '' }));
    expect(shop.steps()).toMatchObject([{ name: 'rule', expression: '(paid OR total = 0) AND "Gift Note" IS NULL' }]);
    expect(() => addClause(shop.subject(), 0, { path: ['total'], operator: '>', value: '1 OR TRUE' })).toThrow(
      'is no Decimal',
    );
  });
});

describe("a step's fields", () => {
  it('can go between any window function and each kind of other, and still compile', () => {
    const shop = bench();
    shop.make((subject) => addStep(subject, 'WINDOW', 0));
    shop.make((subject) => addToWindow(subject, 0, 'partition_by', ['customer', 'name']));
    for (const name of WINDOW_FUNCTIONS.flatMap((from) =>
      (['RANK', 'LAG', 'COUNT'] as const).flatMap((to) => [from, to]),
    )) {
      shop.make((subject) => setWindowFunction(subject, 1, 0, name));
      expect(shop.steps()[1]).toMatchObject({
        partition_by: ['customer.name'],
        fields: [{ name: name.toLowerCase(), function: name }],
      });
      expect(shop.problems()).toEqual([]);
    }
  });

  it("start a fold of its children's rates as an average, like a column", () => {
    const shop = bench(
      {
        source: { entity: 'Bank' },
        morphisms: [{ name: 'f', type: 'FOLD', path: 'loans', fields: [{ name: 'n', aggregation: 'COUNT' }] }],
      },
      `---
entity: { name: Bank, grain: { key: [id] }, attributes: [{ name: id, type: String }], relationships: [{ name: loans, target: Loan, cardinality: "1:N", join_key: id }] }
---
entity: { name: Loan, attributes: [{ name: id, type: String }, { name: rate, type: Double }] }`,
    );
    shop.make((subject) => addFoldedField(subject, 0, ['loans', 'rate']));
    expect(shop.steps()[0].fields[1]).toEqual({ name: 'avg_rate', source: 'loans.rate', aggregation: 'AVG' });
  });

  it('get names that are free', () => {
    const shop = bench();
    for (const type of ['DERIVE', 'WINDOW', 'FOLD'] as const) {
      shop.make((subject) => addStep(subject, type, 0));
      shop.make((subject) => addStepField(subject, 0));
    }
    shop.make((subject) => addFoldedField(subject, 0, ['lines', 'quantity']));
    shop.make(addValidation);
    expect(shop.steps()[0]).toMatchObject({
      fields: [{ name: 'lines_count' }, { name: 'count_2' }, { name: 'quantity', aggregation: 'SUM' }],
    });
    expect(shop.document().validations).toHaveLength(1);
    expect(shop.problems()).toEqual([]);
  });
});
