import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { parse } from 'yaml';
import { expect, test } from './fixtures';
import { expectAccessible } from './support/axe';
import { builder, cellsOf } from './support/builder';
import { yamlEditor } from './support/editor';
import { writeFiles } from './support/files';
import { poll } from './support/poll';
import { exported, output } from './support/projects';

const MAPPING = `mapping:
  name: sales
  source:
    entity: Order
  target:
    entity: Sales
    grain:
      key: []

  morphisms:
    # Only what was paid for.
    - name: paid
      type: FILTER
      predicate: total > 0

    - name: buyer
      type: TRAVERSE
      path: customer

  projections:
    - name: records
      aggregation: COUNT
`;

const entity = (
  name: string,
  key: string,
  attributes: Record<string, string>,
  relationships: object[] = [],
  binding = {},
) => [
  {
    entity: {
      name,
      grain: { level: 'ATOMIC', key: [key] },
      attributes: Object.entries(attributes).map(([name, type]) => ({ name, type })),
      relationships,
    },
  },
  { binding: { entity: name, physical: { type: 'CSV', location: `data/${name}.csv` }, ...binding } },
];
const byDay = { boundaries: { epoch: { type: 'PARTITION_FILTER', field: 'day' } } };
const to = (name: string, target: string, cardinality: string, join_key: string) => ({
  name,
  target,
  cardinality,
  join_key,
});

const MODEL = [
  { cdme: { version: '1.0', execution: { error_threshold: 1 } } },
  ...entity(
    'Order',
    'order_id',
    { order_id: 'String', customer_id: 'String', day: 'Date', tags: 'String', total: 'Integer' },
    [to('customer', 'Customer', 'N:1', 'customer_id'), to('lines', 'Line', '1:N', 'order_id')],
    byDay,
  ),
  ...entity('Customer', 'customer_id', { customer_id: 'String', name: 'String', currency: 'String' }, [
    to('rate', 'Rate', 'N:1', 'currency'),
  ]),
  ...entity('Line', 'line_id', { line_id: 'String', order_id: 'String', quantity: 'Integer' }),
  ...entity('Rate', 'currency', { currency: 'String', day: 'Date', factor: 'Integer' }, [], {
    ...byDay,
    generation_grain: 'SNAPSHOT',
  }),
  entity('Report', 'customer_id', {
    customer_id: 'String',
    customer_name: 'String',
    max_total: 'Integer',
    spent: 'Integer',
  })[0],
  {
    aggregator: {
      name: 'PLUS',
      inputs: ['value', 'other'],
      state: ['value', 'other'].map((source) => ({ name: source, source, aggregation: 'SUM' })),
      finish: 'value + other',
    },
  },
];

const PROJECT = {
  'cdme_config.yaml': MODEL.map((document) => JSON.stringify(document)).join('\n---\n'),
  'mappings/sales.yaml': MAPPING,
  'data/Order.csv':
    'order_id,customer_id,day,tags,total\nO1,C1,2024-01-01,a|b,10\nO2,C1,2024-02-01,a,20\nO3,C2,2024-02-01,b,40\nO4,C2,2024-02-01,a,0\nO5,C9,2024-02-01,a,80\n',
  'data/Customer.csv': 'customer_id,name,currency\nC1,Acme,EUR\nC2,Borealis,EUR\n',
  'data/Line.csv': 'line_id,order_id,quantity\nL1,O1,1\nL2,O1,2\nL3,O2,4\nL4,O3,8\n',
  'data/Rate.csv': 'currency,day,factor\nEUR,2024-01-01,2\nEUR,2024-02-01,3\n',
};

test.beforeEach(async ({ page, serve }, info) => {
  await page.goto((await serve(writeFiles(info.outputPath('shop'), PROJECT))).url);
  await shows(page, [['3']]);
});

const mappingText = async (page: Page) =>
  strFromU8(unzipSync(readFileSync(await exported(page, /^YAML only/)))['mappings/sales.yaml']!);
const written = async (page: Page) => parse(await mappingText(page), { schema: 'failsafe' }).mapping;
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const menuItem = (page: Page, name: string) => page.getByRole('menuitem', { name: new RegExp(`^${name}`) }).click();
const shows = (page: Page, rows: string[][]) => poll(() => cellsOf(output(page))).toEqual(rows);

