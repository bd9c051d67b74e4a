import { Download, FileArchive, FileCode, Server } from 'lucide-react';
import { useProject } from '@/lib/studio/project';
import { useSelection } from '@/lib/studio/selection';
import { portableContent } from '@/lib/studio/storage/portable';
import { Button } from '../ui/Button';
import { formatBytes } from '../ui/format';
import { Menu, MenuItem, MenuSeparator } from '../ui/Menu';
import { useCommands } from '../ui/useCommands';
import { exportProject, exportSparkJob } from './actions';

/** Rendered only while the menu is open, since finding a folder's data reads every binding. */
function ProjectItems() {
  const bytes = Object.values(portableContent().data).reduce((sum, { size }) => sum + size, 0);
  return (
    <>
      <MenuItem icon={FileArchive} hint={`${formatBytes(bytes)} of data`} onSelect={() => void exportProject(true)}>
        YAML and data (zip)
      </MenuItem>
      <MenuItem icon={FileCode} onSelect={() => void exportProject(false)}>
        YAML only (zip)
      </MenuItem>
    </>
  );
}

const COMMANDS = [
  { title: 'Export YAML and data', group: 'Project', run: () => void exportProject(true) },
  { title: 'Export YAML only', group: 'Project', run: () => void exportProject(false) },
];

export function ExportMenu() {
  const isOpen = useProject((state) => state.opened > 0);
  const mapping = useSelection((state) => state.mapping);
  const exportJob = () => void (mapping && exportSparkJob(mapping));
  const jobCommands = mapping ? [{ title: `Export ${mapping} as a Spark job`, group: 'Project', run: exportJob }] : [];
  useCommands(isOpen ? [...COMMANDS, ...jobCommands] : []);
  return (
    <Menu
      align="end"
      trigger={
        <Button icon={Download} disabled={!isOpen}>
          Export
        </Button>
      }
    >
      <ProjectItems />
      <MenuSeparator />
      <MenuItem icon={Server} hint={mapping ?? 'needs a mapping'} disabled={!mapping} onSelect={exportJob}>
        Spark job (zip)
      </MenuItem>
    </Menu>
  );
}
