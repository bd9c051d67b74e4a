import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from './fixtures';
import { yamlEditor } from './support/editor';
import { poll } from './support/poll';
import { exported, output, projectButton, saveState, typeComment } from './support/projects';
import { cdme } from './support/studio-server';

const MAPPING = 'mappings/order_summary.yaml';

test('a folder is edited from both sides, through a conflict and a restart', async ({ page, serve, guard }, info) => {
  const folder = info.outputPath('sales');
  const read = (file: string) => readFileSync(`${folder}/${file}`, 'utf8');
  const change = (file: string, from: string, to: string) =>
    writeFileSync(`${folder}/${file}`, read(file).replace(from, to));
  const navigation = page.getByRole('navigation', { name: 'Project' });
  cdme('init', folder);
  writeFileSync(`${folder}/unrelated.csv`, 'a\n1\n');
  const original = read(MAPPING);
  const fetched: string[] = [];
  page.context().on('request', (request) => fetched.push(request.url()));
  const server = await serve(folder);
  const { origin, port } = new URL(server.url);

  await test.step('only the printed address opens it', async () => {
    guard.allow(/401.*\/api\/project/);
    await page.goto(origin);
    await expect(page.getByRole('dialog')).toContainText('Open the address that "cdme studio" printed');
    await page.goto(server.url);
    await expect(projectButton(page)).toHaveText('sales');
    await expect(output(page)).toContainText('250.00');
    expect(page.url()).toBe(`${origin}/`);
    expect(fetched.filter((url) => url.includes('unrelated'))).toEqual([]);
  });

  await test.step('edits reach the disk, and changes on disk reach the page', async () => {
    await typeComment(page, 'from the studio');
    await poll(() => read(MAPPING)).toBe(`# from the studio\n${original}`);
    change('data/orders.csv', '120.00', '1120.00');
    await expect(output(page)).toContainText(/1,?250\.00/);
    writeFileSync(`${folder}/mappings/second.yaml`, original.replace('order_summary', 'second'));
    await expect(navigation).toContainText('second');
    rmSync(`${folder}/mappings/second.yaml`);
    await expect(navigation).not.toContainText('second');
    const zip = unzipSync(readFileSync(await exported(page, /^YAML and data/)));
    expect(Object.keys(zip).filter((file) => file.endsWith('.csv'))).toEqual(['data/customers.csv', 'data/orders.csv']);
  });

  await test.step('what is typed while the server is down meets what changed on disk', async () => {
    guard.allow(/ERR_(CONNECTION_\w+|EMPTY_RESPONSE)/);
    expect(await server.stop()).toBe(0);
    await expect(saveState(page)).toHaveText('Disconnected');
    await typeComment(page, 'offline');
    await expect(saveState(page)).toHaveText('Save failed');
    change(MAPPING, 'from the studio', 'from an editor');
    await page.goto('about:blank');
    await page.goto((await serve(folder, { port })).url);

    const question = page.getByRole('dialog', { name: `${MAPPING} was changed here and on disk` });
    await expect(question).toContainText(/from an editor.*offline/);
    expect(read(MAPPING)).toContain('from an editor');
    await question.getByRole('button', { name: 'Take the version on disk' }).click();
    await yamlEditor(page).shows('from an editor');
    await page.getByRole('button', { name: /^Undo/ }).click();
    await poll(() => read(MAPPING)).toBe(`# offline\n# from the studio\n${original}`);
    await expect(saveState(page)).toHaveText('Saved');
  });

  await test.step('a file that cannot be read is named, and left alone', async () => {
    writeFileSync(`${folder}/ldm/logo.yaml`, Buffer.from([0x89, 0x50, 0, 0]));
    await page.getByRole('button', { name: '1 left out' }).click();
    await expect(page.getByText('ldm/logo.yaml is binary')).toBeVisible();
    expect(existsSync(`${folder}/ldm/logo.yaml`)).toBe(true);
  });
});
