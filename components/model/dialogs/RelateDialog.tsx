import { useState } from 'react';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Dialog } from '@/components/ui/Dialog';
import { Field } from '@/components/ui/Field';
import { Input } from '@/components/ui/Input';
import { Checkbox } from '@/components/ui/Switch';
import type { Compilation } from '@/lib/compiler/compilation';
import { commonType, formatType } from '@/lib/expression/types';
import type { EntityDocument } from '@/lib/project/schema/model';
import { useCanvas, type Relating } from '../canvas/state';
import { relate } from '../edits/create';
import { proposeNames, proposeRelationship, type Draft } from '../edits/propose-relationship';
import { nameProblem } from '../edits/rename';
import { entityNamed } from '../edits/subject';
import { JoinFields } from '../form/JoinFields';

const close = () => useCanvas.setState({ relating: undefined });

function typeClash({ entities }: Compilation, { from, to, pairs }: Draft): string | undefined {
  const typeOf = (entity: string, name: string) =>
    entities.get(entity)?.attributes.find((each) => each.name === name)?.type;
  for (const [own, other] of pairs) {
    const [a, b] = [typeOf(from, own), typeOf(to, other)];
    if (a && b && !commonType(a, b))
      return `${from}.${own} is ${formatType(a)} and ${to}.${other} is ${formatType(b)}. They cannot match until one type is changed.`;
  }
  return undefined;
}

function sentence(from: string, to: string, many: boolean): string {
  return `From each ${from} to ${many ? 'any number of' : 'one'} ${to}${many ? ' records' : ''}.`;
}

export function RelateDialog({ model, relating }: { model: Compilation; relating: Relating }) {
  const documentOf = (name?: string) => entityNamed(model.project, name)?.value;
  const from = documentOf(relating.from);
  const propose = (to: EntityDocument | undefined, partner?: string) =>
    from && to && proposeRelationship(from, relating.attribute, to, partner);
  const [proposal, setProposal] = useState(() => propose(documentOf(relating.to), relating.partner));
  const [typed, setTyped] = useState<Partial<Pick<Draft, 'name' | 'reverseName'>>>({});
  const [withReverse, setWithReverse] = useState(true);
  const to = documentOf(proposal?.to);
  if (!from) return null;

  const draft = proposal &&
    to && { ...proposal, ...proposeNames(from, to, proposal.pairs, proposal.cardinality), ...typed };
  const check = (entity: string, name: string) => nameProblem({ kind: 'relationship', entity, name: '' }, name.trim());
  const problem = draft && check(draft.from, draft.name);
  const twice = draft && draft.from === draft.to && draft.name.trim() === draft.reverseName.trim();
  const reverseProblem =
    draft && withReverse
      ? twice
        ? 'The two ways need different names.'
        : check(draft.to, draft.reverseName)
      : undefined;
  const ready = draft && !problem && !reverseProblem && draft.pairs.flat().every(Boolean);
  const clash = draft && typeClash(model, draft);

  function submit() {
    if (!ready) return;
    relate({ ...draft, name: draft.name.trim(), reverseName: draft.reverseName.trim() }, withReverse);
    close();
  }

  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" form="relate" disabled={!ready} autoFocus={relating.to !== undefined}>
        Add relationship
      </Button>
    </>
  );
  return (
    <Dialog title={`New relationship from ${from.name}`} onClose={close} footer={footer}>
      <form
        id="relate"
        className="flex flex-col gap-2"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Field label="Leads to">
          <Combobox
            value={draft?.to}
            placeholder="Choose an entity…"
            options={model.project.documents.entity.map(({ value }) => value.name)}
            onChange={(name) => setProposal(propose(documentOf(name)))}
          />
        </Field>
        {draft && to && (
          <>
            <JoinFields from={from} to={to} join={draft} onChange={(join) => setProposal({ ...draft, ...join })} />
            {clash && (
              <Banner tone="warn" className="rounded-md">
                {clash}
              </Banner>
            )}
            <div className="mt-1 grid grid-cols-2 gap-3 border-t pt-3">
              <Field label="Name" error={problem} hint={sentence(from.name, to.name, draft.cardinality === '1:N')}>
                <Input value={draft.name} onChange={(event) => setTyped({ ...typed, name: event.target.value })} />
              </Field>
              <Field
                label="Name of the reverse"
                error={reverseProblem}
                hint={sentence(to.name, from.name, draft.cardinality === 'N:1')}
              >
                <Input
                  disabled={!withReverse}
                  value={draft.reverseName}
                  onChange={(event) => setTyped({ ...typed, reverseName: event.target.value })}
                />
              </Field>
            </div>
            <Checkbox label="Add the reverse too" checked={withReverse} onChange={setWithReverse} />
          </>
        )}
      </form>
    </Dialog>
  );
}
