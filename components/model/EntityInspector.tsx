import { useState } from 'react';
import { Banner } from '@/components/ui/Banner';
import type { Compilation } from '@/lib/compiler/compilation';
import { documentAt } from '@/lib/project/places';
import { useCompilation } from '@/lib/studio/compilation';
import { useSelection } from '@/lib/studio/selection';
import { entityNamed } from './edits/subject';
import { AttributePage } from './inspector/AttributePage';
import { AggregatorPage, TypePage } from './inspector/DefinitionPages';
import { EntityPage, InferredPage } from './inspector/EntityPage';
import { ProjectPage, SettingsPage } from './inspector/ProjectPages';
import { RelationshipPage } from './inspector/RelationshipPage';

/** A rename picks the new name before the model has it. Until then the form stays, and keeps the focus. */
function usePickedEntity({ entities }: Compilation): string | undefined {
  const picked = useSelection(({ entity }) => entity);
  const pending = useCompilation((state) => state.pending);
  const [shown, setShown] = useState(picked);
  const name = pending && picked !== undefined && !entities.has(picked) ? shown : picked;
  if (name !== shown) setShown(name);
  return name;
}

function PickedPage({ model }: { model: Compilation }) {
  const { address } = useSelection();
  const name = usePickedEntity(model);
  const addressed = address && documentAt(model.project, address);
  const key = JSON.stringify([name, address?.file, address?.document, address?.path.slice(0, 2)]);
  if (addressed?.kind === 'type') return <TypePage key={key} model={model} document={addressed} />;
  if (addressed?.kind === 'aggregator') return <AggregatorPage key={key} model={model} document={addressed} />;
  if (addressed?.kind === 'cdme') return <SettingsPage model={model} document={addressed} />;

  const document = addressed?.kind === 'entity' ? addressed : entityNamed(model.project, name);
  if (!document) {
    const inferred = name === undefined ? undefined : model.entities.get(name);
    return inferred ? <InferredPage model={model} entity={inferred} /> : <ProjectPage model={model} />;
  }
  const [list, index] = (addressed === document && address?.path) || [];
  if (typeof index === 'number') {
    const attribute = list === 'attributes' && document.value.attributes[index];
    if (attribute) return <AttributePage model={model} document={document} index={index} attribute={attribute} />;
    const relationship = list === 'relationships' && document.value.relationships?.[index];
    if (relationship) return <RelationshipPage key={key} model={model} side={{ document, index, relationship }} />;
  }
  return <EntityPage key={document.file + document.index} model={model} document={document} />;
}

/** The form of whatever is picked in the model. */
export function EntityInspector() {
  const model = useCompilation(({ good }) => good);
  const stale = useCompilation((state) => state.stale);
  if (!model) return null;
  return (
    <>
      {stale && <Banner tone="warn">The YAML has a syntax error. Mend it to edit here again.</Banner>}
      <fieldset disabled={stale} className="min-w-0">
        <PickedPage model={model} />
      </fieldset>
    </>
  );
}
