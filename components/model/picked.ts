import type { Address } from '@/lib/project/diagnostic';
import { showForm, showSide } from '@/lib/studio/panels';
import { select, useSelection, type Selection } from '@/lib/studio/selection';

type Origin = Selection['origin'];

function pick(next: Partial<Selection>): void {
  select(next);
  if (next.origin === 'canvas') showForm();
  else showSide('inspector');
}

export const pickEntity = (entity: string | undefined, origin: Origin = 'form'): void => pick({ entity, origin });

export const pickMember = (entity: string, address: Address, origin: Origin = 'form'): void =>
  pick({ entity, address, origin });

/** Picks a document that is no entity's: a named type, an aggregator or the settings. */
export const pickDocument = (address: Address): void => pick({ entity: undefined, address, origin: 'form' });

/** Which of the attributes or relationships of the document at `at` is picked, if any is. */
export function usePickedMember(at: Address | undefined, list: 'attributes' | 'relationships'): number | undefined {
  return useSelection(({ address }) => {
    if (!at || address?.file !== at.file || address.document !== at.document) return undefined;
    const [key, index] = address.path;
    return key === list && typeof index === 'number' ? index : undefined;
  });
}
