import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cdme, tempFolder } from '../testing/cli';

const EXPORTS = {
  'depots.csv': 'Depot Code;Town\nA1;Ghent\nB2;Turin\n',
  'loads_2024-01.csv': 'id,depot_code,cost\n1,A1,10.50\n2,B2,4\n',
  'loads_2024-02.csv': 'id,depot_code,cost\n3,A1,1.25\n',
  'notes.md': 'hello',
};

test('it copies the data in and writes a project that compiles, and never overwrites it', async () => {
  const [exports, project] = [tempFolder(EXPORTS), path.join(tempFolder(), 'new')];
  const dry = await cdme('import', exports, '--project', project, '--dry-run');
  expect([dry.status, existsSync(project)]).toEqual([0, false]);
  expect(dry.stdout).toContain('3 of 3 loads match a depot.');

  const { json } = await cdme('import', exports, '--project', project, '--json');
  expect(json.entities.map(({ physical }) => physical.location)).toEqual([
    'data/depots.csv',
    'data/load/loads_[0-9]*.csv',
  ]);
  expect(readdirSync(path.join(project, 'data/load'))).toEqual(['loads_2024-01.csv', 'loads_2024-02.csv']);
  expect([json.mapping, json.ignored]).toEqual(['loads_by_depot', [path.join(exports, 'notes.md')]]);
  expect((await cdme('check', '--project', project, '--json')).json).toEqual({ diagnostics: [] });

  const again = await cdme('import', exports, '--project', project);
  expect([again.status, again.stdout]).toEqual([1, expect.stringContaining('Nothing was written.')]);
  expect(again.stderr).toContain('--rebind Depot');
});

test('it relates a later file to what the project has, and rebinds with the drift', async () => {
  const project = tempFolder({ ...EXPORTS, 'newer.csv': 'depot_code,Towns,bays\nA1,Ghent,3\n' });
  const file = (name) => path.join(project, name);
  await cdme('import', file('depots.csv'), '--project', project);
  await cdme('import', file('loads_2024-01.csv'), '--project', project);
  expect(readFileSync(file('ldm/depot.yaml'), 'utf8')).toMatch(/name: loads\s+target: Load/);

  const { status, stdout } = await cdme('import', file('newer.csv'), '--project', project, '--rebind', 'Depot');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/\+ bays \(Integer\).*- Town has no column.*Is it now "Towns"/s),
  ]);
  expect(readFileSync(file('pdm/depot.yaml'), 'utf8')).toMatch(/location: newer.csv\s*$/);
});

test.each([
  ['sales/year=2024', 'data/sale/year=2024', 2],
  ['sales/year=2024/month=2/sales.csv', 'data/sale/year=2024/month=2/sales.csv', 1],
])('it takes %s as one entity, whose copy keeps the columns that its folders give', async (part, location, records) => {
  const months = ['2023/month=12', '2024/month=1', '2024/month=2'];
  const lake = tempFolder(
    Object.fromEntries(months.map((at, id) => [`sales/year=${at}/sales.csv`, `id,n\n${id},1\n`])),
  );
  const project = tempFolder();
  const { json } = await cdme('import', path.join(lake, part), '-p', project, '--json');
  expect(json.entities).toMatchObject([{ name: 'Sale', physical: { location, partition_columns: ['year', 'month'] } }]);
  expect((await cdme('run', json.mapping, '-p', project, '--json')).json).toMatchObject({ input_records: records });
});

test.each([
  [['gone.csv'], 1, 'FILE_NOT_FOUND'],
  [['package.json', '--option', 'colour=red'], 2, 'names none of encoding'],
  [['package.json', '--option', 'skip_rows=many'], 2, 'skip_rows=many'],
  [['package.json', '--name', ''], 2, '--name'],
  [['jdbc:postgresql://127.0.0.1/sales'], 2, '--table'],
])('it refuses %j', async (words, status, message) => {
  const result = await cdme('import', ...words, '--project', tempFolder());
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
});
