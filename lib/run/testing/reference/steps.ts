import { STRING } from '../../../expression/types';
import type { MorphismDocument, MorphismOf, ProjectionDocument } from '../../../project/schema/mapping';
import { attempt, type Chain } from './chain';
import { expression } from './expression';
import { fold, traverse } from './hops';
import { assertDetermined, measure } from './measure';
import { cellFrom, EMPTY_ROW, must, sourcesOf, unique, unused, withCells, withKey, type Cell, type Row } from './rows';
import { fingerprint, groupBy, RowError, type Datum } from './values';
import { window } from './window';

export function validate(chain: Chain, rule: { name: string; expression: string; severity?: string }): void {
  const { evaluate } = expression(rule.expression, chain);
  chain.rows = attempt(chain, chain.rows, (row) => {
    if (evaluate(row) !== false) return [row];
    if (rule.severity !== 'WARNING') throw new RowError('RULE_FAILED');
    chain.warnings.set(rule.name, (chain.warnings.get(rule.name) ?? 0) + 1);
    return [row];
  });
}

function derive(chain: Chain, step: MorphismOf<'DERIVE'>): void {
  for (const { name, source } of step.fields) {
    const { type, terms, reads, evaluate } = expression(source, chain);
    chain.rows = attempt(chain, chain.rows, (row) => [withCells(row, [[name, cellFrom(row, reads, evaluate(row))]])]);
    chain.fields.set(name, { type, terms });
  }
}

function explode(chain: Chain, step: MorphismOf<'EXPLODE'>): void {
  const array = expression(step.path, chain);
  chain.rows = attempt(chain, chain.rows, (row) => {
    const withElement = (value: Datum, index: number | null): Row => ({
      ...withCells(row, [[step.as, cellFrom(row, array.reads, value)]]),
      parts: new Map([...row.parts, [step.as, index]]),
      identity: [...row.identity, index],
    });
    const elements = (array.evaluate(row) ?? []) as Datum[];
    if (elements.length > 0) return elements.map(withElement);
    if (step.on_missing === 'ERROR') throw new RowError('TARGET_MISSING');
    return step.on_missing === 'KEEP' ? [withElement(null, null)] : [];
  });
  const type = array.type.kind === 'Array' ? array.type.element : STRING;
  chain.fields.set(step.as, { type, terms: [[...array.terms.flat(), step.as]] });
}

export function regroup(chain: Chain, key: string[], projections: ProjectionDocument[]): void {
  const fields = projections.map((field) =>
    field.aggregation
      ? { name: field.name, aggregated: measure(field, chain) }
      : { name: field.name, plain: expression(must(field.source, 'source'), chain) },
  );
  const keyOf = (row: Row): Datum[] =>
    key.map((name) => must(fields.find((field) => field.name === name)?.plain, `key ${name}`).evaluate(row));
  const sound = attempt(chain, chain.rows, (row) => {
    fields.forEach(({ plain, aggregated }) => (plain ? plain.evaluate(row) : aggregated.check(row)));
    return [row];
  });
  const groups = key.length === 0 ? [sound] : [...groupBy(sound, (row) => fingerprint(keyOf(row))).values()];

  const members = groups.map((rows, index) => ({ rows, index, origins: unique(rows.flatMap((row) => row.origins)) }));
  chain.rows = attempt(chain, members, ({ rows, index, origins }) => {
    const first = rows[0] ?? EMPTY_ROW;
    const cells = fields.map(({ name, plain, aggregated }): [string, Cell] => {
      if (plain) assertDetermined(name, plain, rows);
      const value = plain ? plain.evaluate(first) : aggregated.over(rows);
      const { reads } = plain ?? aggregated;
      const sources = unique(
        rows.flatMap((row) =>
          plain || aggregated.admits(row) ? sourcesOf(row, reads) : unused(sourcesOf(row, reads)),
        ),
      );
      return [name, { value, own: false, sources }];
    });
    const all = (of: 'records' | 'folded') => unique(rows.flatMap((row) => row[of]));
    const parts = new Map([['', index]]);
    const group = {
      cells: new Map(cells),
      parts,
      identity: keyOf(first),
      origins,
      records: all('records'),
      folded: all('folded'),
    };
    return [withKey(group, key)];
  });
  chain.fields = new Map(
    fields.map(({ name, plain, aggregated }) => [
      name,
      { type: (plain ?? aggregated).type, terms: plain?.terms.length === 0 ? [] : [['']] },
    ]),
  );
  chain.grouped = true;
}

export function applyStep(chain: Chain, step: MorphismDocument): void {
  switch (step.type) {
    case 'FILTER': {
      const { evaluate } = expression(step.predicate, chain);
      chain.rows = attempt(chain, chain.rows, (row) => (evaluate(row) === true ? [row] : []));
      return;
    }
    case 'VALIDATE':
      return validate(chain, step);
    case 'DERIVE':
      return derive(chain, step);
    case 'TRAVERSE':
      return traverse(chain, step);
    case 'FOLD':
      return fold(chain, step);
    case 'EXPLODE':
      return explode(chain, step);
    case 'WINDOW':
      return window(chain, step);
    case 'AGGREGATE':
      return regroup(chain, step.grain.key, step.fields);
  }
}
