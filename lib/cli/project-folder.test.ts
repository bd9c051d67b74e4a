import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readDocuments, readProjectFolder } from './project-folder';
import { tempFolder } from './testing/cli';

const CONFIG = 'cdme: { name: Zürich }\n';

test('reads the config and the registry folders, and nothing else', async () => {
  const folder = tempFolder({
    'config/cdme_config.yaml': 'cdme: { registry: { ldm_path: model } }',
    'model/deep/a.yml': 'a',
    'model/.hidden.yaml': 'hidden',
    'model/notes.txt': 'notes',
    'config/mappings/b.json': 'b',
    'data/orders.json': '[]',
  });
  symlinkSync(path.join(folder, 'model'), path.join(folder, 'model/deep/loop'));
  expect(Object.keys(await readProjectFolder(folder))).toEqual([
    'config/cdme_config.yaml',
    'config/mappings/b.json',
    'model/deep/a.yml',
  ]);
});

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${CONFIG}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${CONFIG}`, 'utf16le')],
  ['UTF-16LE without a mark', Buffer.from(CONFIG, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${CONFIG}`, 'utf16le').swap16()],
])('reads %s', async (_name, bytes) => {
  expect(await readProjectFolder(tempFolder({ 'cdme_config.yaml': bytes }))).toEqual({ 'cdme_config.yaml': CONFIG });
});

test.each([
  [{}, 'NO_PROJECT', 'has no cdme_config.yaml'],
  [{ 'cdme_config.yaml': Buffer.from([0x89, 0x50, 0, 0, 1]) }, 'YAML_SYNTAX', 'cdme_config.yaml is binary'],
  [{ 'cdme_config.yaml': '', 'ldm/a.yaml': Buffer.from(CONFIG, 'latin1') }, 'YAML_SYNTAX', 'ldm/a.yaml is binary, or'],
  [{ 'cdme_config.yaml': '', 'ldm/a.yaml': '#'.repeat(4_000_001) }, 'LIMIT_EXCEEDED', 'ldm/a.yaml is over'],
])('refuses bad folder %#, naming the file and the cause', async (files, code, message) => {
  await expect(readProjectFolder(tempFolder(files))).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});

test('follows links out of the folder, unless it is confined', () => {
  const outside = tempFolder({ 'a.yaml': 'shared' });
  const folder = tempFolder({ 'cdme_config.yaml': CONFIG });
  symlinkSync(outside, path.join(folder, 'ldm'));
  expect(readDocuments(folder).files['ldm/a.yaml']).toBe('shared');
  expect(readDocuments(folder, true)).toEqual({
    files: { 'cdme_config.yaml': CONFIG },
    unreadable: [expect.objectContaining({ message: 'ldm/ is left out: it lies outside the folder.' })],
  });
});
