import { readFile } from 'node:fs/promises';
import { strFromU8, unzipSync } from 'fflate';
import { parse } from 'yaml';
import { largeModel } from '../components/model/testing/large-model';
import { expect, test } from './fixtures';
import { expectAccessible } from './support/axe';
import { dropFiles } from './support/data';
import { yamlEditor } from './support/editor';
import { writeFiles } from './support/files';
import {
  attribute,
  card,
  createEntity,
  dragAttribute,
  fitModel,
  inspect,
  openItem,
  relate,
  relationship,
  uploadData,
} from './support/model';
import { poll } from './support/poll';
import { chooseInProjectMenu, downloaded, exported, output } from './support/projects';

const MAPPING = `mapping:
  name: loans
  source: { entity: Branch }
  target: { entity: Floats, grain: { key: [] } }
  morphisms:
    - { name: each_loan, type: TRAVERSE, path: loans }
  projections:
    - { name: float, source: cash, aggregation: SUM }
`;
const ENTITIES = `entity:
  name: Branch
  grain: { key: [id] }
  attributes:
    - { name: id, type: String }
    - { name: cash, type: Intger }
  relationships:
    - { name: loans, target: Loan, cardinality: "1:N", join_key: id, target_key: branch_id }
---
entity:
  name: Loan
  attributes: [{ name: branch_id, type: String }]
`;

async function exportedFiles(page) {
  const entries = Object.entries(unzipSync(await readFile(await exported(page, /^YAML only/))));
  return Object.fromEntries(entries.map(([path, bytes]) => [path, parse(strFromU8(bytes))]));
}

async function choose(page, control, option, within = page) {
  await within.getByRole('combobox', { name: control, exact: true }).click();
  await page.getByRole('option', { name: option }).first().click();
}