test('the chain shows its counts and rows, and is rearranged, undone and kept through broken text', async ({
  page,
}) => {
  const ui = builder(page);

  await test.step('counts, side branches and rows', async () => {
    for (const [step, rows] of Object.entries({ read: 5, paid: 4, buyer: 3 }))
      await expect(ui.card(step)).toContainText(`${rows} rowsATOMIC`);
    await button(page, '1 filtered at paid').click();
    await expect(page.getByRole('gridcell', { name: 'O4' }).first()).toBeVisible();
    await button(page, '1 error at buyer').click();
    await expect(page.getByRole('gridcell', { name: 'O5' }).first()).toBeVisible();
    await ui.step('paid').hover();
    await expect(page.getByRole('tooltip')).toHaveText('paidtotal > 0ATOMIC, per Order');
    await ui.step('paid').click();
    const rows = page.getByRole('grid', { name: 'Rows after paid' });
    await poll(async () => (await cellsOf(rows)).map(([id]) => id)).toEqual(['O1', 'O2', 'O3', 'O5']);
  });

  await test.step('reordering, by dragging and by keyboard', async () => {
    await ui.drag(ui.step('paid'), ui.gapAfter('buyer'));
    await ui.hasSteps('buyer', 'paid');
    await expect(ui.card('buyer')).toContainText('4 rows');
    await ui.drag(ui.tool('Derive'), ui.gapAfter('read'));
    await expect(ui.input('Value')).toBeFocused();
    await ui.step('derive').press('Shift+ArrowRight');
    await page.keyboard.press('Shift+ArrowRight');
    await ui.hasSteps('buyer', 'paid', 'derive');
    await expect(ui.step('derive')).toBeFocused();
  });

  await test.step('duplicate, rename and delete', async () => {
    await page.keyboard.press('ControlOrMeta+d');
    await expect(ui.step('derive_2')).toBeFocused();
    await page.keyboard.press('F2');
    await expect(ui.input('Step name')).toBeFocused();
    await ui.commit('Step name', 'label');
    await ui.hasSteps('buyer', 'paid', 'derive', 'label');
    await ui.write('Value', 'customer.name');
    await ui.step('derive').press('Delete');
    await ui.hasSteps('buyer', 'paid', 'label');
    await ui.step('buyer').press('Delete');
    await expect(page.getByRole('dialog')).toContainText('customer is not in scope');
    await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
    await button(page, '1 problem in label').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Add a TRAVERSE to customer' }).click();
    await ui.hasSteps('paid', 'to_customer', 'label');
  });

  await test.step('each of those ten gestures is one undo step', async () => {
    for (let count = 0; count < 9; count += 1) await page.getByRole('button', { name: /^Undo/ }).click();
    await ui.hasSteps('buyer', 'paid');
    await page.getByRole('button', { name: /^Undo/ }).click();
    expect(await mappingText(page)).toBe(MAPPING);
  });

  await test.step('broken text leaves the last picture, marked', async () => {
    const yaml = yamlEditor(page);
    await yaml.open('mappings/sales.yaml');
    await yaml.after('predicate: ');
    await page.keyboard.insertText('"');
    await expect(page.getByText('Stale: the YAML is broken')).toBeVisible();
    await expect(ui.card('paid')).toContainText('total > 04 rows');
    await page.keyboard.press('ControlOrMeta+z');
    await expect(page.getByText(/^Stale/)).toHaveCount(0);
  });

  await test.step('a mapping is duplicated, renamed and deleted', async () => {
    const inProject = (name: string) =>
      page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name, exact: true });
    await button(page, 'Actions for this mapping').click();
    await menuItem(page, 'Duplicate');
    await expect(ui.card('output')).toContainText('SalesCopy');
    await button(page, 'Actions for this mapping').click();
    await menuItem(page, 'Rename');
    await ui.commit('Mapping name', 'again');
    await expect(inProject('again')).toHaveAttribute('aria-current', 'true');
    await button(page, 'Actions for this mapping').click();
    await menuItem(page, 'Delete');
    await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
    await expect(inProject('again')).toBeHidden();
    await expect(inProject('sales')).toHaveAttribute('aria-current', 'true');
  });
});

