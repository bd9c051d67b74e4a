/** Lays what a test expects beside what its run gave. */
import type { Row, Value } from '../../engine/engine';
import { typedLiteral } from '../../expression/literals';
import type { Type } from '../../expression/types';
import type { Column } from '../../run/result';

/** A row that was expected, one that was given, or both. */
export interface Line {
  expected?: Row;
  actual?: Row;
  /** Where both are there, the columns in which they differ. */
  wrong: string[];
}

export interface Comparison {
  what: 'output' | 'errors' | 'filtered';
  columns: Column[];
  lines: Line[];
}

export const agrees = ({ expected, actual, wrong }: Line): boolean => !!expected && !!actual && wrong.length === 0;

/** Whether a value as a test writes it is this value of this type. Doubles need agree in only nine digits. */
function same(expected: Value, actual: Value, type: Type): boolean {
  if (expected === null || actual === null) return expected === actual;
  if (Array.isArray(actual))
    return (
      type.kind === 'Array' &&
      Array.isArray(expected) &&
      expected.length === actual.length &&
      actual.every((each, at) => same(expected[at] ?? null, each, type.element))
    );
  if (typeof actual === 'object') {
    if (type.kind !== 'Struct' || typeof expected !== 'object' || Array.isArray(expected)) return false;
    const known = Object.keys(expected).every((name) => Object.hasOwn(actual, name));
    return (
      known && type.fields.every(({ name, type: inner }) => same(expected[name] ?? null, actual[name] ?? null, inner))
    );
  }
  const [wanted, found] = [expected, actual].map((value) => {
    const literal = typeof value === 'object' ? undefined : typedLiteral(String(value), type);
    return literal?.kind === 'literal' ? literal.text : undefined;
  });
  if (wanted === undefined || type.kind !== 'Double') return wanted !== undefined && wanted === found;
  return Math.abs(Number(wanted) - Number(found)) <= 1e-9 * Math.abs(Number(found));
}

/**
 * Order does not count, and neither does a column that an expected row leaves out. Rows that agree are paired first,
 * as many as can be, and then those that have the same `key`.
 */
export function matchRows(columns: Column[], key: string[], expected: Row[], actual: Row[]): Line[] {
  const wrongIn = (wanted: Row, found: Row): string[] =>
    Object.keys(wanted).filter((name) => {
      const type = columns.find((each) => each.name === name)?.type;
      return !type || !same(wanted[name] ?? null, found[name] ?? null, type);
    });
  const partner = new Map<Row, Row>();
  function place(wanted: Row, tried: Set<Row>): boolean {
    const fitting = actual.filter((found) => wrongIn(wanted, found).length === 0);
    const free = fitting.find((found) => !partner.has(found));
    const taken =
      free ?? fitting.find((found) => !tried.has(found) && place(partner.get(found) ?? {}, tried.add(found)));
    if (taken) partner.set(taken, wanted);
    return taken !== undefined;
  }
  const missing: Line[] = [];
  for (const wanted of expected.filter((each) => !place(each, new Set()))) {
    const found = actual.find(
      (each) => !partner.has(each) && !wrongIn(wanted, each).some((name) => key.includes(name)),
    );
    if (found) partner.set(found, wanted);
    else missing.push({ expected: wanted, wrong: [] });
  }
  const lines = actual.map((found): Line => {
    const wanted = partner.get(found);
    return { expected: wanted, actual: found, wrong: wanted ? wrongIn(wanted, found) : [] };
  });
  return [...lines, ...missing];
}