async function type(page, control, text) {
  await page.getByRole('textbox', { name: control, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

const place = (page, entity) => card(page, entity).evaluate((node) => node.style.transform);

test('draws a model from nothing, and writes it as YAML', async ({ page }) => {
  await page.goto('./');
  await chooseInProjectMenu(page, /^New project/);
  await page.getByRole('dialog').getByRole('textbox').press('Enter');
  await expect(page.getByText('No entities yet')).toBeVisible();
  await createEntity(page, 'Depot', ['depot_id', 'hub_id', 'city']);
  await createEntity(page, 'Parcel', ['parcel_id', 'depot_id', 'weight: Double']);

  await test.step('a drag proposes the cardinality and both names', async () => {
    const dialog = await dragAttribute(page, 'Parcel.depot_id', 'Depot.depot_id');
    await expect(dialog.getByRole('radio', { name: 'Many to one' })).toBeChecked();
    await dialog.getByRole('button', { name: 'Add relationship' }).click();
    await expect(relationship(page, 'Parcel.depot')).toBeVisible();
    await expect(relationship(page, 'Depot.parcels')).toBeVisible();
    await relate(page, 'Depot.hub_id', 'Depot.depot_id', { reverse: 'spokes' });
  });

  await test.step('the keyboard renames, and refuses a name in use', async () => {
    await attribute(page, 'Depot.hub_id').press('ArrowUp');
    await page.keyboard.press('F2');
    await type(page, 'New name of depot_id', 'city');
    await expect(page.getByText('Depot already has city.')).toBeVisible();
    await type(page, 'New name of depot_id', 'code');
    await expect(attribute(page, 'Depot.code')).toBeVisible();
  });

  await test.step('what a menu opens takes the focus, and a dialog hands it back', async () => {
    const menu = page.getByRole('button', { name: 'Actions for Depot' });
    for (const [item, opened, next] of [
      ['Rename', page.getByRole('textbox', { name: 'New name of Depot' }), card(page, 'Depot')],
      ['Add relationship', page.getByRole('combobox', { name: 'Leads to' }), menu],
    ] as const) {
      await menu.click();
      await page.getByRole('menuitem', { name: item }).click();
      await expect(opened).toBeFocused();
      await page.keyboard.press('Escape');
      await expect(next).toBeFocused();
    }
  });

  await test.step('forms set rules, data and settings', async () => {
    await attribute(page, 'Parcel.weight').click();
    await page.getByRole('textbox', { name: 'Refinement' }).fill('value > 0');
    await page.getByRole('switch', { name: 'Required' }).click();
    await uploadData(page, 'Parcel', 'parcels.csv', 'parcel_id;depot_id;weight\nP1;D1;1,5\nP2;D1;2,25\n');
    await choose(page, 'Generation', /^EVENT/);
    await page.getByRole('button', { name: 'Project settings' }).click();
    await type(page, 'Error threshold', '7');
    await expect(page.getByText('Enter a number from 0 to 1.')).toBeVisible();
    await type(page, 'Error threshold', '0.2');
    await page.getByRole('button', { name: 'Project', exact: true }).click();
    await type(page, 'New aggregator', 'SPREAD');
    await choose(page, 'Aggregation', 'AVG', page.getByRole('group', { name: 'State: low' }));
  });

  const files = await exportedFiles(page);
  expect(files['ldm/depot.yaml'].entity).toMatchObject({
    grain: { key: ['code'] },
    relationships: [
      { name: 'parcels', target: 'Parcel', cardinality: '1:N', join_key: 'code', target_key: 'depot_id' },
      { name: 'hub', target: 'Depot', cardinality: 'N:1', join_key: 'hub_id' },
      { name: 'spokes', target: 'Depot', cardinality: '1:N', join_key: 'code', target_key: 'hub_id' },
    ],
  });
  expect(files['ldm/parcel.yaml'].entity.attributes[2]).toEqual({
    name: 'weight',
    type: 'Double',
    nullable: false,
    refinement: 'value > 0',
  });
  expect(files['pdm/parcel.yaml'].binding).toEqual({
    entity: 'Parcel',
    physical: { type: 'CSV', location: 'data/parcels.csv', options: { delimiter: ';', decimal_mark: ',' } },
    generation_grain: 'EVENT',
  });
  expect(files['cdme_config.yaml'].cdme.execution).toEqual({ error_threshold: 0.2 });
  expect(files['types/spread.yaml'].aggregator.state[1].aggregation).toBe('AVG');

  await card(page, 'Parcel').getByRole('button', { name: 'New mapping from Parcel' }).click();
  await expect(output(page).getByRole('gridcell', { name: '2', exact: true })).toBeVisible();
});

test('lights, moves, renames, deletes, exports and mends a model', async ({ page }) => {
  await page.goto('./');
  await output(page)
    .getByRole('gridcell', { name: /^\d+\.\d\d$/ })
    .first()
    .click();
  await openItem(page, 'Order');

  await test.step("a traced cell's attribute is lit", async () => {
    await expect(card(page, 'Order').locator('[data-lit]')).toHaveText([/total_amount/]);
    await page.getByRole('tab', { name: 'Inspector' }).click();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Clear trace', exact: true }).click();
  });

  await test.step('a moved card keeps its place through a rename, and undo takes both back', async () => {
    await openItem(page, 'Customer');
    const start = await place(page, 'Customer');
    const title = card(page, 'Customer').getByText('Customer', { exact: true });
    const { x, y } = await title.boundingBox();
    await title.hover();
    await page.mouse.down();
    await page.mouse.move(x, y - 60, { steps: 4 });
    await page.mouse.up();
    await poll(() => place(page, 'Customer')).not.toBe(start);
    await title.dblclick();
    const moved = await place(page, 'Customer');
    await type(page, 'New name of Customer', 'Client');
    await poll(() => place(page, 'Client')).toBe(moved);
    const files = await exportedFiles(page);
    expect(files['pdm/customer.yaml'].binding.entity).toBe('Client');
    expect(files['ldm/order.yaml'].entity.relationships[0].target).toBe('Client');
    expect(Object.keys(files['.cdme/layout.json'].positions)).toContain('entity:Client');
    await page.keyboard.press('ControlOrMeta+z');
    await poll(() => place(page, 'Customer')).toBe(moved);
    await page.keyboard.press('ControlOrMeta+z');
    await poll(() => place(page, 'Customer')).toBe(start);
  });

  await test.step('a delete first says what it breaks', async () => {
    await card(page, 'Customer').press('Delete');
    const dialog = page.getByRole('dialog', { name: /^Delete Customer, its binding and 1 relationship to it/ });
    await expect(dialog.getByText('order_summary', { exact: true })).toBeVisible();
    await dialog.getByRole('button', { name: 'Delete' }).click();
    await expect(card(page, 'Customer')).toHaveCount(0);
    await page.keyboard.press('ControlOrMeta+z');
    await expect(relationship(page, 'Order.customer')).toBeAttached();
  });

  await test.step('focus shows the neighbours, and a picture has what is shown', async () => {
    await card(page, 'Product').press('f');
    await expect(page.getByRole('group', { name: /^Entity / })).toHaveCount(2);
    const picture = async (format) =>
      readFile(
        await downloaded(page, async () => {
          await page.getByRole('button', { name: 'Save as a picture' }).click();
          await page.getByRole('menuitem', { name: format }).click();
        }),
      );
    const svg = String(await picture('SVG'));
    expect([...svg.matchAll(/<title>(\w+)/g)]).toHaveLength(2);
    const png = await picture('PNG');
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)[1]));
  });

  await test.step('problems stand where the fault is, with their fixes', async () => {
    await dropFiles(page, { 'cdme_config.yaml': `${ENTITIES}---\n${MAPPING}` });
    await openItem(page, 'Branch');
    await fitModel(page);
    await page.getByRole('button', { name: '1 problem in Branch.cash' }).click();
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /Integer/ })
      .click();
    await page.getByRole('button', { name: 'Counted twice in Branch.loans' }).click();
    await page.getByRole('dialog').getByRole('button').first().click();
    await expect(page.getByRole('button', { name: /^(Counted twice|\d+ problems?) in / })).toHaveCount(0);
  });
});

