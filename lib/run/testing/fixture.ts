import { compile } from '../../compiler/compile';
import { isDocumentPath } from '../../project/layout';
import { loadProject } from '../../project/load';
import { createLoader } from '../../sources/loader';
import { memoryStore } from '../../sources/memory-store';
import { RECORD_COLUMNS } from '../../trace/record-views';
import { traceOutput } from '../../trace/trace';
import { allRows, readPage } from '../../trace/view';
import { errorsView, outputView } from '../../trace/views';
import { rowsWhere } from '../../trace/where';
import { runMapping } from '../run';

/** Several files in one string: each starts at a line `#- path`, and what comes before any is cdme_config.yaml. */
export function filesOf(text: string): Record<string, string> {
  const indent = Math.min(
    ...text
      .split('\n')
      .filter((line) => line.trim())
      .map((line) => line.search(/\S/)),
  );
  const [first, ...rest] = text.replace(new RegExp(`^ {0,${indent}}`, 'gm'), '').split(/^#- (.+)\n/m);
  const files = { 'cdme_config.yaml': first };
  for (let index = 0; index < rest.length; index += 2) files[rest[index]] = rest[index + 1];
  return files;
}

/** An entity and its binding to `Name.csv`. `attributes` is `{id: 'Integer', amount: {type: 'Integer', nullable: false}}`. */
export function entity(
  name,
  attributes,
  { key = [Object.keys(attributes)[0]], relationships = undefined, epoch = undefined, snapshots = false } = {},
) {
  const list = Object.entries(attributes).map(([attribute, type]) => ({
    name: attribute,
    ...(typeof type === 'string' ? { type } : (type as object)),
  }));
  const time = epoch && { boundaries: { epoch: { field: epoch } }, generation_grain: snapshots ? 'SNAPSHOT' : 'EVENT' };
  const documents = [
    { entity: { name, grain: { level: 'ATOMIC', key }, attributes: list, relationships } },
    { binding: { entity: name, physical: { type: 'CSV', location: `${name}.csv` }, ...time } },
  ];
  return documents.map((document) => `---\n${JSON.stringify(document)}\n`).join('');
}

/** A mapping named `m` unless `more` names it. A projection is `[name, source, aggregation?, more?]`. */
export function mapping(source, key, morphisms, projections, more = {}) {
  const document = {
    name: 'm',
    source: { entity: source },
    target: { entity: `${more['name'] ?? 'm'}_result`, grain: { key } },
    morphisms: morphisms.map((step, index) => ({ name: `step${index + 1}`, ...step })),
    projections: projections.map(([name, text, aggregation, rest]) => ({ name, source: text, aggregation, ...rest })),
    execution: { error_threshold: 1 },
    ...more,
  };
  return `---\n${JSON.stringify({ mapping: document })}\n`;
}

export const compileFiles = (files) =>
  compile(loadProject(Object.fromEntries(Object.entries<string>(files).filter(([path]) => isDocumentPath(path)))));

/** Runs a mapping of a project, given as files or as one string, on a real engine. */
export async function runFixture(engine, project, options = {}) {
  const files = typeof project === 'string' ? filesOf(project) : project;
  const compilation = compileFiles(files);
  const loader = createLoader(engine, memoryStore(files));
  const last = [...compilation.mappings.keys()].at(-1);
  return runMapping({ engine, loader, compilation, mapping: last, partsFrom: 0, ...options });
}

export const outputOf = (run) => allRows(outputView(run));
export const errorsOf = async (run) =>
  (await allRows(errorsView(run))).map((error) => `${error.source_key} ${error.error_code}`);

/** The keys, and contributions if there are any, of each entity behind the output rows that `where` picks. */
export async function traceOf(run, where = {}, column = undefined) {
  const trace = await traceOutput(run, { rows: rowsWhere(run, Object.entries(where)), columns: column && [column] });
  const [keys, amounts] = [{}, {}];
  for (const { entity: name, view } of trace.sources) {
    const { rows, columns } = await readPage(view, { offset: 0, limit: 1e6 });
    keys[name] = rows.map(({ values }) => values[0]);
    if (columns[RECORD_COLUMNS.length]?.name === 'contribution')
      amounts[name] = rows.map(({ values }) => values[RECORD_COLUMNS.length]);
  }
  const recomputed = await trace.recompute();
  await trace.release();
  return { keys, amounts, recomputed };
}

/** An engine on which a statement runs right after the one that makes a table. */
export const sabotaged = (engine, table: string, statement: string) => ({
  ...engine,
  async query(given) {
    const rows = await engine.query(given);
    const name = new RegExp(`^CREATE TABLE (\\w+_${table}) `).exec(given.sql ?? given)?.[1];
    if (name) await engine.query(statement.replaceAll('$', name));
    return rows;
  },
});
