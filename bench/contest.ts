import type { Compilation } from '../lib/compiler/compilation';
import type { Engine, Row } from '../lib/engine/engine';
import { checkRecordsOnce } from '../lib/run/inputs';
import { sureRecords } from '../lib/run/lookups';
import { releaseRun, runMapping, type RunOptions } from '../lib/run/run';
import type { SourceLoader } from '../lib/sources/source';
import { allRows } from '../lib/trace/view';
import { outputView } from '../lib/trace/views';
import { race, timed } from './measure';

/** Rows as sorted text, with numbers to ten digits: the two sides may add Doubles in another order, and type a sum differently. */
export function canonical(rows: Row[], names: string[]): string {
  const cell = (value: unknown): unknown =>
    value !== null && value !== '' && Number.isFinite(Number(value)) ? Number(value).toPrecision(10) : value;
  return rows
    .map((row) => JSON.stringify(names.map((name) => cell(row[name]))))
    .sort()
    .join('\n');
}

/**
 * Times a mapping against plain SQL on the same engine, after checking that they give the same rows. The mapping's time
 * is all of a run on loaded tables: its errors, its lineage and the proof of its ledger. Each side leaves its rows in a table.
 */
export async function contest(
  request: RunOptions & { compilation: Compilation; mapping: string },
  sql: string,
  rounds: number,
): Promise<{ ours: number; plain: number }> {
  const { engine, mapping } = request;
  const run = await runMapping(request);
  const [ours, theirs] = [await allRows(outputView(run)), await engine.query(sql)];
  await releaseRun(run);
  const names = Object.keys(theirs[0] ?? {});
  if (run.status !== 'SUCCESS' || names.length === 0 || canonical(ours, names) !== canonical(theirs, names))
    throw new Error(`${mapping} does not give the rows of its SQL.`);
  return race(
    {
      async ours() {
        const { ms, result } = await timed(() => runMapping(request));
        await releaseRun(result);
        return ms;
      },
      async plain() {
        const { ms } = await timed(() => engine.query(`CREATE TABLE plain AS ${sql}`));
        await engine.query('DROP TABLE plain');
        return ms;
      },
    },
    rounds,
  );
}

/**
 * The time to read every bound entity's files, strictly, to check its rules and keys, and to find which of the mappings'
 * lookups cannot miss. Runs then find that done.
 */
export async function loadAndCheck(
  engine: Engine,
  loader: SourceLoader,
  { entities, mappings }: Compilation,
): Promise<number> {
  const read = new Map<string, { table: string; records: number; invalid: number }>();
  const { ms } = await timed(async () => {
    for (const entity of entities.values()) {
      if (!entity.binding) continue;
      const { table, records } = await loader.load({ entity, binding: entity.binding });
      read.set(entity.name, { ...(await checkRecordsOnce(engine, entity, table)), records });
    }
    for (const { plan } of mappings.values())
      await sureRecords(engine, { plan, inputs: plan.inputs.map(({ entity }) => read.get(entity.name)) });
  });
  return ms;
}
