/** Walks a run's recorded lineage forwards, from a record to the rows that it is part of. */
import { idsOf } from '../compiler/slots';
import { originOf } from '../run/context';
import type { Run } from '../run/result';
import { allRuns } from '../run/run';
import { anyOf, column } from '../sql/clauses';
import { linkOf } from '../sql/ends';
import { childrenTable, item, rowsTable } from '../sql/tables';
import { exitsIn, type Exit } from './exits';
import type { Scratch } from './scratch';

/** Follows some records through a run. `ids` gives a query of them for an input. The result is a query of output rows' ids. */
async function forward(
  scratch: Scratch,
  run: Run,
  ids: (input: number) => string | undefined,
  exits: Exit[],
): Promise<string | undefined> {
  const { plan } = run;
  const holding = (slots: number[]): string[] =>
    plan.records.flatMap(({ id, input }) =>
      slots.includes(id) && ids(input) ? [`${column(id)} IN (${ids(input)})`] : [],
    );
  let carried: string[] = [];
  for (const [stage, chain] of plan.stages.entries()) {
    const conditions = [...holding(idsOf(chain)), ...carried.map((query) => `${column(chain.id)} IN (${query})`)];
    const { boundary } = chain;
    const children = boundary?.kind === 'fold' ? holding(idsOf(boundary.children)) : [];
    carried =
      boundary?.kind === 'fold' && children.length > 0
        ? [`SELECT ${column(boundary.children.id)} FROM ${childrenTable(run, stage)} WHERE ${anyOf(children)}`]
        : [];
    if (conditions.length === 0) continue;
    const rows = await scratch.store(
      `SELECT rowid AS row_id, fate, detail FROM ${rowsTable(run, stage)} WHERE ${anyOf(conditions)}`,
    );
    exits.push(...(await exitsIn(run, stage, rows)));
    const link = linkOf(run, stage);
    carried.push(
      `SELECT ${link.id} FROM ${rowsTable(run, stage)} r${link.join} WHERE r.rowid IN (SELECT row_id FROM ${rows} WHERE fate = 0)`,
    );
  }
  return carried[0];
}

/** Follows one record through every run that reads it, and on through those that they feed. */
export async function follow(
  scratch: Scratch,
  last: Run,
  origin: string,
  id: number,
): Promise<{ exits: Exit[]; outputs?: string }> {
  const reached = new Map<Run, string | undefined>();
  const exits: Exit[] = [];
  for (const run of allRuns(last)) {
    const ids = (input: number): string | undefined => {
      const own = item(run.inputs, input);
      if (originOf(own) === origin) return String(id);
      const fed = own.upstream.flatMap((from, producer) =>
        reached.get(from) ? [`(producer = ${producer} AND origin IN (${reached.get(from)}))`] : [],
      );
      return fed.length > 0 ? `SELECT rowid FROM ${own.table} WHERE ${anyOf(fed)}` : undefined;
    };
    reached.set(run, await forward(scratch, run, ids, exits));
  }
  return { exits, outputs: reached.get(last) };
}
