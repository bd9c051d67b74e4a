import { useMemo, useState } from 'react';
import { create } from 'zustand';
import type { ValuePath } from '@/lib/project/diagnostic';
import type { AnyDocument } from '@/lib/project/documents';
import { startsWith } from '@/lib/project/places';
import { useCompilation } from '@/lib/studio/compilation';
import { useSelection } from '@/lib/studio/selection';
import type { Subject } from './gestures/subject';

interface BuilderState {
  dialog?: { kind: 'new' } | { kind: 'delete mapping' } | { kind: 'delete step'; index: number };
  /**
   * A step whose form should take the focus as soon as it is shown: its name, or its first expression. If that is yet
   * to be added, it waits for the compilation `after` this one.
   */
  focus?: { step: string | undefined; on: 'name' | 'expression'; after?: Subject['model'] };
}

export const useBuilder = create<BuilderState>(() => ({}));

export const openDialog = (dialog: BuilderState['dialog']): void => useBuilder.setState({ dialog });
export const closeDialog = (): void => openDialog(undefined);

/** After a rename the selection is ahead of the compiler. What it named is held on to, so that nothing blinks. */
function useHeld<T>(value: T, isLost: boolean): T {
  const held = useCompilation(({ pending }) => pending && isLost);
  const [last, setLast] = useState(value);
  if (!held && last !== value) setLast(value);
  return held ? last : value;
}

/** The selected mapping, as it last was when its text could be read. */
export function useSubject(): Subject | undefined {
  const model = useCompilation((state) => state.good);
  const name = useSelection((state) => state.mapping);
  const subject = useMemo(() => {
    const mapping = name === undefined ? undefined : model?.mappings.get(name);
    return model && mapping && { model, mapping };
  }, [model, name]);
  return useHeld(subject, !!model && !subject);
}

/** Tells mappings apart, and survives a rename. */
export const identityOf = ({ mapping: { document } }: Subject): string => `${document.index} ${document.file}`;

/** The selected step's place in the chain, where the source is 0. Without one it is -1. */
export function useSelectedStep({ mapping: { steps } }: Subject): number {
  const step = useSelection((state) => state.step);
  // Two steps may have one name for a while, and then only the address tells them apart.
  const addressed = useSelection(({ address }) =>
    address?.path[0] === 'morphisms' ? Number(address.path[1]) + 1 : -1,
  );
  const found =
    steps[addressed] && steps[addressed].name === step ? addressed : steps.findIndex(({ name }) => name === step);
  return useHeld(found, found < 0 && step !== undefined);
}

/** Which item of the list at `list` the selection is in, if any. */
export function usePickedItem({ file, index }: AnyDocument, list: ValuePath): number | undefined {
  return useSelection(({ address }) => {
    const isWithin = address?.file === file && address.document === index && startsWith(address.path, list);
    const item = isWithin ? address.path[list.length] : undefined;
    return typeof item === 'number' ? item : undefined;
  });
}
