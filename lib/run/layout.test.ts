import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useEngines } from '../engine/testing/engines';
import { folderOf, verifyFolder } from '../evidence/testing/folders';
import { createLoader } from '../sources/loader';
import { chooseLayout } from './layout';
import { entity, mapping } from './testing/fixture';
import { diceOf } from './testing/generate/dice';
import { PATIENCE, sweep } from './testing/generate/sweep';
import { expectOutcome, expectTraces } from './testing/properties/agreement';
import { withRun } from './testing/properties/backend';
import { outcomeOf } from './testing/properties/suite';

const engines = useEngines();

const to = (name, target) => ({ name, target, cardinality: 'N:1', join_key: `${name}_id` });
const MODEL = [
  entity(
    'Sale',
    { id: 'Integer', shop_id: 'Integer', item_id: 'String', n: 'Integer' },
    { relationships: [to('shop', 'Shop'), to('item', 'Item')] },
  ),
  entity('Shop', { id: 'Integer', town_id: 'Integer', n: 'Integer' }, { relationships: [to('town', 'Town')] }),
  entity('Town', { id: 'Integer', n: 'Integer' }),
  entity('Item', { id: 'String', n: 'Integer' }),
].join('');

/** The other generator's references seldom all find their target. Here they mostly do, and filters keep few rows. */
function starCase(seed) {
  const dice = diceOf(seed);
  const number = () => dice.pick(['', 0, 1, 2, 3, 4, 5]);
  const ref = () => (dice.chance(0.005) ? dice.pick(['', 9]) : dice.int(1, 4));
  const file = (header, count, cells) =>
    [header, ...Array.from({ length: count }, (_, index) => [index + 1, ...cells()].join()), ''].join('\n');
  const data = {
    'Sale.csv': file('id,shop_id,item_id,n', 24, () => [ref(), ref(), dice.chance(0.03) ? 'x' : number()]),
    'Shop.csv': file('id,town_id,n', 5, () => [ref(), number()]),
    'Town.csv': file('id,n', 5, () => [number()]),
    'Item.csv': file('id,n', 5, () => [number()]),
  };
  const fields = ['n'];
  const condition = (field) =>
    dice.pick([
      `${field} > 2`,
      `${field} < 3`,
      `${field} IS NULL`,
      `6 / ${field} > 2`,
      `${field} > ${dice.pick(fields)}`,
    ]);
  const sifting = (field) =>
    dice.times(0, 2, () =>
      dice.chance(0.8)
        ? { type: 'FILTER', predicate: condition(field) }
        : { type: 'VALIDATE', expression: `${field} <> 5`, severity: dice.pick(['ERROR', 'WARNING']) },
    );
  const steps = dice.chance(0.5) ? sifting('n') : [];
  for (const path of dice.pick([
    ['shop', 'item'],
    ['item', 'shop.town'],
    ['shop.town', 'item'],
    ['shop', 'shop.town'],
  ])) {
    fields.push(`${path}.n`);
    steps.push({ type: 'TRAVERSE', path, on_missing: dice.pick(['ERROR', 'FILTER', 'KEEP']) }, ...sifting(`${path}.n`));
  }
  const columns = dice.pick([
    [
      ['key', 'id'],
      ['value', fields.at(-1)],
    ],
    [
      ['key', fields.at(-1)],
      ['value', 'n', 'SUM'],
    ],
    [
      ['key', 'shop.id'],
      ['size', 'shop.n'],
      ['value', 'n', 'SUM'],
    ],
  ]);
  return { yaml: MODEL + mapping('Sale', ['key'], steps, columns, { name: 'main' }), data };
}

test.each([
  ['duckdb', 20],
  ['wasm', 6],
])(
  "on %s, a run with sure lookups, a sieve or a siding gives the interpreter's outcome, and a folder that verifies",
  { timeout: PATIENCE },
  async (name, runs) => {
    const engine = engines[name];
    const backend = { engine, loaderFor: (store) => createLoader(engine, store) };
    let sidings = 0;
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), async (seed) => {
      const given = starCase(seed);
      const outcome = outcomeOf(given);
      await withRun(backend, given, async (run) => {
        await expectOutcome(run, outcome);
        await expectTraces(run, outcome, Math.abs(seed), 1);
        if (!(await chooseLayout(run, { partsFrom: 0 })).siding) return;
        sidings += 1;
        expect(await verifyFolder(engine, await folderOf(run))).toMatchObject({ balanced: true });
      });
    });
    await fc.assert(property, sweep(runs));
    expect(sidings).toBeGreaterThan(0);
  },
);
