import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import protobuf from 'protobufjs';
import descriptor from 'protobufjs/ext/descriptor';
import { afterAll, describe, expect, it } from 'vitest';
import { SESSION_SETTINGS } from '../../sql/spark/settings';
import { parseAddress } from './address';
import { openSession } from './client';
import { protocol } from './protocol';
import { relay, testRemote } from './testing/server';

const folder = mkdtempSync(path.join(os.tmpdir(), 'cdme-tls-'));
const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(folder, name));
const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
  stdio: 'ignore',
});
afterAll(() => rmSync(folder, { recursive: true }));

const open = (remote = testRemote()) => openSession(parseAddress(remote), SESSION_SETTINGS);
const sleeping = (tasks, ms) =>
  `SELECT reflect('java.lang.Thread', 'sleep', id + ${ms}) FROM range(0, ${tasks}, 1, ${tasks})`;

describe('the Spark Connect client', () => {
  it('declares each field as pyspark does', () => {
    // pyspark's modules need gRPC for Python, so their descriptors are taken from their text.
    const script = `
import ast, os, sys
for name in ['base', 'relations']:
    tree = ast.parse(open(os.environ['SPARK_HOME'] + '/sql/connect/proto/' + name + '_pb2.py').read())
    print(max((n.value for n in ast.walk(tree) if isinstance(getattr(n, 'value', 0), bytes)), key=len).hex())`;
    const lines = execFileSync(process.env.PYSPARK_PYTHON, ['-c', script], { encoding: 'utf8' }).trim().split('\n');
    const file = lines.map((hex) => descriptor.FileDescriptorProto.decode(Buffer.from(hex, 'hex')));
    const theirs = new protobuf.Root();
    for (const message of file.flatMap((each) => each.messageType)) {
      theirs.define('spark.connect').add(protobuf.Type.fromDescriptor(message, 'proto3'));
    }
    const types = (space) => space.nestedArray.flatMap((each) => [each, ...(each.nestedArray ? types(each) : [])]);
    const shape = (field) => field && [field.name, field.id, field.type.split('.').at(-1), field.repeated];
    const ours = types(protocol).filter((each) => each.fields || each.values);
    expect(ours.length).toBeGreaterThan(15);
    for (const type of ours) {
      const other = theirs.lookup(type.fullName);
      if (type.values) expect(other.values).toMatchObject({ ...type.values });
      else expect(type.fieldsArray.map(({ name }) => shape(other.fields[name]))).toEqual(type.fieldsArray.map(shape));
    }
  });

  it('gives exact values, in UTC and ANSI mode, from many batches', async () => {
    const session = await open();
    const [row] = await session.sql(
      `SELECT 9007199254740993 AS n, -12.340 AS d, TIMESTAMP '1500-01-01 01:00:00.000001+01:00' AS t, NULL AS x,
       array(named_struct('f0', DATE '0001-01-01'), NULL) AS a, CAST(TIMESTAMP '2024-12-15 23:00:00Z' AS DATE) AS day`,
    );
    expect(row).toEqual({
      n: '9007199254740993',
      d: '-12.340',
      t: '1500-01-01T00:00:00.000001Z',
      x: null,
      a: [{ f0: '0001-01-01' }, null],
      day: '2024-12-15',
    });
    const ids = await session.sql('SELECT id FROM range(0, 30000, 1, 3)');
    expect(ids.map(({ id }) => id)).toEqual([...Array(30000).keys()]);
    await expect(session.sql('SELECT 1 / 0')).rejects.toMatchObject({ condition: 'DIVIDE_BY_ZERO' });
    await session.close();
  });

  it('reports tasks, and frees the cluster when interrupted', async () => {
    const session = await open();
    const work = session.sql(sleeping(64, 3_600_000), ({ total }) => total === 64 && session.interrupt());
    await expect(work).rejects.toMatchObject({ name: 'AbortError' });
    // The 64 sleeping tasks would hold every core, and this one would never start.
    expect(await session.sql('SELECT count(*) AS n FROM range(3)')).toEqual([{ n: 3 }]);
    await session.close();
  });

  it('says so when the server goes away, or is not there', async () => {
    const { remote, cut } = await relay();
    const session = await open(remote);
    await expect(session.sql(sleeping(1, 4000), ({ total }) => total === 1 && cut())).rejects.toMatchObject({
      code: 'SPARK_LOST',
    });
    await session.close();
    await expect(open(remote)).rejects.toMatchObject({
      code: 'SPARK_UNREACHABLE',
      message: expect.not.stringContaining(remote.split('token=')[1]),
    });
  });

  it('is refused with a wrong token or none', async () => {
    for (const parameters of [';token=wrong', '']) {
      await expect(open(testRemote().replace(/;token=\w+/, parameters))).rejects.toMatchObject({
        code: 'SPARK_DENIED',
      });
    }
  });

  it('speaks TLS, and only with a server that it trusts', async () => {
    const { remote, cut } = await relay({ key: readFileSync(key, 'utf8'), cert: readFileSync(cert, 'utf8') });
    await expect(open(`${remote};use_ssl=true`)).rejects.toThrow(/with TLS .*self.signed/);
    process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH = cert;
    const session = await open(`${remote};use_ssl=true`);
    expect(await session.sql('SELECT 1 AS n')).toEqual([{ n: 1 }]);
    await session.close();
    cut();
  });
});
