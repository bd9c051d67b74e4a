import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { dataFileOf } from '../project';
import { packProject, unpackProject } from './archive';
import { boundData } from './portable';

const CONFIG = { 'cdme_config.yaml': 'cdme: {}\n' };

// The zips are made and read by another library than the product's.
const zipOf = (files, options = {}) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, strToU8(content)])), options);
const open = (bytes) => unpackProject(new Blob([bytes]), 'sales.zip');

/** Changes the size that both of the first file's headers state. */
function claiming(size, bytes) {
  const zip = Buffer.from(bytes);
  zip.writeUInt32LE(size, 22);
  zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test('an export is the folder, and opens as the same project', async () => {
  const files = { ...CONFIG, 'ldm/Zürich.yaml': '# größer\r\n' };
  const side = { '.cdme/layout.json': '{}' };
  const bytes = new Uint8Array([0, 255, 10]);
  const zip = await packProject({ files, side, data: { 'data/rows.json': dataFileOf(new Blob([bytes])) } });
  const entries = unzipSync(new Uint8Array(await zip.arrayBuffer()));
  expect(Object.keys(entries)).toEqual([...Object.keys({ ...files, ...side }), 'data/rows.json']);

  const opened = await unpackProject(zip, 'sales.zip');
  expect([opened.files, opened.side, Object.keys(opened.data)]).toEqual([files, side, ['data/rows.json']]);
  expect(new Uint8Array(await opened.data['data/rows.json'].blob.arrayBuffer())).toEqual(bytes);
});

test('finds the project in a zipped folder, without what is hidden or beside it', async () => {
  const opened = await open(
    zipOf({
      'sales\\config\\cdme_config.yaml': '\uFEFFcdme: {}',
      './sales/config/ldm/a.yaml': 'a',
      'sales/runs/1/project/cdme_config.yaml': '',
      'sales/.git/config': '',
      '__MACOSX/sales/._a': '',
    }),
  );
  expect(opened.files).toEqual({ 'config/cdme_config.yaml': 'cdme: {}', 'config/ldm/a.yaml': 'a' });
  expect(Object.keys(opened.data)).toEqual(['runs/1/project/cdme_config.yaml']);
});

const rows = { 'data/a.csv': 'id\n'.repeat(1000), ...CONFIG };
const flipped = Buffer.from(zipOf(rows, { level: 0 }));
flipped[100] ^= 1;

test.each([
  ['it is empty', new Uint8Array()],
  ['it is not a zip', strToU8('id,name\n1,a\n'.repeat(10))],
  ['is cut short', zipOf(rows).slice(0, -30)],
  ['data/a.csv in it is damaged', flipped],
  ['data/a.csv in it is damaged', claiming(10, zipOf(rows))],
  ['data/a.csv in it is damaged', claiming(5000, zipOf(rows))],
  ['over 250 times its size', claiming(900_000_000, zipOf(rows))],
  ['over 2 GB', claiming(3_000_000_000, zipOf(rows))],
  ['"../a.csv" leads out', zipOf({ ...CONFIG, '../a.csv': '' })],
  ['leads out', zipOf({ ...CONFIG, 'data\\..\\..\\a.csv': '' })],
  ['leads out', zipOf({ ...CONFIG, '/a.csv': '' })],
  ['leads out', zipOf({ ...CONFIG, 'C:/a.csv': '' })],
  ['is a symbolic link', zipOf(CONFIG, { os: 3, attrs: 0o120777 * 0x10000 })],
  ['holds cdme_config.yaml twice', zipOf({ ...CONFIG, './cdme_config.yaml': '' })],
  ['holds no cdme_config.yaml', zipOf({ 'a.csv': '' })],
  ['several projects', zipOf({ 'a/cdme_config.yaml': '', 'b/cdme_config.yaml': '' })],
  ['ldm/a.yaml is binary', zipOf({ ...CONFIG, 'ldm/a.yaml': 'abc\0\0' })],
])('refuses a bad zip (%#): %s', async (message, bytes) => {
  await expect(open(bytes)).rejects.toMatchObject({ name: 'Refusal', message: expect.stringContaining(message) });
});

test("a folder's export takes the files that bindings name", () => {
  const locations = ['./data/a (1).csv', 'lake/', 'daily/${epoch}/*.csv'];
  const text = locations.map((location) => `binding: { entity: E, physical: { type: CSV, location: "${location}" } }`);
  const wanted = ['data/a (1).csv', 'lake/_delta_log/0.json', 'daily/2024/x.csv'];
  const paths = [...wanted, 'data/a (1).csv.bak', 'lakehouse/a.csv', 'daily/notes.txt', 'passwords.csv'];
  const data = Object.fromEntries(paths.map((path) => [path, dataFileOf(new Blob([]))]));
  expect(Object.keys(boundData({ files: { 'cdme_config.yaml': text.join('\n---\n') }, side: {}, data }))).toEqual(
    wanted,
  );
  const whole = { 'cdme_config.yaml': 'binding: { entity: A, physical: { type: DELTA, location: . } }' };
  expect(boundData({ files: whole, side: {}, data })).toEqual(data);
});
