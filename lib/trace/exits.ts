import { outcomeOf, pointOf, type Outcome } from '../compiler/fates';
import type { Point } from '../compiler/plan';
import { outputsOfOp } from '../compiler/slots';
import type { Value } from '../engine/engine';
import { parseExpression } from '../expression/parse';
import { quotePath, quoteString, tokenize } from '../expression/tokens';
import type { ValuePath } from '../project/diagnostic';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { column, columns } from '../sql/clauses';
import { lineageQuery, replayQuery } from '../sql/replay';
import { item, stageAt, typeOf } from '../sql/tables';
import { namedValue } from './view';

/** One way in which rows made from a record left a chain. */
export interface Exit {
  mapping: string;
  step: string;
  outcome: Outcome;
  rows: number;
  /** What a row had to meet, and the same with the first such row's values in it. */
  rule: string;
  filled: string;
  values: Record<string, Value>;
  /** For an error, what was found. */
  detail?: string;
  /** Where the mapping says so. */
  at: ValuePath;
}

const spell = (value: Value, quoted: boolean): string =>
  value === null
    ? 'NULL'
    : typeof value === 'object'
      ? JSON.stringify(value)
      : quoted
        ? quoteString(String(value))
        : String(value);

/** A rule with each of its paths replaced by its value, or with the values after it if it is no expression. */
function fill(rule: string, texts: Map<string, string>): string {
  if (parseExpression(rule).problem)
    return [rule, [...texts].map(([name, text]) => `${name} = ${text}`).join(', ')].filter(Boolean).join(': ');
  const tokens = tokenize(rule);
  let [filled, done] = ['', 0];
  for (let index = 0; index < tokens.length; index += 1) {
    const first = item(tokens, index);
    if (first.kind !== 'word' && first.kind !== 'quoted') continue;
    const names = [first.text];
    for (; tokens[index + 1]?.text === '.' && tokens[index + 2]; index += 2) names.push(item(tokens, index + 2).text);
    const text = [names, names.slice(1)]
      .flatMap((path) => [texts.get(quotePath(path)), texts.get(path.join('.'))])
      .find((each) => each !== undefined);
    if (text === undefined || tokens[index + 1]?.text === '(') continue;
    filled += rule.slice(done, first.start) + text;
    done = item(tokens, index).end;
  }
  return filled + rule.slice(done);
}

async function valuesAt(run: Run, stage: number, point: Point, row: number): Promise<Map<number, Value>> {
  const context = contextOf(run);
  const chain = stageAt(run, stage);
  const inner = run.plan.stages[stage - 1]?.boundary;
  const ofChildren =
    inner?.kind === 'fold' ? inner.children.ops.some((op) => run.plan.points[op.point] === point) : false;
  if (ofChildren || point.shows.length === 0 || !run.inputs.every(({ hasValues }) => hasValues)) return new Map();
  const filled = new Set(chain.ops.filter((op) => item(run.plan.points, op.point) === point).flatMap(outputsOfOp));
  const shows = point.shows.filter((slot) => !filled.has(slot));
  const rows = `(${lineageQuery(context, { stage }, `WHERE r.rowid = ${row}`)})`;
  const [found] = await run.engine.query(
    `SELECT ${columns(shows).join(', ')} FROM (${replayQuery(context, { stage }, rows, shows)}) r`,
  );
  return new Map(shows.map((slot) => [slot, namedValue(found?.[column(slot)] ?? null, typeOf(run, slot))]));
}

/** The ways in which some rows of a stage left it. `rows` is a table of their `row_id`, `fate` and `detail`. */
export async function exitsIn(run: Run, stage: number, rows: string): Promise<Exit[]> {
  const { plan } = run;
  const exits: Exit[] = [];
  for (const row of await run.engine.query(
    `SELECT fate, count(*) AS n, min(row_id) AS row_id, min(detail) AS detail FROM ${rows} WHERE fate <> 0 GROUP BY fate ORDER BY fate`,
  )) {
    const point = item(plan.points, pointOf(Number(row.fate)));
    const values = [...(await valuesAt(run, stage, point, Number(row.row_id)))].map(([slot, value]) => ({
      ...item(plan.slots, slot),
      value,
    }));
    const texts = new Map(
      values.map(({ label, type, value }) => [
        label,
        spell(value, ['String', 'Date', 'Timestamp'].includes(type.kind)),
      ]),
    );
    exits.push({
      mapping: plan.mapping,
      step: item(plan.steps, point.step).name,
      outcome: outcomeOf(Number(row.fate)),
      rows: Number(row.n),
      rule: point.expected,
      filled: fill(point.expected, texts),
      values: Object.fromEntries(values.map(({ label, value }) => [label, value])),
      detail: row.detail ? String(row.detail) : undefined,
      at: point.at,
    });
  }
  return exits;
}
