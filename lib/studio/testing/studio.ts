import { vi } from 'vitest';
import { compile } from '../../compiler/compile';
import { openNativeEngine } from '../../engine/native';
import { loadProject } from '../../project/load';
import { compiled, startCompiling } from '../compilation';
import { receiver, sender } from '../difference';
import { CALLS } from '../engine/calls';
import { startEngine } from '../engine/client';
import { createHost } from '../engine/host';
import { startPreviewing, usePreview } from '../preview';
import { startTesting } from '../runs/test-results';
import { startTracing } from '../trace';
import { keepSelectionValid } from '../whereabouts';

/** The studio's stores on a real engine, with what its workers do done in this thread. */
export function startTestStudio(moreCalls = {}) {
  const engines = [];
  startEngine(() => {
    const opening = openNativeEngine();
    const host = createHost(opening, { ...CALLS, ...moreCalls });
    const connection = { host, died: undefined, kill: () => {}, opening, crash: undefined };
    connection.died = new Promise((_, reject) => (connection.crash = reject));
    engines.push(connection);
    return connection;
  });
  const [send, receive] = [sender(), receiver()];
  const stops = [
    startCompiling(async (files) => receive(send(compile(loadProject(files))))),
    keepSelectionValid(),
    startPreviewing(),
    startTracing(),
    startTesting(),
  ];
  async function stop() {
    stops.forEach((each) => each());
    for (const { opening } of engines) await (await opening).close();
  }
  return { engines, stop };
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

/** The preview, once it has caught up with the project. */
export async function settled() {
  await compiled();
  await new Promise((resolve) => setTimeout(resolve));
  await vi.waitUntil(() => !usePreview.getState().busy, { timeout: 60_000, interval: 5 });
  return usePreview.getState();
}
