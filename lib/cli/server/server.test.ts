import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../testing/cli';
import { startServer } from './server';

const CONFIG = 'cdme: {}\n';

async function serve(files = {}) {
  const site = tempFolder({ 'index.html': '<head></head><script>start()</script>', 'engine/a.wasm': 'wasm' });
  const root = tempFolder({ 'cdme_config.yaml': CONFIG, 'data/a.csv': 'id\n1\n', '.env': 'private', ...files });
  const server = await startServer({ site, root, port: 0 });
  onTestFinished(server.close);
  const token = server.url.split('#token=')[1];

  // Not fetch, which tidies paths and will not set Host.
  async function call(method, address, { body, headers } = {}) {
    const options = { host: '127.0.0.1', port: server.port, method, path: address, agent: false };
    const response = await new Promise((resolve, reject) =>
      request({ ...options, headers: { authorization: `Bearer ${token}`, ...headers } }, resolve)
        .on('error', reject)
        .end(body),
    );
    const content = await text(response);
    const json = response.headers['content-type'] === 'application/json' ? JSON.parse(content) : undefined;
    return { status: response.statusCode, headers: response.headers, content, json };
  }
  const write = (...writes) => call('POST', '/api/texts', { body: JSON.stringify(writes) });
  const read = (file) => readFileSync(path.join(root, file), 'utf8');
  return { site, root, token, port: server.port, call, write, read };
}

test('serves the site under a policy, with no token in it and none needed', async () => {
  const { call, token } = await serve();
  const page = await call('GET', '/', { headers: { authorization: '' } });
  expect(page.content).toContain('<meta name="cdme-folder"');
  expect(JSON.stringify(page)).not.toContain(token);
  expect(page.headers['content-security-policy']).toMatch(/script-src 'self' 'wasm-unsafe-eval' 'sha256-[\w+/=]+';/);
  const wasm = await call('GET', '/engine/a.wasm');
  expect(wasm.headers['content-type']).toBe('application/wasm');
  expect((await call('GET', '/engine/a.wasm', { headers: { 'if-none-match': wasm.headers.etag } })).status).toBe(304);
});

test('refuses a foreign Host or Origin, even with the token', async () => {
  const { call, port } = await serve();
  for (const headers of [
    { host: `studio.example:${port}` },
    { host: `localhost.example:${port}` },
    { origin: 'http://studio.example' },
    { origin: `http://127.0.0.1:${port + 1}` },
    { origin: 'null' },
  ]) {
    for (const address of ['/', '/api/project']) expect((await call('GET', address, { headers })).status).toBe(403);
  }
  const own = { host: `localhost:${port}`, origin: `http://localhost:${port}` };
  expect((await call('GET', '/api/project', { headers: own })).status).toBe(200);
});

test("neither reads nor writes without this launch's token", async () => {
  const [{ call, read }, other] = [await serve(), await serve()];
  for (const authorization of ['', `Bearer ${other.token}`]) {
    for (const line of ['GET project', 'GET file', 'GET run', 'POST texts', 'PUT file', 'DELETE file']) {
      const [method, name] = line.split(' ');
      expect((await call(method, `/api/${name}?path=data/a.csv`, { headers: { authorization } })).status).toBe(401);
    }
  }
  expect(read('data/a.csv')).toBe('id\n1\n');
});

test('reaches nothing hidden or outside the folder, by path or by link', async () => {
  const { call, write, root, site } = await serve();
  const outside = tempFolder({ 'a.yaml': 'private' });
  symlinkSync(outside, path.join(root, 'ldm'));
  symlinkSync(outside, path.join(root, '.cdme'));
  symlinkSync(outside, path.join(site, 'linked'));
  symlinkSync(path.join(outside, 'a.yaml'), path.join(root, 'data/link.yaml'));
  symlinkSync(path.join(outside, 'new.yaml'), path.join(root, 'dangling.yaml'));
  const up = `../${path.basename(outside)}/a.yaml`;

  const paths = [up, up.replaceAll('/', '\\'), path.join(outside, 'a.yaml'), '.env', '.git/a.yaml', 'a\0.yaml', ''];
  for (const file of [
    ...paths,
    'ldm/a.yaml',
    'ldm/new/b.yaml',
    'data/link.yaml',
    'dangling.yaml',
    '.cdme/layout.json',
  ]) {
    const query = `?path=${encodeURIComponent(file)}`;
    const answers = [
      await call('GET', `/api/file${query}`),
      await call('GET', `/api/run${query}`),
      await call('PUT', `/api/file${query}`),
      await call('DELETE', `/api/file${query}`),
      await write({ path: file, base: 'private', text: 'changed' }),
      await write({ path: file, base: 'private', text: null }),
    ];
    expect(answers.map(({ status }) => `${file} ${status}`)).toEqual(answers.map(() => `${file} 403`));
  }
  for (const address of [`/${up}`, `/${encodeURIComponent(up)}`, '/linked/a.yaml', '/%00', '/%E0', '//', '/engine']) {
    expect([400, 403, 404]).toContain((await call('GET', address)).status);
  }
  const snapshot = await call('GET', '/api/project');
  expect(snapshot.content).not.toContain('private');
  expect(snapshot.json.notices).toContain('data/link.yaml is left out: it lies outside the folder.');
  expect(readdirSync(outside)).toEqual(['a.yaml']);
  expect(readFileSync(path.join(outside, 'a.yaml'), 'utf8')).toBe('private');
});

