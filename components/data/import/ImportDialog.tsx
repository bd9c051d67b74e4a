import { useMemo, useState } from 'react';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { Dialog } from '@/components/ui/Dialog';
import { plural } from '@/components/ui/format';
import { Checkbox } from '@/components/ui/Switch';
import { Segmented } from '@/components/ui/Tabs';
import { Refusal } from '@/lib/engine/refusal';
import type { ReadOptions } from '@/lib/project/schema/binding';
import { starterMapping } from '@/lib/sources/infer/starter';
import { baseName } from '@/lib/sources/paths';
import { useCompilation } from '@/lib/studio/compilation';
import { callEngine, type CallOptions } from '@/lib/studio/engine/client';
import { notifyFailure } from '@/lib/studio/notifications';
import { whatBreaks } from '@/lib/studio/refactor';
import { isUntouchedExample } from '@/lib/studio/storage/session';
import { endTask, type Offer } from '../flow';
import { stageInProject } from '../offer';
import { stage } from '../staging';
import { useWork } from '../useWork';
import { Working } from '../Working';
import { accept, filesAfter, projectNameFor, type Import } from './accept';
import { chosenProposal, NO_CHOICES } from './choices';
import { Review } from './Review';

const DESTINATIONS = [
  { value: 'open', label: 'Add to this project' },
  { value: 'new', label: 'Start a new project' },
] as const;

function takenNames(isNew: boolean): string[] {
  const model = isNew ? undefined : useCompilation.getState().good;
  return model ? [...model.entities.keys(), ...model.mappings.keys()] : [];
}

async function propose(offer: Offer, isNew: boolean, options: ReadonlyMap<string, ReadOptions>, call: CallOptions) {
  const staged = isNew && 'picked' in offer ? stage(offer.picked) : undefined;
  const { data, tops, all } = staged ? { ...staged, all: staged.data } : stageInProject(offer);
  const { sources, ignored } = await callEngine('findSources', [all, tops, takenNames(isNew)], call);
  if (sources.length === 0) {
    const which = ignored.length > 0 ? ` (${ignored.slice(0, 5).map(baseName).join(', ')})` : '';
    throw new Refusal('NO_DATA', `None of these files${which} is CSV, TSV, Parquet, JSON, Excel or a Delta table.`);
  }
  const stated = sources.map(({ name, physical }) => ({
    name,
    physical: { ...physical, options: { ...physical.options, ...options.get(name) } },
  }));
  return { data, all, ignored, proposal: await callEngine('proposeModel', [all, stated, !isNew], call) };
}

export function ImportDialog({ offer }: { offer: Offer }) {
  const [isNew, setIsNew] = useState(() => 'picked' in offer && isUntouchedExample());
  const [options, setOptions] = useState<ReadonlyMap<string, ReadOptions>>(new Map());
  const [choices, setChoices] = useState(NO_CHOICES);
  const [withStarter, setWithStarter] = useState(true);
  const [accepting, setAccepting] = useState(false);
  const found = useWork(JSON.stringify([isNew, [...options]]), (call) => propose(offer, isNew, options, call));
  const { result } = found;

  const proposal = useMemo(() => result && chosenProposal(result.proposal, choices), [result, choices]);
  const starter = useMemo(() => proposal && starterMapping(proposal, takenNames(isNew)), [proposal, isNew]);
  const chosen: Import | undefined = result &&
    proposal && {
      proposal,
      mapping: withStarter ? starter : undefined,
      data: result.data,
      project: isNew ? projectNameFor(offer) : undefined,
    };
  const check = useWork(JSON.stringify([found.busy, proposal, withStarter]), async () =>
    chosen && !found.busy ? (await whatBreaks(filesAfter(chosen))).errors : [],
  );
  const fault = check.failure ?? check.result?.[0]?.message;

  if (!result || !chosen) {
    return (
      <Dialog
        title={found.failure ? 'Nothing was added' : 'Reading your data'}
        onClose={endTask}
        footer={<Button onClick={endTask}>{found.failure ? 'Close' : 'Cancel'}</Button>}
      >
        {found.failure ? (
          <Banner tone="danger" className="rounded-md">
            {found.failure}
          </Banner>
        ) : (
          <Working progress={found.progress} />
        )}
      </Dialog>
    );
  }

  const { entities, relationships } = chosen.proposal;
  function finish(what: Import) {
    setAccepting(true);
    accept(what)
      .catch((error: unknown) => notifyFailure('Nothing was added', error))
      .finally(() => setAccepting(false));
  }
  const footer = (
    <>
      <div className="mr-auto min-w-0 flex-1">
        {found.busy ? (
          <Working progress={found.progress} />
        ) : (
          starter && (
            <Checkbox
              label={`Add a first mapping. ${starter.description ?? starter.name}`}
              checked={withStarter}
              onChange={setWithStarter}
            />
          )
        )}
      </div>
      {'picked' in offer && (
        <Segmented
          label="Where it goes"
          value={isNew ? 'new' : 'open'}
          options={DESTINATIONS}
          onChange={(where) => setIsNew(where === 'new')}
        />
      )}
      <Button onClick={endTask}>Cancel</Button>
      <Button
        variant="primary"
        busy={accepting}
        disabled={found.busy || entities.length === 0}
        onClick={() => finish(chosen)}
      >
        Import
      </Button>
    </>
  );
  const summary = `${plural(entities.length, 'entity', 'entities')} and ${plural(relationships.length, 'relationship')}, worked out from every record. Change whatever is wrong.`;
  return (
    <Dialog size="xl" title="Review the model" description={summary} onClose={endTask} footer={footer}>
      <div className="flex h-[min(44rem,90dvh-9.5rem)] flex-col gap-2">
        {fault && (
          <Banner tone="danger" className="rounded-md">
            With these choices the project would have a problem: {fault}
          </Banner>
        )}
        <Review
          proposal={result.proposal}
          ignored={result.ignored}
          data={result.all}
          choices={choices}
          onChoices={setChoices}
          options={options}
          onOptions={setOptions}
        />
      </div>
    </Dialog>
  );
}
