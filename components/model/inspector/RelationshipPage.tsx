import { Link2, Plus, Trash2 } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import type { Compilation } from '@/lib/compiler/compilation';
import { formatType } from '@/lib/expression/types';
import { addressOf } from '@/lib/project/places';
import { listOf } from '@/lib/project/schema/common';
import type { EntityDocument } from '@/lib/project/schema/model';
import { askToDelete } from '../canvas/state';
import { reverseOf, setJoin, setJoinBothWays, setValue, type Side } from '../edits/changes';
import { relate } from '../edits/create';
import { keyOf, pairsOf, proposeNames, proposeRelationship, reverseDraft } from '../edits/propose-relationship';
import { entityNamed } from '../edits/subject';
import { formOf } from '../form/document-form';
import { FormField, NameField } from '../form/fields';
import { JoinFields } from '../form/JoinFields';
import { Problems } from '../form/Problems';
import { pickMember } from '../picked';
import { Item, Note, Page } from './Page';

/** An entity as a document has it, or would have it if it is only inferred. */
function shapeOf({ project, entities }: Compilation, name: string): EntityDocument | undefined {
  const entity = entities.get(name);
  const attributes = entity?.attributes.map((each, index) => ({
    name: each.name,
    type: formatType(each.type),
    primary_key: entity.key.includes(index),
  }));
  return entityNamed(project, name)?.value ?? (attributes && { name, attributes });
}

function Reverse({ model, side }: { model: Compilation; side: Side }) {
  const reverse = reverseOf(model.project, side);
  const [from, to] = [side.document.value, entityNamed(model.project, side.relationship.target)?.value];
  if (!to) return null;
  const { cardinality } = side.relationship;
  const pairs = pairsOf(side.relationship, keyOf(to));
  const back = reverseDraft({
    from: from.name,
    to: to.name,
    pairs,
    cardinality,
    ...proposeNames(from, to, pairs, cardinality),
  });
  return (
    <Section
      title="Reverse"
      actions={
        reverse && (
          <IconButton
            icon={Trash2}
            size="sm"
            label="Delete the reverse alone"
            onClick={() =>
              askToDelete({ kind: 'relationship', entity: to.name, name: reverse.relationship.name, alone: true })
            }
          />
        )
      }
    >
      {reverse ? (
        <>
          <Item
            icon={Link2}
            name={`${to.name}.${reverse.relationship.name}`}
            detail={reverse.relationship.cardinality}
            onOpen={() => pickMember(to.name, addressOf(reverse.document, ['relationships', reverse.index]))}
          />
          <Note>A change to the join is made to both.</Note>
        </>
      ) : (
        <Button icon={Plus} onClick={() => relate(back, false)}>
          <span className="truncate">
            Add {to.name}.{back.name}
          </span>
        </Button>
      )}
    </Section>
  );
}

export function RelationshipPage({ model, side }: { model: Compilation; side: Side }) {
  const { document, index, relationship } = side;
  const form = formOf(model, document, ['relationships', index]);
  const subject = { kind: 'relationship', entity: document.value.name, name: relationship.name } as const;
  const target = shapeOf(model, relationship.target);
  function retarget(name: string) {
    const to = shapeOf(model, name);
    if (!to || name === relationship.target) return;
    const join = proposeRelationship(document.value, listOf(relationship.join_key)[0], to);
    form.apply(`Lead ${relationship.name} to ${name}`, [
      setValue(document, [...form.base, 'target'], name),
      ...setJoin(side, join, keyOf(to)),
    ]);
  }
  return (
    <Page title={relationship.name} entity={subject.entity} subject={subject}>
      <Section title="Relationship">
        <NameField form={form} subject={subject} />
        <Field inline label="Leads to">
          <Combobox value={relationship.target} options={[...model.entities.keys()]} onChange={retarget} />
        </Field>
        <Problems problems={form.problems('target')} />
        <FormField form={form} name="description" label="Description" />
      </Section>
      <Section title="Join">
        {target && (
          <JoinFields
            from={document.value}
            to={target}
            join={{ pairs: pairsOf(relationship, keyOf(target)), cardinality: relationship.cardinality }}
            onChange={(join) =>
              form.apply(
                `Change the join of ${relationship.name}`,
                setJoinBothWays(model.project, side, join, keyOf(target)),
              )
            }
          />
        )}
        <Problems problems={form.problemsBesides('name', 'target', 'description')} />
      </Section>
      <Reverse model={model} side={side} />
    </Page>
  );
}
