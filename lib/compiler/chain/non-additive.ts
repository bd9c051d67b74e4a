/** Values that the compiler lets be added up, though their total is not that of the records behind them. */
import { FUNCTIONS } from '../../expression/functions/table';
import { childrenOf, type Expr } from '../../expression/typed';
import { isNumeric } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { Builder } from './builder';
import type { Fact, Term } from './dependencies';

export const REPEATED = 'a value that several rows repeat';
export const RUNNING = 'a running total';
const SPREAD = 'a total that counts a record in several groups';

/** What an expression is, or has as a term, if adding it up is wrong. A derived slot has the answer among its traits. */
export function nonAdditiveOf(builder: Builder, expr: Expr): string | undefined {
  const inner = (part: Expr): string | undefined => nonAdditiveOf(builder, part);
  const inAny = (parts: Expr[]): string | undefined => parts.map(inner).find(Boolean);
  // A factor that varies and does add up is a weight: an average times its count is a total again.
  const inProduct = (factors: Expr[]): string | undefined => {
    const found = factors.map(inner);
    const weighs = (factor: Expr, index: number): boolean =>
      !found[index] && builder.dependencies.termsOf(factor).length > 0;
    return found.some(Boolean) && !factors.some(weighs) ? found.find(Boolean) : undefined;
  };
  switch (expr.kind) {
    case 'slot':
      return builder.traits[expr.slot]?.nonAdditive;
    case 'cast':
    case 'member':
      return inner(expr.operand);
    case 'case':
      return inAny([...expr.branches.map(({ then }) => then), expr.otherwise]);
    case 'arithmetic':
      return (expr.operator === '+' || expr.operator === '-' ? inAny : inProduct)(childrenOf(expr));
    case 'call': {
      const definition = FUNCTIONS.get(expr.name);
      if (definition?.combines) return inAny(expr.name === 'NULLIF' ? expr.args.slice(0, 1) : expr.args);
      return definition?.keepsValue ? inProduct(expr.args) : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a term's records can be in several groups of a key. */
function spansGroups({ dependencies }: Builder, term: Term, key: Fact[]): boolean {
  const known = dependencies.closure(term, 'all');
  return key.some((fact) => !known.has(fact));
}

/** A record that is counted once in each of several groups is counted twice when those are added up. */
export function spreadOf(builder: Builder, counted: Expr[], per: Fact | undefined, key: Fact[]): string | undefined {
  const terms = per === undefined ? counted.flatMap((value) => builder.dependencies.termsOf(value)) : [[per]];
  return terms.some((term) => spansGroups(builder, term, key)) ? SPREAD : undefined;
}

/** A group that only carries one record's number, in its key or as a MAX, repeats it if other groups have that record too. */
export function carriedOf(builder: Builder, value: Expr, key: Fact[]): string | undefined {
  if (!isNumeric(value.type)) return undefined;
  const { dependencies } = builder;
  const known = dependencies.closure(key);
  const repeats = (term: Term): boolean => term.every((record) => known.has(record)) && spansGroups(builder, term, key);
  return dependencies.termsOf(value).some(repeats) ? REPEATED : undefined;
}

/** Warns if one of the values that an aggregation sums or averages does not add up. */
export function warnNonAdditive(builder: Builder, aggregation: string, values: Expr[], path: ValuePath): void {
  const what = values.map((value) => nonAdditiveOf(builder, value)).find(Boolean);
  if (!what) return;
  const message = `This holds ${what}, so its ${aggregation} is not that of the rows behind it. If that is meant, say "per: ROW".`;
  builder.unit.report('NON_ADDITIVE', message, { path });
}
