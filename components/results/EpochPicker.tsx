import { useMemo } from 'react';
import { epochChoices } from '@/lib/studio/epochs';
import { chooseEpoch, usePreview } from '@/lib/studio/preview';
import { Combobox } from '../ui/Combobox';
import { plural } from '../ui/format';

/** Shown only for a mapping that reads one epoch. */
export function EpochPicker() {
  const epoch = usePreview((state) => state.epoch);
  const epochs = usePreview((state) => state.epochs);
  const options = useMemo(
    () => epochChoices(epochs ?? []).map((choice) => ({ value: choice.epoch, hint: plural(choice.records, 'record') })),
    [epochs],
  );
  if (!epochs) return null;
  return (
    <div className="mr-2 flex items-center gap-2">
      <span aria-hidden className="text-faint text-xs">
        Epoch
      </span>
      <Combobox
        aria-label="Epoch"
        allowCustom
        value={epoch}
        options={options}
        onChange={chooseEpoch}
        searchPlaceholder="A day, a month, or A..B"
        className="max-w-52 min-w-29 tabular-nums"
      />
    </div>
  );
}
