import { useState } from 'react';
import { gesture } from '@/components/model/edits/gesture';
import { bindingOf } from '@/components/model/edits/subject';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { Dialog } from '@/components/ui/Dialog';
import { plural } from '@/components/ui/format';
import { Refusal } from '@/lib/engine/refusal';
import type { ReadOptions } from '@/lib/project/schema/binding';
import type { Drift } from '@/lib/sources/infer/drift';
import { formatOf } from '@/lib/sources/paths';
import { compiled } from '@/lib/studio/compilation';
import { callEngine, type CallOptions } from '@/lib/studio/engine/client';
import { isAbort, messageOf } from '@/lib/studio/notifications';
import { edit } from '@/lib/studio/project';
import { select, useSelection } from '@/lib/studio/selection';
import { endTask, startTask, type Offer } from '../flow';
import { stageInProject } from '../offer';
import { Questions, ReadOptionFields } from '../ReadOptionFields';
import { filesRead, type Data } from '../staging';
import { useWork } from '../useWork';
import { Working } from '../Working';
import { rebound, suggestedRemedies, withPhysical, type Remedies } from './changes';
import { DriftList } from './DriftList';

function bind(entity: string, drift: Drift, remedies: Remedies, data: Data): void {
  endTask();
  gesture(`Bind ${entity} to ${drift.physical.location}`, ({ project }, options) => {
    edit(rebound(project, entity, drift, remedies), { ...options, data: filesRead(data, [drift.physical]) });
    if (useSelection.getState().view === 'data') select({ entity, dataFile: undefined });
  });
}

/** A pattern, an address or a file that is not here cannot be compared. It is written as it was typed. */
function bindUnseen(entity: string, location: string): undefined {
  endTask();
  gesture(`Bind ${entity} to ${location}`, ({ project }, options) => {
    const old = bindingOf(project, entity)?.value.physical;
    const type = /^jdbc:/i.test(location) ? 'JDBC' : (formatOf(location) ?? old?.type ?? 'PARQUET');
    edit(withPhysical(project, entity, { ...old, type, location }), options);
  });
}

async function compare(entity: string, offer: Offer, options: ReadOptions, call: CallOptions) {
  const { data, tops, all } = stageInProject(offer);
  if ('location' in offer && !Object.hasOwn(all, offer.location)) return bindUnseen(entity, offer.location);
  const declared = (await compiled()).entities.get(entity);
  const { sources } = await callEngine('findSources', [all, tops, []], call);
  const places = new Set(sources.map(({ physical }) => physical.location));
  const sheet = declared?.binding?.physical.options?.sheet;
  const source =
    sources.find(({ name, physical }) => (sheet ? physical.options?.sheet === sheet : name === entity)) ?? sources[0];
  if (!source || places.size > 1) {
    throw new Refusal(
      'NO_DATA',
      source
        ? `That folder holds ${places.size} different tables, and ${entity} reads one.`
        : 'That holds no CSV, Parquet, JSON, Excel or Delta data.',
    );
  }
  const { physical } = source;
  try {
    const drift = await callEngine('findDrift', [all, entity, physical, options], call);
    const isBlank = declared?.attributes.length === 0;
    const suggested = suggestedRemedies(drift, isBlank);
    // An entity's first file needs no review if it fits.
    const fits = drift.missing.length + drift.retyped.length + drift.questions.length === 0;
    if (fits && !declared?.binding && Object.keys(options).length === 0)
      return void bind(entity, drift, suggested, data);
    return { physical: drift.physical, found: { drift, suggested, data } };
  } catch (error) {
    if (isAbort(error)) throw error;
    return { physical, failure: messageOf(error) };
  }
}

/** Shows how new data differs from what an entity declares, before the entity is bound to it. */
export function BindDialog({ entity, offer }: { entity: string; offer: Offer }) {
  const [options, setOptions] = useState<ReadOptions>({});
  const [chosen, setChosen] = useState<{ drift: Drift; remedies: Remedies }>();
  const work = useWork(JSON.stringify(options), (call) => compare(entity, offer, options, call));
  const { physical, found } = work.result ?? {};
  const failure = work.failure ?? work.result?.failure;
  const remedies = found && (chosen?.drift === found.drift ? chosen.remedies : found.suggested);
  const footer = (
    <>
      {'picked' in offer && (
        <Button variant="ghost" className="mr-auto" onClick={() => startTask({ kind: 'import', offer })}>
          Import as a new entity instead
        </Button>
      )}
      <Button onClick={endTask}>Cancel</Button>
      <Button
        variant="primary"
        disabled={work.busy || !found}
        onClick={() => found && remedies && bind(entity, found.drift, remedies, found.data)}
      >
        Use this data
      </Button>
    </>
  );
  const about =
    found &&
    `${found.drift.physical.location} has ${plural(found.drift.records, 'record')}. No file is replaced, and you can undo this.`;
  return (
    <Dialog size="lg" title={`New data for ${entity}`} description={about} onClose={endTask} footer={footer}>
      <div className="flex flex-col gap-3">
        {work.busy && <Working progress={work.progress} />}
        {failure && (
          <Banner tone="danger" className="rounded-md">
            {failure}
          </Banner>
        )}
        {found && remedies && (
          <>
            <Questions questions={found.drift.questions} stated={options} onChange={setOptions} />
            <DriftList
              drift={found.drift}
              remedies={remedies}
              onChange={(next) => setChosen({ drift: found.drift, remedies: next })}
            />
          </>
        )}
        {physical && (
          <details open={failure !== undefined || undefined}>
            <summary className="text-muted mb-2 cursor-pointer text-xs font-medium">Read options</summary>
            <ReadOptionFields physical={physical} stated={options} onChange={setOptions} />
          </details>
        )}
      </div>
    </Dialog>
  );
}
