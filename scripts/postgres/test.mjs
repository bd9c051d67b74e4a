// Runs the *.postgres.test.ts files against a throwaway PostgreSQL server on loopback.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DEBIAN = '/usr/lib/postgresql';
const packaged = existsSync(DEBIAN)
  ? readdirSync(DEBIAN)
      .sort((a, b) => b - a)
      .map((version) => join(DEBIAN, version, 'bin'))
  : [];
const bin = [...packaged, ...process.env.PATH.split(delimiter)].find((folder) => existsSync(join(folder, 'initdb')));
if (!bin) {
  console.error('These tests need a PostgreSQL server. On Debian or Ubuntu: apt-get install postgresql');
  process.exit(1);
}

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');

// PostgreSQL will not run as root, so root runs it as the user that its package made.
const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
const folder = mkdtempSync(join(tmpdir(), 'cdme-postgres-'));
const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
const tool = (name, ...args) => execFileSync(join(bin, name), ['-D', data, ...args], { ...owner, cwd: folder });
const login = { PGUSER: 'cdme_tester', PGPASSWORD: randomBytes(16).toString('hex') };
// Ctrl-C ends the tests, and this process goes on to stop the server.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);

try {
  writeFileSync(passwordFile, login.PGPASSWORD);
  if (owner) for (const path of [folder, passwordFile]) chownSync(path, owner.uid, owner.gid);
  tool(
    'initdb',
    '-U',
    login.PGUSER,
    `--pwfile=${passwordFile}`,
    '--auth=scram-sha-256',
    '-E',
    'UTF8',
    '--locale=C',
    '--no-sync',
  );
  // The zone and the date style are unusual on purpose: no result may depend on them.
  const settings = `-h 127.0.0.1 -p ${port} -c unix_socket_directories= -c fsync=off -c timezone=Asia/Kolkata -c datestyle=German`;
  tool('pg_ctl', '-w', '-l', join(folder, 'log'), '-o', settings, 'start');
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const env = { ...process.env, ...login, CDME_TEST_POSTGRES: `jdbc:postgresql://127.0.0.1:${port}/postgres` };
  const vitest = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--config', 'scripts/postgres/vitest.config.js'];
  process.exitCode = spawnSync(process.execPath, vitest, { cwd: root, env, stdio: 'inherit' }).status ?? 1;
} finally {
  if (existsSync(join(data, 'postmaster.pid'))) tool('pg_ctl', '-m', 'immediate', 'stop');
  rmSync(folder, { recursive: true, force: true });
}
