import type { Engine } from '../engine/engine';

const TOTAL = /^\s*((grand|sub) ?)?(totals?|totale|totaal|sum|summe|gesamt)\s*:?\s*$/i;

/** A report's line of totals reads like any other record. Dropping it would be a guess, so the user is told. */
export async function totalNotices(engine: Engine, table: string, label: string, counts: number[]): Promise<string[]> {
  let end = 0;
  const lasts = counts.map((count) => (end += count) - 1).slice(0, 100);
  const rows =
    lasts.length > 0 ? await engine.query(`FROM ${table} WHERE rowid IN (${lasts.join(', ')}) AND unread IS NULL`) : [];
  const word = rows
    .flatMap((row) => Object.values(row))
    .find((value) => typeof value === 'string' && TOTAL.test(value));
  if (word === undefined) return [];
  return [
    `${label} ends in a record that says "${String(word)}". If that is a line of totals, filter it out, or its amounts are counted twice.`,
  ];
}
