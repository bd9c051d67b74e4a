import { expect, test } from './fixtures';
import { expectAccessible } from './support/axe';
import { builder, cellsOf } from './support/builder';
import { unzipTo } from './support/files';
import { createEntity, newMappingFrom, relate, uploadData } from './support/model';
import { poll } from './support/poll';
import { chooseInProjectMenu, exported, output } from './support/projects';
import { cdme } from './support/studio-server';

const ORDERS = `order_id,customer_id,order_date,status,total_amount
O1,C1,2024-12-15,SHIPPED,100.00
O2,C1,2024-12-15,PENDING,20.50
O3,C1,2024-12-15,CANCELLED,999.00
O4,C2,2024-12-15,SHIPPED,7.25
O5,C1,2024-12-16,SHIPPED,40.00
`;
const CUSTOMERS = 'customer_id,name\nC1,Acme\nC2,Borealis\n';
const LINES = 'line_id,order_id,quantity\nL1,O1,1\nL2,O1,2\nL3,O1,3\nL4,O2,4\nL5,O3,5\nL6,O4,6\nL7,O5,7\n';

/** Worked out from the files above. Summed over its lines, Acme's first day would be 320.50. */
const SUMMARY = [
  ['C1', '2024-12-15', 'Acme', '2', '120.50', '10'],
  ['C1', '2024-12-16', 'Acme', '1', '40.00', '7'],
  ['C2', '2024-12-15', 'Borealis', '1', '7.25', '6'],
];

test('builds the order summary from an empty project without any YAML, and the command line agrees', async ({
  page,
}, info) => {
  test.slow();
  const ui = builder(page);
  await page.goto('./');
  await chooseInProjectMenu(page, /^New project/);
  await page.getByRole('dialog').getByRole('textbox').fill('Shop');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Project: Shop' })).toBeVisible();

  await test.step('the model and its data', async () => {
    await createEntity(page, 'Order', [
      'order_id',
      'customer_id',
      'order_date: Date',
      'status',
      'total_amount: Decimal(18,2)',
    ]);
    await createEntity(page, 'Customer', ['customer_id', 'name']);
    await createEntity(page, 'Line', ['line_id', 'order_id', 'quantity: Integer']);
    await relate(page, 'Order.customer_id', 'Customer.customer_id');
    await relate(page, 'Line.order_id', 'Order.order_id', { reverse: 'lines' });
    await uploadData(page, 'Order', 'orders.csv', ORDERS);
    await uploadData(page, 'Customer', 'customers.csv', CUSTOMERS);
    await uploadData(page, 'Line', 'lines.csv', LINES);
  });

  await test.step('a filter, a traversal and the aggregates', async () => {
    await newMappingFrom(page, 'Order');
    await poll(() => cellsOf(output(page))).toEqual([['5']]);
    await ui.show('Steps');
    await ui.addAfter('read', 'Filter');
    await ui.choose('Field to compare', 'status');
    await ui.choose('Comparison', 'is not');
    await ui.commit('Compared with', 'CANCELLED');
    await expect(ui.card('filter_status')).toContainText('1 filtered');
    await ui.addAfter('filter_status', 'customer');
    await ui.hasSteps('filter_status', 'to_customer');

    await ui.show('Columns');
    await ui.drag(ui.field('customer_id'), ui.zone('Key'));
    await ui.field('order_date').click();
    await ui.field('customer.name').click();
    await page.getByRole('button', { name: 'Remove records' }).click();
    await ui.drag(ui.field('order_id'), ui.zone('Measures'));
    await ui.drag(ui.field('total_amount'), ui.zone('Measures'));
    await ui.hasColumns('customer_id', 'order_date', 'customer_name', 'order_count', 'total_amount');
    await expect(page.getByRole('img', { name: /^Lines from/ }).locator('path')).toHaveCount(5);
    await poll(() => cellsOf(output(page))).toEqual(SUMMARY.map((row) => row.slice(0, -1)));
  });

  await test.step('a fan-out, and its fix', async () => {
    await ui.field('lines').click();
    await ui.field('lines.quantity').click();
    await expect(page.getByRole('group', { name: 'First problem' })).toContainText('counted twice');
    await ui.show('Steps');
    await expect(page.getByRole('img', { name: 'lines repeats order_id, total_amount' })).toBeVisible();
    await expect(ui.tool('Fold')).toBeVisible();
    await expectAccessible(page);
    await page
      .getByRole('group', { name: 'First problem' })
      .getByRole('button', { name: 'Count each Order once' })
      .click();
    await expect(page.getByRole('img', { name: /repeats/ })).toBeHidden();
    await poll(() => cellsOf(output(page))).toEqual(SUMMARY);
  });

  await test.step('a trace', async () => {
    await output(page).getByRole('gridcell', { name: '120.50' }).click();
    const trace = page.getByRole('region', { name: 'Trace' });
    await expect(trace).toContainText('It matches');
    for (const order of ['O1', 'O2']) await expect(trace).toContainText(order);
    await expect(trace).not.toContainText('O3');
    await expect(ui.card('read')).toContainText('2 of 5');
    await expect(ui.card('to_lines')).toContainText('4 of 6');
    await expect(ui.card('output')).toContainText('1 of 3');
  });

  await test.step('the export runs to the same rows', async () => {
    unzipTo(info.outputPath('project'), await exported(page, /^YAML and data/));
    const run = info.outputPath('run');
    expect(cdme('run', 'order_summary', '--project', info.outputPath('project'), '--out', run).status).toBe('SUCCESS');
    expect(cdme('show', run, 'output').map((row: object) => Object.values(row).map(String))).toEqual(SUMMARY);
  });
});