test('lists documents, data and runs, and says when any has changed', async () => {
  const { call, root } = await serve({
    'runs/r1/manifest.json': '{}',
    'runs/r1/ledger.json': '{}',
    'runs/r1/data/p': '',
  });
  const first = await call('GET', '/api/project');
  expect(first.json).toMatchObject({ texts: { 'cdme_config.yaml': CONFIG }, runs: ['runs/r1/'], notices: [] });
  expect(Object.keys(first.json.data)).toEqual(['data/a.csv']);
  expect((await call('GET', '/api/run?path=runs/r1/')).json).toEqual(['data/p', 'ledger.json', 'manifest.json']);
  expect((await call('GET', '/api/file?path=data/a.csv')).content).toBe('id\n1\n');

  const headers = { 'if-none-match': first.headers.etag };
  expect((await call('GET', '/api/project', { headers })).status).toBe(304);
  writeFileSync(path.join(root, 'data/a.csv'), 'id\n22\n');
  expect((await call('GET', '/api/project', { headers })).json.data['data/a.csv'].size).toBe(6);
});

test('writes all texts or none, and keeps the mode and encoding of a file', async () => {
  const { write, read, root } = await serve({ 'ldm/a.yaml': Buffer.from('\uFEFFold', 'utf16le'), 'ldm/b.yaml': 'b' });
  const file = path.join(root, 'ldm/a.yaml');
  chmodSync(file, 0o640);
  const writes = [
    { path: 'ldm/a.yaml', base: 'old', text: 'né' },
    { path: 'ldm/b.yaml', base: 'b', text: null },
    { path: 'mappings/new.yaml', base: null, text: 'new' },
  ];
  const stale = await write(...writes, { path: 'cdme_config.yaml', base: 'stale', text: 'mine' });
  expect(stale.json.conflicts).toEqual([{ path: 'cdme_config.yaml', text: CONFIG }]);
  expect([readFileSync(file, 'utf16le'), read('ldm/b.yaml')]).toEqual(['\uFEFFold', 'b']);
  expect(readdirSync(path.join(root, 'mappings'))).toEqual([]);

  expect((await write(...writes)).json.conflicts).toEqual([]);
  expect([readFileSync(file, 'utf16le'), statSync(file).mode & 0o777]).toEqual(['\uFEFFné', 0o640]);
  expect(readdirSync(path.join(root, 'ldm'))).toEqual(['a.yaml']);
  expect(read('mappings/new.yaml')).toBe('new');
  // A write that is repeated because its answer was lost is no conflict.
  expect((await write(...writes)).json.conflicts).toEqual([]);
});

test('replaces or removes a data file only as the page last saw it, and keeps what it held', async () => {
  const { call, read, root } = await serve();
  expect((await call('PUT', '/api/file?path=data/a.csv', { body: 'mine' })).status).toBe(409);
  expect((await call('DELETE', '/api/file?path=data/a.csv&base=stale')).status).toBe(409);
  const { stamp } = (await call('GET', '/api/project')).json.data['data/a.csv'];
  const put = await call('PUT', `/api/file?path=data/a.csv&base=${stamp}`, { body: 'mine' });
  expect([read('data/a.csv'), readdirSync(path.join(root, 'data'))]).toEqual(['mine', ['a.csv']]);
  await call('DELETE', `/api/file?path=data/a.csv&base=${put.json.stamp}`);
  expect(existsSync(path.join(root, 'data/a.csv'))).toBe(false);
  expect((await call('GET', `/api/file?path=data/a.csv&stamp=${stamp}`)).content).toBe('id\n1\n');
  expect(read(`.cdme/trash/${put.json.stamp}/data/a.csv`)).toBe('mine');
});

test('refuses what is malformed or too large, and goes on serving', async () => {
  const { call, write, read } = await serve();
  expect((await call('POST', '/api/texts', { body: '[{' })).status).toBe(400);
  expect((await call('POST', '/api/texts', { headers: { 'content-length': 2 ** 30 } })).status).toBe(413);
  expect((await write({ path: 'cdme_config.yaml', base: CONFIG, text: '#'.repeat(4_000_001) })).status).toBe(413);
  expect((await write({ path: 'start.sh', base: null, text: '' })).status).toBe(403);
  expect((await call('GET', '/api/project')).status).toBe(200);
  expect(read('cdme_config.yaml')).toBe(CONFIG);
});
