import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { removeProject } from './browser-home';
import { MIGRATIONS, openDatabase } from './database';
import { deleteRun, listRuns, putRun } from './runs';

const RECORD = { id: 'p', name: 'Sales', openedAt: 1, changedAt: 1 };

async function shout(upgrade) {
  const projects = upgrade.objectStore('projects');
  for (const project of await projects.getAll()) await projects.put({ ...project, name: `${project.name}!` });
}

async function nameAfter(database, migrations) {
  const opened = await openDatabase(database, migrations);
  return (await opened.get('projects', 'p')).name;
}

test('each migration runs once, in order, while an older tab has the database open', async () => {
  await (await openDatabase('once', MIGRATIONS)).put('projects', RECORD);
  expect(await nameAfter('once', [...MIGRATIONS, shout])).toBe('Sales!');
  expect(await nameAfter('once', [...MIGRATIONS, shout])).toBe('Sales!');
  expect(await nameAfter('once', [...MIGRATIONS, shout, shout, shout])).toBe('Sales!!!');
  await expect(openDatabase('once', MIGRATIONS)).rejects.toMatchObject({ code: 'NEWER_VERSION' });
});

test('a migration that fails leaves the database as it was', async () => {
  await (await openDatabase('fails', MIGRATIONS)).put('projects', RECORD);
  const broken = () => Promise.reject(new Error('no way forward'));
  await expect(openDatabase('fails', [...MIGRATIONS, shout, broken])).rejects.toThrow('no way forward');
  expect(await nameAfter('fails', MIGRATIONS)).toBe('Sales');
});

test('runs belong to one project, and go with it', async () => {
  for (const [project, id] of ['p 1', 'p 2', 'pq 1'].map((key) => key.split(' '))) {
    await putRun({ project, id, summary: { rows: 3 }, zip: new Blob([project + id]) });
  }
  expect(await (await listRuns('p')).find(({ id }) => id === '2').zip.text()).toBe('p2');
  await deleteRun('p', '2');
  expect(await listRuns('p')).toMatchObject([{ id: '1', summary: { rows: 3 } }]);
  await removeProject('p');
  expect([(await listRuns('p')).length, (await listRuns('pq')).length]).toEqual([0, 1]);
});
