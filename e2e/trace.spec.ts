import { expect, test } from './fixtures';
import { yamlEditor } from './support/editor';
import { chooseInProjectMenu } from './support/projects';
import { cellOf, digits, exampleCsv, grid, money, rowsIn, showTab, sumOf, tracePanel } from './support/results';

test.use({ viewport: { width: 1920, height: 1080 } });

/** The airline example's earning segments of one day, each in dollars, worked out from the files alone. */
function earnedOn(day: string) {
  const currencies = new Map(exampleCsv('airline', 'bookings.csv').map((each) => [each.booking_ref, each.currency]));
  const rates = exampleCsv('airline', 'exchange_rates.csv').filter(({ rate_date }) => rate_date <= day);
  return exampleCsv('airline', 'flight_segments.csv')
    .filter((each) => each.flight_date === day && each.status === 'FLOWN' && Number(each.fare) > 0)
    .filter((each) => each.origin !== each.destination && currencies.has(each.booking_ref))
    .map(({ segment_id: key, booking_ref, fare }) => {
      const rate = rates.findLast(({ currency }) => currency === currencies.get(booking_ref));
      return { key, contribution: money((digits(fare) * digits(rate.usd_per_unit) + 500_000n) / 1_000_000n) };
    });
}

test('a record shows its fate, from a search, an error or a band of the ledger', async ({ page }) => {
  const trace = tracePanel(page);
  const orders = exampleCsv('orders', 'orders.csv').filter(({ order_date }) => order_date === '2024-12-15');
  const cancelled = orders.filter(({ status }) => status === 'CANCELLED');
  async function search(key: string) {
    await trace.getByRole('combobox').fill(key);
    await page.keyboard.press('Enter');
    await expect(trace.getByRole('heading', { name: key, exact: true })).toBeVisible();
  }
  await page.goto('./');
  await grid(page, 'Output').waitFor();
  await showTab(page, 'Trace');

  await test.step('a filtered record has its rule, with its values in it', async () => {
    await search(cancelled[0].order_id);
    await expect(trace).toContainText(`data/orders.csv, record ${Number(cancelled[0].record).toLocaleString('en')}`);
    await expect(trace).toContainText('Filtered at filter_active');
    await expect(trace).toContainText("'CANCELLED' != 'CANCELLED'");
  });

  await test.step('a counted record leads to its output row, and that back to it', async () => {
    const order = orders.find(({ status, customer_id }) => status === 'SHIPPED' && customer_id === 'C003');
    await search(order.order_id);
    await (await cellOf(grid(trace, 'output rows reached'), 'C003', 'order_count')).click();
    expect((await rowsIn(grid(trace, 'Order source rows'))).map(({ key }) => key)).toContain(order.order_id);
    await search('O-10001');
    await expect(trace).toContainText('It is not in the epoch 2024-12-15.');
  });

  await test.step('a cause of errors leads to its raw record and its rule', async () => {
    await showTab(page, 'Errors');
    await page
      .getByRole('list', { name: 'Causes' })
      .getByRole('button', { name: /^CAST_FAILED/ })
      .click();
    await expect(grid(page, 'Errors')).toHaveAttribute('aria-rowcount', '2');
    await grid(page, 'Errors').getByRole('gridcell').first().click();
    await expect(trace.getByRole('group', { name: 'The record' })).toContainText('total_amountTBC');
    await page.getByRole('button', { name: 'Show the rule: CAST_FAILED' }).click();
    await expect(yamlEditor(page).file).toContainText('ldm/order.yaml');
  });

  await test.step('every band opens as many records as it says', async () => {
    await showTab(page, 'Ledger');
    const bands = page.getByRole('group', { name: 'Where the records went' }).getByRole('button');
    await expect(bands).toHaveCount(10);
    for (const band of await bands.all()) {
      const records = parseInt(await band.getAttribute('aria-label'));
      await band.press('Enter');
      await expect(grid(page, 'Records')).toHaveAttribute('aria-rowcount', String(records + 1));
      await page.getByRole('button', { name: 'Ledger', exact: true }).click();
    }
  });

  await test.step('customers that no order led to are listed', async () => {
    await page.getByRole('button', { name: /Customer records? that no row led to/ }).click();
    const idle = exampleCsv('orders', 'customers.csv').filter(
      ({ customer_id }) => !orders.some((order) => order.customer_id === customer_id),
    );
    expect((await rowsIn(grid(page, 'Records'))).map(({ key }) => key)).toEqual(idle.map((each) => each.customer_id));
    expect(idle).not.toEqual([]);
  });
});

test('a monthly figure walks back to its days, and a day to its records', async ({ page }) => {
  const trace = tracePanel(page);
  await page.goto('./');
  await chooseInProjectMenu(page, /Airline revenue/);
  const cell = await cellOf(grid(page, 'Output'), '2024-11-01', 'revenue');
  const figure = await cell.textContent();
  await cell.click();
  await expect(trace).toContainText(`${figure}. It matches.`);

  const days = await rowsIn(grid(trace, 'DailyRevenue source rows'));
  expect(days.map(({ key }) => key)).toEqual(
    Array.from({ length: 30 }, (_, at) => `2024-11-${String(at + 1).padStart(2, '0')}`),
  );
  expect(sumOf(days.map((day) => day.contribution))).toBe(figure);

  // A Sunday, which takes Friday's rates.
  const segments = earnedOn('2024-11-03');
  await (await cellOf(grid(trace, 'DailyRevenue source rows'), '2024-11-03', 'contribution')).click();
  await expect(trace).toContainText(`${sumOf(segments.map((each) => each.contribution))}. It matches.`);
  expect(await rowsIn(grid(trace, 'FlightSegment source rows'))).toMatchObject(segments);

  await grid(trace, 'FlightSegment source rows').getByRole('gridcell').first().click();
  expect(await rowsIn(grid(trace, 'output rows reached'))).toContainEqual(
    expect.objectContaining({ month: '2024-11-01', revenue: figure }),
  );
  const crumbs = trace.getByRole('navigation', { name: 'Breadcrumbs' });
  await expect(crumbs.getByRole('listitem')).toHaveText([
    'revenue of 2024-11-01',
    'revenue of 2024-11-03',
    `FlightSegment ${segments[0].key}`,
  ]);
  await crumbs.getByRole('button').first().click();
  await expect(trace).toContainText(`${figure}. It matches.`);

  await trace.getByRole('button', { name: 'read 30' }).click();
  await expect(grid(trace, 'rows after read')).toHaveAttribute('aria-rowcount', '31');

  await page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name: 'Model' }).click();
  await expect(page.getByTitle(/^fare: .*in the traced cell/)).toBeVisible();
  await expect(page.getByTitle(/^usd_per_unit: .*in the traced cell/)).toBeVisible();
  await expect(page.getByTitle(/^cabin: .*in the traced cell/)).toHaveCount(0);
});
