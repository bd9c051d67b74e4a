import clsx from 'clsx';
import { Plus, Workflow } from 'lucide-react';
import { memo, useDeferredValue } from 'react';
import { Button } from '@/components/ui/Button';
import { EmptyState } from '@/components/ui/EmptyState';
import { useCommands } from '@/components/ui/useCommands';
import { useCompilation } from '@/lib/studio/compilation';
import { usePanels } from '@/lib/studio/panels';
import { useSelection } from '@/lib/studio/selection';
import { duplicateMapping, editColumns, insertStep, renameStep } from './actions';
import { Chain } from './chain/Chain';
import { dropStep, nearestGap } from './chain/dragging';
import { Palette } from './chain/Palette';
import { ColumnEditor } from './columns/ColumnEditor';
import { Dialogs } from './Dialogs';
import { DragArea } from './DragArea';
import type { Subject } from './gestures/subject';
import { Header } from './Header';
import { KINDS, STEP_TYPES } from './kinds';
import { ProblemBar, useUnshownErrors } from './ProblemBar';
import { identityOf, openDialog, useSelectedStep, useSubject } from './state';

const group = 'Mapping';
const startMapping = () => openDialog({ kind: 'new' });

const Builder = memo(function Builder({ subject }: { subject: Subject }) {
  const mode = usePanels((state) => state.builder);
  const stale = useCompilation((state) => state.stale);
  const selected = useSelectedStep(subject);
  const problems = useUnshownErrors(subject);
  const last = subject.mapping.steps.length - 1;
  const addsAt = selected < 0 ? last - 1 : Math.min(selected, last - 1);

  useCommands([
    ...STEP_TYPES.map((type) => ({
      title: `Add step: ${KINDS[type].label}`,
      group,
      run: () => insertStep(type, addsAt),
    })),
    { title: "Edit the output's columns", group, run: () => editColumns(subject, last) },
    { title: 'Rename this mapping', group, run: () => renameStep(subject, -1) },
    { title: 'Duplicate this mapping', group, run: duplicateMapping },
    { title: 'Delete this mapping', group, run: () => openDialog({ kind: 'delete mapping' }) },
  ]);
  return (
    <section aria-label={`Mapping ${subject.mapping.name}`} className="@container flex h-full flex-col">
      <Header subject={subject} />
      <div className={clsx('flex min-h-0 flex-1 flex-col', stale && 'grayscale')}>
        {mode === 'columns' ? (
          <ColumnEditor subject={subject} />
        ) : (
          <DragArea collisionDetection={nearestGap} onDragEnd={(event) => dropStep(subject, event)}>
            <Chain subject={subject} />
            <div className="flex h-10 shrink-0 items-start pt-0.5">
              <Palette subject={subject} index={addsAt} />
            </div>
          </DragArea>
        )}
        <ProblemBar subject={subject} problems={problems} />
      </div>
    </section>
  );
});

export function MappingView() {
  const subject = useSubject();
  // The diagnostics of a key typed in the YAML do not wait for the picture. A gesture on the picture shows at once.
  const deferred = useDeferredValue(subject);
  const drawn = useSelection(({ origin }) => origin === 'text') ? deferred : subject;
  const isEmpty = useCompilation(({ good, pending }) => good?.mappings.size === 0 && !pending);

  useCommands([{ title: 'New mapping', group, run: startMapping }]);
  return (
    <>
      {drawn && <Builder key={identityOf(drawn)} subject={drawn} />}
      {isEmpty && (
        <EmptyState
          icon={Workflow}
          title="No mapping yet"
          actions={
            <Button variant="primary" icon={Plus} onClick={startMapping}>
              Start a mapping
            </Button>
          }
        >
          A mapping turns the records of one entity into a table, step by step, and accounts for every one of them.
        </EmptyState>
      )}
      <Dialogs subject={subject} />
    </>
  );
}
