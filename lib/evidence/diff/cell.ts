/** Why a cell differs between two runs. */
import type { Value } from '../../engine/engine';
import { decimal, digitsOf, DOUBLE, MAX_PRECISION, type Type } from '../../expression/types';
import type { Run } from '../../run/result';
import { unionAll } from '../../sql/clauses';
import { item } from '../../sql/tables';
import type { Share } from '../../trace/contributions';
import { Scratch } from '../../trace/scratch';
import { traceOutput, type Trace } from '../../trace/trace';
import { changedRows, columnIndex } from './changed-rows';
import { SIDES } from './compare';
import { MOVES, type Cause, type Explanation, type Move } from './explanation';
import { whyChanged, whyMoved, type Reason } from './reasons';
import type { Diff } from './rows';
import { differingOf, type Differing } from './sources';

/** The shares that add up to a cell. There are none for an average or a maximum, which would just be its own share. */
function leavesOf(run: Run, trace: Trace): Share[] | undefined {
  const leaves = trace.contributions?.shares.filter(({ leaf }) => leaf);
  const last = run.plan.stages.findLastIndex(({ boundary }) => boundary?.kind === 'group');
  const own = leaves?.some(({ run: from, of }) => from === run && 'groupsOf' in of && of.groupsOf === last);
  const framed =
    last < 0 &&
    trace.steps.some(({ run: from, step, fields }) => {
      const at = from.plan.steps.findIndex(({ name }) => name === step);
      const before = from.plan.steps[at - 1]?.fields ?? [];
      return (
        from === run &&
        from.plan.steps[at]?.type === 'WINDOW' &&
        fields.some((name) => !before.some((each) => each.name === name))
      );
    });
  return own || framed ? undefined : leaves;
}

function amountType(traces: (Trace | undefined)[]): Type {
  const types = traces.flatMap((trace) => trace?.contributions?.type ?? []);
  if (types.some(({ kind }) => kind === 'Double')) return DOUBLE;
  return decimal(MAX_PRECISION, Math.max(0, ...types.map((type) => digitsOf(type).scale)));
}

async function causeOf({ runs }: Diff, { name, sources }: Differing, row: Record<string, Value>): Promise<Cause> {
  const [change, key] = [row.change as Move, String(row.key)];
  const [was, now] = sources ?? [];
  const [id0, id1] = [Number(row.id0), Number(row.id1)];
  let reason: Reason = {
    why: { entered: 'A new group.', left: 'The group is gone.', changed: "The group's value changed." }[change],
    edits: [],
  };
  if (change === 'changed' && was && now) reason = await whyChanged([was, now], [id0, id1], row.edited === true);
  if (change === 'entered' && now) reason = await whyMoved(now, id1, key, runs[0], true);
  if (change === 'left' && was) reason = await whyMoved(was, id0, key, runs[1], false);
  return { entity: name, key, change, contribution: row.delta ?? null, ...reason };
}

/** `pair` is a changed row's `id`. Only the first `limit` records are listed, since each is followed through a run. */
export async function explainCell(diff: Diff, pair: number, column: string, limit: number): Promise<Explanation> {
  const { runs, pairs } = diff;
  const { engine } = runs[1];
  columnIndex(diff, column);
  const chosen = `rowid = ${Math.trunc(pair)}`;
  const row = item((await changedRows(diff, { offset: 0, limit: 1 }, chosen)).rows, 0);
  const scratch = new Scratch(engine);
  const traces: [Trace | undefined, Trace | undefined] = [undefined, undefined];
  try {
    for (const side of SIDES.filter((each) => [row.before, row.after][each]))
      traces[side] = await traceOutput(runs[side], {
        rows: { query: `SELECT id${side} FROM ${pairs} WHERE ${chosen}` },
        columns: [column],
      });
    const [before, after] = SIDES.map((side) => (traces[side] ? leavesOf(runs[side], traces[side]) : []));
    const splits = before !== undefined && after !== undefined;
    const type = amountType(traces);
    const differing = differingOf({
      dialect: engine.dialect,
      traces,
      type,
      leaves: splits ? [before, after] : [[], []],
    });

    const typed = (sql: string): string => `CAST(${sql} AS ${engine.dialect.type(type)})`;
    const change = "CASE WHEN id0 IS NULL THEN 'entered' WHEN id1 IS NULL THEN 'left' ELSE 'changed' END";
    const delta = `CASE WHEN COALESCE(amount0, amount1) IS NOT NULL THEN ${typed('COALESCE(amount1, 0) - COALESCE(amount0, 0)')} END`;
    const parts = differing.map(
      ({ query }, at) =>
        `SELECT ${at} AS part, key, id0, id1, edited, ${change} AS change, ${delta} AS delta FROM (${query}) d`,
    );
    const found = await scratch.store(
      unionAll(parts) ||
        `SELECT 0 AS part, '' AS key, 0 AS id0, 0 AS id1, '' AS change, ${typed('0')} AS delta WHERE FALSE`,
    );
    const sumOf = (condition: string): string =>
      splits ? typed(`COALESCE(sum(CASE WHEN ${condition} THEN delta END), 0)`) : typed('NULL');
    const items = MOVES.map(
      (move) =>
        `count(CASE WHEN change = '${move}' THEN 1 END) AS n_${move}, count(CASE WHEN change = '${move}' THEN delta END) AS counted_${move}, ${sumOf(`change = '${move}'`)} AS sum_${move}`,
    );
    const sums = item(
      await engine.query(`SELECT ${items.join(', ')}, ${sumOf('TRUE')} AS difference FROM ${found}`),
      0,
    );
    const totalOf = (move: Move) => ({
      records: Number(sums[`n_${move}`]),
      counted: Number(sums[`counted_${move}`]),
      contribution: sums[`sum_${move}`] ?? null,
    });

    const records: Cause[] = [];
    const order = 'abs(delta) DESC NULLS LAST, part, key, id0, id1';
    for (const each of await engine.query(
      `SELECT * FROM ${found} ORDER BY ${order} LIMIT ${Math.min(Math.trunc(limit), 2 ** 31 - 1)}`,
    ))
      records.push(await causeOf(diff, item(differing, Number(each.part)), each));
    return {
      column,
      before: row.before?.[column] ?? null,
      after: row.after?.[column] ?? null,
      difference: sums.difference ?? null,
      totals: { entered: totalOf('entered'), left: totalOf('left'), changed: totalOf('changed') },
      records,
      notices: SIDES.flatMap((side) =>
        (traces[side]?.notices ?? []).map((notice) => `${side ? 'After' : 'Before'}: ${notice}`),
      ),
    };
  } finally {
    await scratch.release();
    for (const trace of traces) await trace?.release();
  }
}
