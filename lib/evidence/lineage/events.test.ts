import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { baskets, BY_CITY, MONTHLY } from '../../run/testing/baskets';
import { jsonOf, storeFixture } from '../testing/folders';

const engines = useEngines();
const FAILING = BY_CITY.replace('"error_threshold":1', '"error_threshold":0');
/** A folder with OpenLineage.json and facets/, as the OpenLineage project publishes them. */
const SCHEMAS = process.env.OPENLINEAGE_SCHEMAS ?? join(import.meta.dirname, '../../../../shared/data/openlineage');

async function eventsOf(mapping) {
  const folder = await storeFixture(engines.duckdb, baskets(mapping));
  const events = new TextDecoder().decode(folder['lineage.jsonl']).trim().split('\n');
  return { manifest: jsonOf(folder['manifest.json']), events: events.map((line) => JSON.parse(line)) };
}
const uses = (fields) =>
  fields.map(({ name, field, transformations }) => `${name}.${field} ${transformations.map(({ subtype }) => subtype)}`);

test('a run starts and completes, with its statistics and the hash of its ledger', async () => {
  const { events, manifest } = await eventsOf(BY_CITY);
  expect(events.map(({ eventType, run }) => [eventType, run.runId])).toEqual([
    ['START', events[0].run.runId],
    ['COMPLETE', events[0].run.runId],
  ]);
  const { run, inputs, outputs } = events[1];
  expect(run.facets.cdme_ledger.sha256).toBe(manifest.files.find(({ path }) => path === 'ledger.json').sha256);
  expect(inputs.map(({ name, inputFacets }) => `${name} ${inputFacets.dataQualityMetrics.rowCount}`)).toEqual([
    'Basket 7',
    'Shop 3',
  ]);
  expect(outputs[0].outputFacets.outputStatistics.rowCount).toBe(2);
  expect(uses(outputs[0].facets.columnLineage.dataset).sort()).toEqual([
    'Basket.fee FILTER',
    'Basket.shop_id JOIN',
    'Shop.city GROUP_BY',
    'Shop.id JOIN',
  ]);
  expect(uses(outputs[0].facets.columnLineage.fields.city.inputFields)).toEqual(['Shop.city IDENTITY']);
});

test('columns are followed through a fold, two groups and a window', async () => {
  const { fields } = (await eventsOf(MONTHLY)).events[1].outputs[0].facets.columnLineage;
  expect(Object.values<{ inputFields: [] }>(fields).map(({ inputFields }) => uses(inputFields).sort())).toEqual([
    ['Basket.day TRANSFORMATION'],
    ['Basket.fee AGGREGATION'],
    ['Line.qty AGGREGATION,CONDITIONAL'],
    ['Basket.day WINDOW', 'Basket.fee AGGREGATION'],
  ]);
});

test('a failed run says why', async () => {
  const { eventType, run } = (await eventsOf(FAILING)).events[1];
  expect([eventType, run.facets.errorMessage.message]).toEqual(['FAIL', expect.stringContaining('2 of 7 records')]);
});

test.skipIf(!existsSync(SCHEMAS))('every event and facet is valid against the schema that it names', async () => {
  const ajv = addFormats(new Ajv({ strict: false }));
  for (const file of ['OpenLineage.json', ...readdirSync(join(SCHEMAS, 'facets')).map((name) => `facets/${name}`)])
    ajv.addSchema(JSON.parse(readFileSync(join(SCHEMAS, file), 'utf8')));
  const checked = new Set();
  for (const mapping of [MONTHLY, FAILING])
    JSON.stringify((await eventsOf(mapping)).events, (_, value) => {
      const url = value?.schemaURL ?? value?._schemaURL;
      if (url) expect(ajv.validate(url, value) || ajv.errorsText(), url).toBe(true);
      if (url) checked.add(url);
      return value;
    });
  expect(checked.size).toBe(8);
});
