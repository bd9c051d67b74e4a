import { AGGREGATIONS } from '../../expression/functions/aggregations';
import { parseExpression } from '../../expression/parse';
import type { ValuePath } from '../../project/diagnostic';
import type { Unit } from '../unit';

/** Reports a field whose source is written as in SQL, `SUM(amount)`, with the fix. Gives whether it is one. */
export function reportAggregationCall(unit: Unit, source: string | undefined, at: ValuePath): boolean {
  const [, word = '', distinct, inner = ''] = /^\s*(\w+)\s*\(\s*(DISTINCT\s)?([^]*)\)\s*$/i.exec(source ?? '') ?? [];
  const aggregation = `${word.toUpperCase()}${distinct ? '_DISTINCT' : ''}`;
  const value = inner.trim();
  const rows = aggregation === 'COUNT' && value === '*';
  if (!AGGREGATIONS.has(aggregation) || !(rows || parseExpression(value).value)) return false;
  const changes = [
    unit.set([...at, 'aggregation'], aggregation),
    unit.set([...at, 'source'], rows ? undefined : value),
  ];
  unit.report(
    'UNKNOWN_FUNCTION',
    `${word.toUpperCase()} is an aggregation, which is chosen beside the value and not written in it.`,
    { path: [...at, 'source'] },
    [{ title: `Aggregate ${rows ? 'the rows' : value} with ${aggregation}`, changes }],
  );
  return true;
}
