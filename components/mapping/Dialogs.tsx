import { Command } from 'cmdk';
import { DeleteDialog } from '@/components/editor/DeleteDialog';
import { createMapping } from '@/components/model/edits/create';
import { Dialog } from '@/components/ui/Dialog';
import { plural } from '@/components/ui/format';
import { CONTROL, OPTION } from '@/components/ui/styles';
import { applyChanges } from '@/lib/project/edit/apply';
import { removeDocument } from '@/lib/project/edit/documents';
import { useCompilation } from '@/lib/studio/compilation';
import { removeStep } from './gestures/steps';
import { morphismsOf, type Subject } from './gestures/subject';
import { closeDialog, useBuilder } from './state';

function NewMappingDialog() {
  const entities = useCompilation((state) => state.good?.entities);
  return (
    <Dialog
      title="New mapping"
      size="sm"
      description="Choose the entity whose records are the input."
      onClose={closeDialog}
    >
      <Command label="Source entity">
        <Command.Input placeholder="Find an entity…" className={`${CONTROL} w-full`} />
        <Command.List className="mt-2 max-h-72 overflow-y-auto">
          <Command.Empty className="text-faint px-2 py-1">
            {entities?.size
              ? 'Nothing matches.'
              : 'There is no entity yet. Drop a data file here, or add one in the model.'}
          </Command.Empty>
          {[...(entities?.values() ?? [])].map(({ name, attributes, binding, producers }) => (
            <Command.Item
              key={name}
              value={name}
              className={OPTION}
              onSelect={() => {
                closeDialog();
                createMapping(name);
              }}
            >
              <span className="mr-auto truncate">{name}</span>
              <span className="text-faint shrink-0 text-xs">
                {!binding && producers[0] ? `made by ${producers[0]}` : plural(attributes.length, 'attribute')}
              </span>
            </Command.Item>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}

export function Dialogs({ subject }: { subject?: Subject }) {
  const dialog = useBuilder((state) => state.dialog);
  if (dialog?.kind === 'new') return <NewMappingDialog />;
  if (!dialog || !subject) return null;
  const { name, document } = subject.mapping;
  return dialog.kind === 'delete mapping' ? (
    <DeleteDialog
      what={name}
      remove={(files) => removeDocument(files, document.file, document.index)}
      onClose={closeDialog}
    />
  ) : (
    <DeleteDialog
      what={morphismsOf(subject)[dialog.index]?.name ?? 'the step'}
      remove={(files) => applyChanges(files, removeStep(subject, dialog.index).changes)}
      onClose={closeDialog}
    />
  );
}
