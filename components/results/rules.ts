import type { ValuePath } from '@/lib/project/diagnostic';
import { addressOf } from '@/lib/project/places';
import { useCompilation } from '@/lib/studio/compilation';
import { notify } from '@/lib/studio/notifications';
import { showSide } from '@/lib/studio/panels';
import { select } from '@/lib/studio/selection';

type RulePlace = { mapping: string; at: ValuePath } | { entity: string; attribute?: string };

/** Shows a rule in the YAML, and leaves the view and its results where they are. */
export function showRule(place: RulePlace): void {
  const { mapping = [], entity = [] } = useCompilation.getState().good?.project.documents ?? {};
  const address = () => {
    if ('mapping' in place) {
      const document = mapping.find(({ value }) => value.name === place.mapping);
      return document && addressOf(document, place.at);
    }
    const document = entity.find(({ value }) => value.name === place.entity);
    const index = document?.value.attributes.findIndex(({ name }) => name === place.attribute) ?? -1;
    return document && addressOf(document, index < 0 ? ['grain'] : ['attributes', index]);
  };
  const found = address();
  if (!found) return void notify({ title: 'The project no longer has that rule.' });
  select({ address: found });
  showSide('yaml');
}
