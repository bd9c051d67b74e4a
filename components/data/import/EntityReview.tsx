import { useMemo, useState } from 'react';
import { ListInput } from '@/components/model/form/ListInput';
import { Banner } from '@/components/ui/Banner';
import { Combobox } from '@/components/ui/Combobox';
import { DataGrid } from '@/components/ui/DataGrid';
import { Field } from '@/components/ui/Field';
import { plural } from '@/components/ui/format';
import { rowsSource } from '@/components/ui/grid/rowsSource';
import { CommitInput } from '@/components/ui/Input';
import { Tabs } from '@/components/ui/Tabs';
import type { ReadOptions } from '@/lib/project/schema/binding';
import type { EntityProposal } from '@/lib/sources/infer/proposal';
import { callEngine } from '@/lib/studio/engine/client';
import { ProfileHeadings, TABLE } from '../Profile';
import { readingOf } from '../reading';
import { Questions, ReadOptionFields } from '../ReadOptionFields';
import type { Data } from '../staging';
import { useWork } from '../useWork';
import { chosenEntity, merged, type EntityChoice } from './choices';
import { ColumnReview } from './ColumnReview';

interface EntityReviewProps {
  entity: EntityProposal;
  data: Data;
  choice?: EntityChoice;
  onChange(choice: EntityChoice): void;
  options: ReadOptions;
  onOptions(options: ReadOptions): void;
}

export function EntityReview({ entity, data, choice = {}, onChange, options, onOptions }: EntityReviewProps) {
  const [tab, setTab] = useState<'columns' | 'preview' | 'options'>('columns');
  const own = (name: string) => choice.attributes?.get(name);
  const retyped = {
    ...entity,
    attributes: entity.attributes.map((each) => ({ ...each, type: own(each.name)?.type ?? each.type })),
  };
  const isRetyped = entity.attributes.some(({ name }) => own(name)?.type);
  const tried = useWork(JSON.stringify(readingOf(retyped)), async (call) =>
    isRetyped ? callEngine('tryReading', [data, readingOf(retyped)], call) : undefined,
  );
  const read = (!tried.busy && tried.result) || {
    ...entity,
    profiles: entity.attributes.map(({ profile }) => profile),
  };
  const columnsText = JSON.stringify(
    retyped.attributes.map(({ name, type }) => ({ name: own(name)?.name ?? name, type })),
  );
  const preview = useMemo(() => rowsSource(JSON.parse(columnsText), read.preview), [columnsText, read.preview]);

  const chosen = chosenEntity(entity, choice);
  const kept = entity.attributes
    .filter(({ name }) => !own(name)?.left)
    .map(({ name }) => ({ value: name, label: own(name)?.name ?? name }));
  const proposedName = (label: string) => kept.find((each) => each.label === label)?.value ?? label;
  const epoch = chosen.epoch ? proposedName(chosen.epoch.field) : '';
  const keyIsProposed = chosen.key.map(proposedName).join() === entity.key.join();
  const ownKey =
    chosen.key.length > 0
      ? 'Your choice. Records that share it will be errors.'
      : 'With no key, a record is known by its position.';
  const tabs = [
    { value: 'columns', label: 'Columns' },
    { value: 'preview', label: 'Preview' },
    { value: 'options', label: 'Read options' },
  ] as const;
  return (
    <div className="flex h-full flex-col gap-2">
      <div className="grid grid-cols-3 gap-4">
        <Field
          label="Entity"
          hint={`${plural(entity.records, 'record')} in ${entity.files.length === 1 ? entity.physical.location : plural(entity.files.length, 'file')}`}
        >
          <CommitInput value={chosen.name} onCommit={(name) => onChange({ name: name.trim() || undefined })} />
        </Field>
        <Field label="Key" hint={keyIsProposed ? entity.keyEvidence : ownKey}>
          <ListInput
            values={chosen.key}
            options={kept.map(({ label }) => label)}
            placeholder="Add…"
            onChange={(key) => onChange({ key: key.map(proposedName) })}
          />
        </Field>
        <Field
          label="Epoch field"
          hint={epoch === entity.epoch?.field ? entity.epoch.evidence : 'The date by which a run can take one period.'}
        >
          <Combobox
            value={epoch}
            options={[{ value: '', label: 'None' }, ...kept]}
            onChange={(field) => onChange({ epoch: field })}
          />
        </Field>
      </div>
      <Questions questions={entity.questions} stated={options} onChange={onOptions} />
      {tried.failure && (
        <Banner tone="danger" className="rounded-md">
          {tried.failure}
        </Banner>
      )}
      {read.unreadable > 0 && (
        <Banner tone="warn" className="rounded-md">
          {plural(read.unreadable, 'record')} cannot be read this way. A run keeps each in its errors, with its text.
        </Banner>
      )}
      {entity.notices.map((notice) => (
        <Banner key={notice} className="rounded-md">
          {notice}
        </Banner>
      ))}
      <Tabs
        label="About the file"
        value={tab}
        onChange={(next) => setTab(next)}
        tabs={tabs}
        className="flex-1 overflow-hidden rounded-md border"
      >
        {tab === 'columns' && (
          <div className="absolute inset-0 overflow-y-auto">
            <table aria-label={`Columns of ${chosen.name}`} className={TABLE}>
              <thead className="bg-raised sticky top-0">
                <tr>
                  <th className="w-8">
                    <span className="sr-only">Import</span>
                  </th>
                  <th className="w-40 px-0!">Attribute</th>
                  <th className="w-36">Type</th>
                  <th>Why</th>
                  <ProfileHeadings />
                </tr>
              </thead>
              <tbody>
                {entity.attributes.map((attribute, index) => (
                  <ColumnReview
                    key={attribute.name}
                    attribute={attribute}
                    choice={own(attribute.name)}
                    profile={read.profiles[index] ?? attribute.profile}
                    onChange={(change) => onChange({ attributes: merged(choice.attributes, attribute.name, change) })}
                  />
                ))}
              </tbody>
            </table>
          </div>
        )}
        {tab === 'preview' && <DataGrid label="Preview" source={preview} empty="The file has no records." />}
        {tab === 'options' && (
          <div className="absolute inset-0 flex flex-col gap-3 overflow-y-auto p-3">
            <ReadOptionFields physical={entity.physical} stated={options} onChange={onOptions} />
            <div className="min-h-32 flex-1 overflow-hidden rounded-md border">
              <DataGrid label="Preview" source={preview} />
            </div>
          </div>
        )}
      </Tabs>
    </div>
  );
}