test('every type of step is written by its form', async ({ page }) => {
  const ui = builder(page);

  await ui.step('buyer').click();
  await button(page, 'Follow customer.rate').click();
  await ui.choose('Which records', 'The newest as of a moment');
  await ui.write('As of', 'day');
  await ui.choose('With no match', 'Filter the row out');
  await ui.choose('On a cluster', 'Broadcast');
  await expect(ui.card('buyer')).toContainText('1 filtered');

  await ui.tool('Fold').click();
  await expect(ui.input('Step name')).toHaveValue('fold_lines');
  await ui.choose('Aggregate a field of the children', 'lines.quantity');
  await expect(ui.input('Name')).toHaveValue('quantity');
  await ui.write('Only the rows where', 'lines.quantity > 1');

  await ui.tool('Derive').click();
  await expect(ui.input('Step name')).toHaveValue('derive');
  await expect(ui.input('Value')).toBeFocused();
  await page.keyboard.type('quantity * customer.rate.fa');
  await page.getByRole('option', { name: /factor/ }).click();
  await ui.commit('Name', 'points');
  await expect(ui.card('derive')).toContainText('points = quantity');

  await ui.tool('Validate').click();
  await expect(ui.input('Every row must meet')).toBeFocused();
  await ui.choose('Field to compare', 'points');
  await ui.choose('Comparison', '<');
  await ui.commit('Compared with', '20');
  await ui.choose('If a row fails', 'Keep it, and count a warning');
  await expect(ui.card('validate_points')).toContainText('1 warning');

  await ui.tool('Window').click();
  await expect(ui.input('In order of 1')).toBeFocused();
  await ui.choose('Add to the partition', 'customer_id');
  await ui.choose('Function', 'SUM');
  await expect(ui.input('Name')).toHaveValue('sum');
  await ui.write('Value', 'points');
  await ui.choose('From', '1 before');
  await expectAccessible(page);

  await ui.tool('Explode').click();
  await expect(ui.input('One row for each element of')).toBeFocused();
  await ui.write('One row for each element of', "SPLIT(tags, '|')");
  await ui.commit('Element', 'tag');
  await expect(ui.card('explode')).toContainText('as tag4 rows');

  await ui.tool('Aggregate').click();
  await expect(page.getByRole('group', { name: 'Columns of aggregate' })).toBeVisible();
  await ui.field('tag').click();
  await ui.field('sum').press('m');
  await button(page, 'Aggregation of sum: SUM').click();
  await menuItem(page, 'MAX');
  await ui.show('Steps');
  await ui.step('output').click();
  await ui.show('Columns');
  await ui.field('tag').click();
  await ui.field('sum').click();
  // Points are 2 × 2, 4 × 3 and 8 × 3. Acme's add up to 4 and then 16.
  await shows(page, [
    ['2', 'a', '16'],
    ['2', 'b', '24'],
  ]);

  expect((await written(page)).morphisms.slice(1)).toEqual([
    {
      name: 'buyer',
      type: 'TRAVERSE',
      path: 'customer.rate',
      on_missing: 'FILTER',
      temporal: 'AS_OF',
      at: 'day',
      strategy: { type: 'BROADCAST' },
    },
    {
      name: 'fold_lines',
      type: 'FOLD',
      path: 'lines',
      fields: [
        { name: 'lines_count', aggregation: 'COUNT' },
        { name: 'quantity', source: 'lines.quantity', aggregation: 'SUM', where: 'lines.quantity > 1' },
      ],
    },
    { name: 'derive', type: 'DERIVE', fields: [{ name: 'points', source: 'quantity * customer.rate.factor' }] },
    { name: 'validate_points', type: 'VALIDATE', expression: 'points < 20', severity: 'WARNING' },
    {
      name: 'window',
      type: 'WINDOW',
      partition_by: ['customer_id'],
      order_by: ['day'],
      frame: { start: '-1' },
      fields: [{ name: 'sum', function: 'SUM', source: 'points' }],
    },
    { name: 'explode', type: 'EXPLODE', path: "SPLIT(tags, '|')", as: 'tag' },
    {
      name: 'aggregate',
      type: 'AGGREGATE',
      grain: { key: ['tag'] },
      fields: [
        { name: 'tag', source: 'tag' },
        { name: 'records', aggregation: 'COUNT' },
        { name: 'sum', source: 'sum', aggregation: 'MAX' },
      ],
    },
  ]);
});

test('the source, the target, the columns and the settings have their forms', async ({ page }) => {
  const ui = builder(page);

  await ui.step('output').click();
  await ui.choose('Must match', 'Report');
  await button(page, 'Fill by name').click();
  await ui.hasColumns('customer_id', 'customer_name', 'max_total');
  await expectAccessible(page);
  await ui.drag(ui.field('total'), page.getByRole('listitem', { name: 'Unfilled spent' }));
  await shows(page, [
    ['C1', 'Acme', '20', '30'],
    ['C2', 'Borealis', '40', '40'],
  ]);

  await ui.column('spent').click();
  await ui.choose('Aggregation', 'PLUS');
  await ui.write('other', 'total * 10');
  await ui.column('spent').press('Shift+ArrowUp');
  await shows(page, [
    ['C1', 'Acme', '330', '20'],
    ['C2', 'Borealis', '440', '40'],
  ]);

  await button(page, 'Add to measures').click();
  await menuItem(page, 'A formula');
  await expect(ui.input('Value')).toBeFocused();
  await page.keyboard.type('MIN(total)');
  await ui.form.getByRole('button', { name: 'Aggregate total with MIN' }).click();
  await expect(button(page, 'Aggregation of value: MIN')).toBeVisible();
  await button(page, 'Delete value').click();

  await button(page, 'Add a rule').click();
  await ui.write('Every output row must meet', 'spent < 400');
  await ui.choose('On a cluster', 'Salted');
  await ui.commit('Buckets', '8');
  await shows(page, [['C1', 'Acme', '330', '20']]);

  await ui.show('Steps');
  await ui.step('read').click();
  await ui.form.getByRole('combobox', { name: 'Epoch' }).click();
  await page.getByPlaceholder('Search, or type your own').fill('2024-01');
  await page.getByRole('option', { name: /^Use/ }).click();
  await expect(ui.card('read')).toContainText('2024-011 row');

  await ui.form.getByRole('button', { name: 'sales' }).click();
  await ui.commit('Error limit', '7');
  await ui.choose('Lineage', 'FULL');
  expect(await written(page)).toMatchObject({
    source: { entity: 'Order', epoch: '2024-01' },
    target: { entity: 'Report' },
    validations: [{ name: 'rule', expression: 'spent < 400' }],
    strategy: { type: 'SALTED', buckets: '8' },
    execution: { error_limit: '7', lineage_mode: 'FULL' },
  });
});
