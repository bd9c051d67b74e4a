import { create } from 'zustand';
import type { Progress } from '../../sources/source';
import { compiled } from '../compilation';
import { callEngine } from '../engine/client';
import { notify, notifyFailure } from '../notifications';
import { epochsFor } from '../preview';
import { onProjectOpened, useProject } from '../project';
import { select, useSelection } from '../selection';

/** Set while a run is being recorded. */
export const useRecording = create<{ progress?: Progress }>(() => ({}));

let attempt = new AbortController();

export const cancelRecording = (): void => attempt.abort();
onProjectOpened(cancelRecording);

/** Runs the selected mapping on all of its data, and keeps the run. */
export async function recordRun(): Promise<void> {
  const { mapping } = useSelection.getState();
  if (mapping === undefined || useRecording.getState().progress) return;
  const { id } = useProject.getState();
  const { signal } = (attempt = new AbortController());
  const onProgress = (progress: Progress): void => useRecording.setState({ progress });
  onProgress({ label: `Running ${mapping}` });
  try {
    const plan = (await compiled()).mappings.get(mapping)?.plan;
    // The preview may not have got to this mapping's epoch yet.
    const epoch = plan && (await epochsFor(plan, { signal, onProgress })).epoch;
    const { manifest, blobs } = await callEngine('recordRun', [mapping, epoch], { signal, onProgress });
    const { keepRun, useHistory } = await import('./history');
    const chosen = await keepRun(id, manifest, blobs);
    function open(): void {
      useHistory.setState({ chosen });
      select({ view: 'runs' });
    }
    if (useSelection.getState().view === 'runs') return open();
    notify({
      tone: manifest.status === 'FAILED' ? 'error' : 'success',
      title: `The run of ${mapping} ${manifest.status === 'FAILED' ? 'failed' : 'is recorded'}`,
      detail: manifest.reason ?? 'Every record is accounted for.',
      action: { label: 'Open the run', run: open },
    });
  } catch (error) {
    notifyFailure(`${mapping} did not run`, error);
  } finally {
    useRecording.setState({ progress: undefined });
  }
}
