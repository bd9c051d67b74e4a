import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { asUri, relay, testRemote } from '../engine/spark/testing/server';
import { BASKETS, MONTHLY } from '../run/testing/baskets';
import { entity, mapping } from '../run/testing/fixture';
import { runProgram } from './program';
import { cdme, recordingStream, tempFolder } from './testing/cli';

const answer = async (...words) => (await cdme(...words, '--json')).json;

it('writes a run where only Spark can reach, and reads it from there as DuckDB reads its own', async () => {
  const project = tempFolder({ ...BASKETS, 'mappings/m.yaml': MONTHLY });
  const [local, copy] = [path.join(project, 'local'), path.join(project, 'remote')];
  const remote = asUri(copy);
  await cdme('run', 'm', '-p', project, '-o', local);
  const ran = await cdme('run', 'm', '-p', project, '-o', remote, '--engine', 'spark', '--json');
  expect(ran.json).toMatchObject({ status: 'SUCCESS', engine: 'spark', folder: remote });
  expect(ran.stdout + ran.stderr).not.toContain(testRemote().split('token=')[1]);

  for (const [command, ...rest] of [
    ['show', 'output'],
    ['trace', '--where', 'month=1', '--column', 'qty'],
    ['fate', '--key', 'B'],
  ]) {
    const expected = await answer(command, local, ...rest);
    expect(expected.error).toBeUndefined();
    expect(await answer(command, remote, ...rest)).toEqual(expected);
  }
  expect(await answer('verify', remote)).toMatchObject({ balanced: true });
  // The same files, as if they had been copied to this machine.
  expect(await answer('verify', copy)).toMatchObject({ balanced: true });
  expect((await answer('run', 'm', '-p', project, '-o', remote, '--engine', 'spark')).error.code).toBe(
    'ALREADY_EXISTS',
  );
});

describe('a run that does not finish leaves no folder', () => {
  /** Runs until Spark is writing the folder, and then does `harm`. */
  async function harmed(remote, harm) {
    const project = tempFolder({
      'cdme_config.yaml': entity('A', { id: 'String' }, { key: [] }) + mapping('A', [], [], [['id', 'id']]),
      'A.csv': 'id\n1\n',
    });
    const [stdout, stderr, cancelling] = [recordingStream(), recordingStream(), new AbortController()];
    const watch = setInterval(() => stderr.text.includes('Writing') && harm(cancelling), 20);
    const words = ['run', 'm', '-p', project, '-o', path.join(project, 'run'), '--engine', 'spark', '--remote', remote];
    const status = await runProgram(words, { stdout, stderr }, cancelling.signal);
    clearInterval(watch);
    expect(readdirSync(project).filter((name) => !name.startsWith('.'))).toEqual(['A.csv', 'cdme_config.yaml']);
    return { status, said: stderr.text };
  }

  it('after Ctrl-C', async () => {
    expect(await harmed(testRemote(), (cancelling) => cancelling.abort())).toMatchObject({ status: 130 });
  });

  it('when the server goes away', async () => {
    const { remote, cut } = await relay();
    expect(await harmed(remote, cut)).toEqual({ status: 1, said: expect.stringContaining('SPARK_LOST') });
  });
});
