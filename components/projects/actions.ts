import { create } from 'zustand';
import { Refusal } from '@/lib/engine/refusal';
import { callEngine } from '@/lib/studio/engine/client';
import { dismiss, notify, notifyFailure } from '@/lib/studio/notifications';
import { useProject } from '@/lib/studio/project';
import { portableContent } from '@/lib/studio/storage/portable';
import { openZip } from '@/lib/studio/storage/projects';
import { leavingUnsaved } from '@/lib/studio/storage/session';
import { startupEnded } from '@/lib/studio/storage/startup';
import { download } from '../ui/download';

export type ProjectDialog =
  { kind: 'new' | 'all' } | { kind: 'rename' | 'delete'; id: string; name: string; back?: 'all' };

export const useProjectDialog = create<{ dialog?: ProjectDialog }>(() => ({}));
export const showProjectDialog = (dialog?: ProjectDialog): void => useProjectDialog.setState({ dialog });

/** Opens a project in place of the open one. If that would drop work, the user must ask a second time. */
export async function switchProject(open: () => Promise<void>): Promise<void> {
  await startupEnded();
  try {
    await open();
  } catch (error) {
    if (!(error instanceof Refusal && error.code === 'UNSAVED')) return notifyFailure('Nothing was opened', error);
    const run = () => void switchProject(() => leavingUnsaved(open));
    notify({
      tone: 'error',
      title: 'Nothing was opened',
      detail: error.message,
      action: { label: 'Open anyway', run },
    });
  }
}

/** A toast that shows only if the work takes long enough to wonder about. */
async function announced<T>(title: string, work: Promise<T>, cancel?: () => void): Promise<T> {
  let notice: number | undefined;
  const timer = setTimeout(() => (notice = notify({ title, action: cancel && { label: 'Cancel', run: cancel } })), 400);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    if (notice !== undefined) dismiss(notice);
  }
}

/** Opens an exported zip as a new project. */
export const openZipFile = (zip: File): Promise<void> =>
  switchProject(() => announced(`Opening ${zip.name}…`, openZip(zip)));

export function chooseZip(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.zip,application/zip' });
  input.onchange = () => input.files?.[0] && void openZipFile(input.files[0]);
  input.click();
}

export async function exportProject(withData: boolean): Promise<void> {
  const { name } = useProject.getState();
  const content = portableContent();
  const cancelling = new AbortController();
  try {
    const { packProject } = await import('@/lib/studio/storage/archive');
    const packing = packProject(withData ? content : { ...content, data: {} }, cancelling.signal);
    download(`${name}.zip`, await announced(`Packing ${name}…`, packing, () => cancelling.abort()));
  } catch (error) {
    notifyFailure('The project was not exported', error);
  }
}

export async function exportSparkJob(mapping: string): Promise<void> {
  const cancelling = new AbortController();
  try {
    const writing = callEngine('sparkJobFiles', [mapping], { signal: cancelling.signal });
    const files = await announced(`Writing the job for ${mapping}…`, writing, () => cancelling.abort());
    const { writeZip } = await import('@/lib/studio/storage/zip');
    download(
      `${mapping}-spark-job.zip`,
      await writeZip(Object.entries(files).map(([name, text]) => [name, new Blob([text])])),
    );
  } catch (error) {
    notifyFailure('The job was not exported', error);
  }
}
