import { useEffect } from 'react';
import { useProject } from '@/lib/studio/project';
import { refreshHistory, useHistory } from '@/lib/studio/runs/history';
import { useRecording } from '@/lib/studio/runs/recording';
import { useFolder } from '@/lib/studio/storage/folder-home';
import { ProgressBar } from '../ui/ProgressBar';
import { RunList } from './RunList';
import { RunPage } from './RunPage';

export function RunsView() {
  const { runs, chosen } = useHistory();
  const progress = useRecording((state) => state.progress);
  const opened = useProject((state) => state.opened);
  const onDisk = useFolder((state) => state.folder?.runs.join());
  useEffect(() => void refreshHistory(), [opened, onDisk]);
  const run = runs?.find(({ key }) => key === chosen);
  return (
    <section aria-label="Runs" className="bg-surface relative flex h-full flex-col">
      {progress && <ProgressBar {...progress} className="absolute inset-x-0 top-0 z-10" />}
      {!runs && <ProgressBar label="Listing the runs" className="m-3" />}
      {runs && (run ? <RunPage key={run.key} past={run} all={runs} /> : <RunList runs={runs} />)}
    </section>
  );
}
