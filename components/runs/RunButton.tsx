import { LoaderCircle, Play } from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { cancelRecording, recordRun, useRecording } from '@/lib/studio/runs/recording';
import { useSelection } from '@/lib/studio/selection';
import { Button } from '../ui/Button';
import { Tooltip } from '../ui/Tooltip';
import { useCommands } from '../ui/useCommands';

export function RunButton() {
  const mapping = useSelection((state) => state.mapping);
  const sound = useCompilation((state) => !!state.compilation?.mappings.get(mapping ?? '')?.plan);
  const progress = useRecording((state) => state.progress);
  useCommands(sound ? [{ title: 'Run and record', group: 'Runs', shortcut: 'mod+enter', run: recordRun }] : []);
  if (progress)
    return (
      <Tooltip content={progress.label}>
        <Button icon={LoaderCircle} className="[&>svg]:animate-spin" onClick={cancelRecording}>
          Cancel the run
        </Button>
      </Tooltip>
    );
  return (
    <Tooltip content={`Run ${mapping} on all of its data, and keep the run`} shortcut="mod+enter">
      <Button variant="primary" icon={Play} disabled={!sound} onClick={recordRun}>
        Run
      </Button>
    </Tooltip>
  );
}