test('opens, pans and edits 400 entities with 500 relationships', async ({ page, serve }, info) => {
  const folder = writeFiles(info.outputPath('large'), { 'cdme_config.yaml': largeModel(400, 500).join('---\n') });
  await page.goto((await serve(folder)).url);
  await expect(
    page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name: 'Table399' }),
  ).toBeAttached();
  await page.keyboard.press('Alt+1');
  const cards = page.getByRole('group', { name: /^Entity / });
  await expect(cards).toHaveCount(400);

  await page.getByRole('combobox', { name: 'Find in the model' }).click();
  await page.keyboard.type('Table250.status');
  await page.keyboard.press('Enter');
  await expect(attribute(page, 'Table250.status')).toHaveAttribute('aria-current', 'true');
  expect(await cards.count()).toBeLessThan(40);

  const before = await card(page, 'Table250').boundingBox();
  await page.mouse.move(before.x + 100, before.y - 15);
  await page.mouse.down();
  await page.mouse.move(before.x + 20, before.y - 15, { steps: 8 });
  await page.mouse.up();
  await poll(async () => Math.round((await card(page, 'Table250').boundingBox()).x - before.x)).toBe(-80);

  await inspect(page, 'Table250');
  await type(page, 'Add attribute', 'shipped_at');
  await expect(attribute(page, 'Table250.shipped_at')).toContainText('Timestamp');

  const yaml = yamlEditor(page);
  await page.getByRole('tab', { name: 'YAML' }).click();
  await yaml.after('shipped_at');
  await page.keyboard.insertText('_utc');
  await expect(attribute(page, 'Table250.shipped_at_utc')).toBeVisible();
});
