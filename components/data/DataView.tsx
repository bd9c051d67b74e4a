import { Boxes, ChevronRight, Trash2, Upload } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { ModelDialogs } from '@/components/model/dialogs/ModelDialogs';
import { Button, IconButton, LinkButton } from '@/components/ui/Button';
import type { Compilation } from '@/lib/compiler/compilation';
import type { Entity } from '@/lib/compiler/model';
import { Refusal } from '@/lib/engine/refusal';
import { isOpen, STRING } from '@/lib/expression/types';
import type { BindingDocument } from '@/lib/project/schema/binding';
import { useCompilation } from '@/lib/studio/compilation';
import { callEngine, type CallOptions } from '@/lib/studio/engine/client';
import type { Reading } from '@/lib/studio/engine/data-calls';
import { notify } from '@/lib/studio/notifications';
import { editAside, useProject } from '@/lib/studio/project';
import { select, useSelection } from '@/lib/studio/selection';
import { bindEntity, startTask } from './flow';
import { PickFiles } from './PickFiles';
import { readingOf } from './reading';
import { mayRead } from './staging';
import { tableWith } from './tables';
import { useWork } from './useWork';
import { FileList } from './view/FileList';
import { readersOf } from './view/readers';
import { Records } from './view/Records';

const showAll = () => select({ dataFile: undefined, entity: undefined });

function Heading({ title, entity, children }: { title: string; entity?: string; children: ReactNode }) {
  return (
    <div data-entity={entity} className="flex h-9 shrink-0 items-center gap-1 border-b pr-1.5 pl-3">
      <LinkButton className="shrink-0" onClick={showAll}>
        All files
      </LinkButton>
      <ChevronRight className="text-faint size-3" />
      <h2 className="mr-auto truncate font-semibold">{title}</h2>
      {children}
    </div>
  );
}

function BoundData({ entity: { name, attributes }, binding }: { entity: Entity; binding: BindingDocument }) {
  const data = useProject((state) => state.data);
  const { location, sample } = binding.physical;
  const stamps = Object.entries(data).flatMap(([path, { stamp }]) =>
    mayRead(location, path) || path === sample ? [stamp] : [],
  );
  const columns = attributes.map(({ name, type }) => ({ name, type: isOpen(type) ? STRING : type }));
  return (
    <>
      <Heading title={location} entity={name}>
        <Button variant="ghost" icon={Boxes} onClick={() => select({ view: 'model', entity: name })}>
          {name}
        </Button>
        <PickFiles
          icon={Upload}
          inputLabel={`Newer file for ${name}`}
          onPick={(picked) => bindEntity(name, { picked })}
        >
          Newer file
        </PickFiles>
      </Heading>
      <div className="min-h-0 flex-1">
        <Records
          version={JSON.stringify([name, columns, binding.physical, stamps])}
          findReading={async () => ({ name, columns, binding })}
        />
      </div>
    </>
  );
}

async function inferReading(path: string, call: CallOptions): Promise<Reading> {
  const { data } = useProject.getState();
  const { sources } = await callEngine('findSources', [data, [path], []], call);
  const { entities, problems } = await callEngine('proposeModel', [data, sources.slice(0, 1), false], call);
  if (!entities[0]) throw new Refusal('NO_DATA', problems[0]?.message ?? `${path} holds no table.`);
  // An entity of the project may have the same name, and its table must stay in the engine.
  return { ...readingOf(entities[0]), name: path };
}

/** A file that no entity reads, or the whole table that it is a part of: one part of a Delta table can hold deleted rows. */
function LooseData({ file }: { file: string }) {
  const data = useProject((state) => state.data);
  const { path, files } = tableWith(file, Object.keys(data));
  const stamps = files.map((each) => data[each]?.stamp).join();
  function remove() {
    editAside({ label: `Remove ${path}`, data: Object.fromEntries(files.map((each) => [each, undefined])) });
    notify({ title: `Removed ${path}`, detail: 'Undo brings it back.' });
  }
  return (
    <>
      <Heading title={path}>
        <Button variant="primary" icon={Boxes} onClick={() => startTask({ kind: 'import', offer: { location: path } })}>
          Make an entity of it
        </Button>
        <IconButton icon={Trash2} label="Remove from the project" onClick={remove} />
      </Heading>
      <div className="min-h-0 flex-1">
        <Records version={path + stamps} findReading={(call) => inferReading(path, call)} />
      </div>
    </>
  );
}

function Shown({ model }: { model: Compilation }) {
  const { dataFile = '', entity: picked } = useSelection();
  const data = useProject((state) => state.data);
  const file = Object.hasOwn(data, dataFile) ? data[dataFile] : undefined;
  const bindings = model.project.documents.binding.map(({ value }) => value);
  const found = useWork(JSON.stringify([bindings, Object.keys(data)]), () => readersOf(bindings, data));
  const readers = found.result?.get(dataFile) ?? [];
  const name = !file || found.busy || readers.includes(picked ?? '') ? picked : readers[0];
  // The inspector beside this view shows the picked entity, which must be the one that reads the file.
  useEffect(() => void (name !== picked && select({ entity: name })), [name, picked]);
  if (!found.result) return null;
  const entity = model.entities.get(name ?? '');
  if (entity?.binding && entity.attributes.length > 0) return <BoundData entity={entity} binding={entity.binding} />;
  return file ? <LooseData file={dataFile} /> : <FileList readers={found.result} />;
}

export function DataView() {
  const model = useCompilation(({ good }) => good);
  return (
    <div className="bg-surface flex h-full flex-col">
      {model && <Shown model={model} />}
      <ModelDialogs />
    </div>
  );
}
