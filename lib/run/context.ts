import type { Engine } from '../engine/engine';
import type { Statement } from '../sql/statement';
import type { SqlContext } from '../sql/tables';
import type { Run, RunInput } from './result';

/** What the SQL over a run's tables is written from. */
export const contextOf = ({
  engine,
  plan,
  prefix,
  inputs,
  epoch,
  keyed,
}: Pick<Run, 'engine' | 'plan' | 'prefix' | 'inputs' | 'epoch' | 'keyed'>): SqlContext => ({
  dialect: engine.dialect,
  plan,
  prefix,
  inputs,
  epoch,
  keyed,
});

/** What is equal for inputs that have the same records, with the same ids. */
export const originOf = ({ origin, table }: RunInput): string => origin ?? table;

export async function execute(engine: Engine, statements: Statement[]): Promise<void> {
  for (const statement of statements) await engine.query(statement);
}

/** The `n` of a query's one row. */
export async function numberFrom(engine: Engine, statement: Statement): Promise<number> {
  return Number((await engine.query(statement))[0]?.n ?? 0);
}

export const countRows = (engine: Engine, from: string): Promise<number> =>
  numberFrom(engine, `SELECT count(*) AS n FROM ${from}`);

let names = 0;

/** A name for a table, or the start of several, that nothing else in this process has. */
export const freshName = (stem: string): string =>
  `${
    stem
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/^[^a-z]+/, '')
      .slice(0, 30) || 't'
  }_${++names}`;
