/** A run as OpenLineage events. */
import { sha256 } from 'hash-wasm';
import type { Plan } from '../../compiler/plan';
import { formatType, type StructField } from '../../expression/types';
import { PRODUCT_VERSION } from '../../project/version';
import type { Ledger } from '../../run/result';
import { item } from '../../sql/tables';
import type { RunEntry, StoredFile } from '../folder/manifest';
import { columnLineage, isDirect, type Origin } from './columns';

export const LINEAGE_FILE = 'lineage.jsonl';

const SPEC = 'https://openlineage.io/spec';
const PRODUCER = `urn:cdme-studio:${PRODUCT_VERSION}`;
const BASE = `${SPEC}/2-0-2/OpenLineage.json#/$defs`;
const VERSIONS = {
  SchemaDatasetFacet: '1-2-0',
  ColumnLineageDatasetFacet: '1-2-0',
  DataQualityMetricsInputDatasetFacet: '1-0-3',
  OutputStatisticsOutputDatasetFacet: '1-0-2',
  ErrorMessageRunFacet: '1-0-1',
};

const facet = (name: keyof typeof VERSIONS, fields: object): object => ({
  _producer: PRODUCER,
  _schemaURL: `${SPEC}/facets/${VERSIONS[name]}/${name}.json#/$defs/${name}`,
  ...fields,
});
const ownFacet = (base: 'RunFacet' | 'DatasetFacet', fields: object): object => ({
  _producer: PRODUCER,
  _schemaURL: `${BASE}/${base}`,
  ...fields,
});

/** OpenLineage wants a UUID. This one is of version 8, which is for those made of a name. */
async function uuidOf(runId: string): Promise<string> {
  return (await sha256(runId)).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

const schemaOf = (fields: StructField[]): object =>
  facet('SchemaDatasetFacet', { fields: fields.map(({ name, type }) => ({ name, type: formatType(type) })) });

function lineageOf(plan: Plan, namespace: string): object {
  const inputFields = (origins: Origin[]): object[] =>
    origins
      .filter(
        (each) => origins.find((first) => first.input === each.input && first.attribute === each.attribute) === each,
      )
      .map(({ input, attribute }) => ({
        namespace,
        name: item(plan.inputs, input).entity.name,
        field: attribute,
        transformations: origins
          .filter((each) => each.input === input && each.attribute === attribute)
          .map(({ use }) => ({ type: isDirect(use) ? 'DIRECT' : 'INDIRECT', subtype: use })),
      }));
  const { columns, rows } = columnLineage(plan);
  const fields = plan.columns.map(({ name }, at) => [name, { inputFields: inputFields(item(columns, at)) }]);
  return facet('ColumnLineageDatasetFacet', { fields: Object.fromEntries(fields), dataset: inputFields(rows) });
}

export interface Described {
  entry: RunEntry;
  plan: Plan;
  ledger: Ledger;
  ledgerFile: StoredFile;
  /** Of the job and of its datasets, which are named by their entities so that mappings which feed each other link up. */
  namespace: string;
  /** For a run that is yet to be made, what stands for the values that would be computed from it. */
  later?: { runId: string; endedAt: string };
}

/** The text of `lineage.jsonl`: START, and then COMPLETE or FAIL. */
export async function lineageText({ entry, plan, ledger, ledgerFile, namespace, later }: Described): Promise<string> {
  const runId = later?.runId ?? (await uuidOf(entry.run_id));
  const failed = entry.status === 'FAILED';
  const inputs = plan.inputs.map(({ entity }, at) => ({
    namespace,
    name: entity.name,
    facets: {
      schema: schemaOf(entity.attributes),
      cdme_files: ownFacet('DatasetFacet', { files: item(entry.inputs, at).files }),
    },
  }));
  const output = {
    namespace,
    name: plan.target,
    facets: { schema: schemaOf(plan.columns), columnLineage: lineageOf(plan, namespace) },
  };
  const event = (eventType: string, eventTime: string, facets: object, datasets: object): object => ({
    eventType,
    eventTime,
    producer: PRODUCER,
    schemaURL: `${BASE}/RunEvent`,
    run: { runId, facets: { cdme_run: ownFacet('RunFacet', { run_id: entry.run_id, epoch: entry.epoch }), ...facets } },
    job: { namespace, name: plan.mapping },
    ...datasets,
  });
  const { accounting_balanced, input_count, partition_counts } = ledger.verification;
  const ending = {
    cdme_ledger: ownFacet('RunFacet', {
      path: ledgerFile.path,
      sha256: ledgerFile.sha256,
      status: entry.status,
      accounting_balanced,
      input_count,
      partition_counts,
    }),
    errorMessage: failed
      ? facet('ErrorMessageRunFacet', { message: entry.reason, programmingLanguage: 'SQL' })
      : undefined,
  };
  const counted = {
    inputs: inputs.map((input, at) => {
      const rowCount = at === 0 ? input_count : item(entry.inputs, at).records;
      const dataQualityMetrics = facet('DataQualityMetricsInputDatasetFacet', { rowCount, columnMetrics: {} });
      return { ...input, inputFacets: { dataQualityMetrics } };
    }),
    outputs: [
      {
        ...output,
        outputFacets: {
          outputStatistics: facet('OutputStatisticsOutputDatasetFacet', { rowCount: failed ? 0 : entry.output_rows }),
        },
      },
    ],
  };
  const endedAt = later?.endedAt ?? new Date(Date.parse(entry.started_at) + entry.duration_ms).toJSON();
  return [
    event('START', entry.started_at, {}, { inputs, outputs: [output] }),
    event(failed ? 'FAIL' : 'COMPLETE', endedAt, ending, counted),
  ]
    .map((each) => `${JSON.stringify(each)}\n`)
    .join('');
}
