/** Computes traced values again, from the source records that the trace found and from nothing else. */
import type { Boundary } from '../compiler/plan';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { allRuns } from '../run/run';
import { foldQuery, groupQuery, windowQuery } from '../sql/boundary';
import { column, columns, sameIn, unionAll } from '../sql/clauses';
import type { Pass } from '../sql/pass';
import { attributeColumn } from '../sql/records';
import { replayQuery, type ReplaySources } from '../sql/replay';
import { item, lastStage, madeTable } from '../sql/tables';
import type { Scratch } from './scratch';
import { unionOf, visitsOf, type Visited } from './walk';

/** A table of replayed rows, and the slots that it has. */
interface Replayed {
  table: string;
  slots: Set<number>;
}

/** A stage's boundary, made again of the traced rows alone. Only what the next stage needs of it is computed. */
function remade(run: Run, stage: number, boundary: Boundary, wanted: Set<number>, rows: string): string {
  const context = contextOf(run);
  const only = <T extends { slot: number }>(items: T[]): T[] => items.filter(({ slot }) => wanted.has(slot));
  const stored = madeTable(run, stage);
  switch (boundary.kind) {
    case 'group': {
      const group = {
        ...boundary,
        fields: only(boundary.fields).map(({ record: _, ...field }) => field),
        measures: only(boundary.measures),
      };
      const values = columns(
        [...group.fields, ...group.measures].map(({ slot }) => slot),
        'g',
      );
      return `(SELECT ${['m.rowid AS rowid', ...values].join(', ')} FROM ${stored} m JOIN (${groupQuery(context, group, rows)}) g ON ${sameIn(columns(boundary.by), 'm', 'g')})`;
    }
    case 'fold':
      return `(${foldQuery(context, { ...boundary, measures: only(boundary.measures) }, rows, false)})`;
    case 'window': {
      const placed = `(SELECT r.*, m.parent, m.position FROM ${rows} r JOIN ${stored} m ON m.parent = r.row_id)`;
      return `(${windowQuery(context, { ...boundary, measures: only(boundary.measures) }, placed, true)})`;
    }
  }
}

/** The records of an input. Those that mappings made have the values that were computed again for them. */
function recordsOf(run: Run, input: number, outputs: Map<Run, Replayed | undefined>): string {
  const { table, upstream } = item(run.inputs, input);
  if (upstream.length === 0) return table;
  const { dialect } = run.engine;
  const parts = upstream.flatMap((from, producer) => {
    const replayed = outputs.get(from);
    const values = item(run.plan.inputs, input).entity.attributes.map(({ name, type }, index) => {
      const slot = from.plan.columns.find((each) => each.name === name)?.slot ?? -1;
      return `TRY_CAST(${replayed?.slots.has(slot) ? `o.${column(slot)}` : 'NULL'} AS ${dialect.type(type)}) AS ${attributeColumn(index)}`;
    });
    return replayed
      ? [
          `SELECT t.rowid AS rowid, ${values.join(', ')} FROM ${table} t JOIN ${replayed.table} o ON o.row_id = t.origin WHERE t.producer = ${producer}`,
        ]
      : [];
  });
  return `(${unionAll(parts)})`;
}

/** Replays every pass that a walk visited, forwards. Gives the table of the one where it started. */
export async function replayVisited(scratch: Scratch, visited: Visited[]): Promise<string> {
  const start = item(visited, 0);
  const outputs = new Map<Run, Replayed | undefined>();
  let result = '';
  for (const run of allRuns(start.run)) {
    const visits = (pass: Pass): Visited[] => visitsOf(visited, run, pass);
    const needed = (pass: Pass): Set<number> => new Set(visits(pass).flatMap((each) => [...each.needed]));
    const stages = new Map<number, Replayed>();
    const made = new Map<number, string>();
    const sources: ReplaySources = {
      records: (input) => recordsOf(run, input, outputs),
      made: (stage) => made.get(stage) ?? '',
      rows: (stage) => stages.get(stage)?.table ?? '',
    };
    const replay = async (pass: Pass): Promise<Replayed | undefined> => {
      const slots = needed(pass);
      if (visits(pass).length === 0) return undefined;
      return {
        slots,
        table: await scratch.store(replayQuery(contextOf(run), pass, unionOf(visits(pass)), [...slots], sources)),
      };
    };
    for (const [stage, { boundary }] of run.plan.stages.entries()) {
      const rows = await replay({ stage });
      if (rows) stages.set(stage, rows);
      const members = boundary?.kind === 'fold' ? await replay({ stage, children: true }) : rows;
      if (boundary && members)
        made.set(stage, remade(run, stage, boundary, needed({ stage: stage + 1 }), members.table));
    }
    outputs.set(run, stages.get(lastStage(run)));
    if (run === start.run) result = stages.get(start.pass.stage)?.table ?? '';
  }
  return result;
}
