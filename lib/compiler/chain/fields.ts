import { AGGREGATIONS } from '../../expression/functions/aggregations';
import type { ValuePath } from '../../project/diagnostic';
import type { ProjectionDocument } from '../../project/schema/mapping';
import type { Measure } from '../plan';
import { builtIn, FAILED, finishInto, type Setting, type Written } from './aggregate';
import { custom } from './aggregators';
import type { Builder } from './builder';
import type { Fact } from './dependencies';
import { reportAggregationCall } from './lift';
import { carriedOf, spreadOf, warnNonAdditive } from './non-additive';
import { checkRepeats, resolvePer } from './repeats';
import { checkIn, checkOrder, rowKey, type Scope } from './scope';

/**
 * Compiles a field that has an aggregation, over rows that share `key`. It gives a function that computes the
 * field, to be called once the stage has been cut. An undefined key has a diagnostic, and nothing is judged by it.
 */
export function aggregateField(
  builder: Builder,
  scope: Scope,
  document: ProjectionDocument,
  at: ValuePath,
  key: Fact[] | undefined,
  measures: Measure[],
): () => number {
  const { unit, catalog } = builder;
  const { name, aggregation = '', source = 'the rows' } = document;
  const per = resolvePer(builder, scope, [...at, 'per'], document.per);
  const purpose = { name, expected: `${aggregation}(${document.source ?? ''})`, at };
  const setting: Setting = { measures, purpose, per: per === 'ROW' ? undefined : per?.record.id, ties: rowKey(scope) };
  const written: Written = {
    document,
    unit,
    at,
    check: (path, as) => checkIn(builder, scope, path, as),
    order: (path, items, guard) => checkOrder(builder, scope, path, items, guard),
  };
  if (reportAggregationCall(unit, document.source, at)) return () => finishInto(builder, FAILED, name, purpose);
  const [definition, declared] = [AGGREGATIONS.get(aggregation), catalog.aggregators.get(aggregation)];
  if (!definition && !declared) {
    const names = [...AGGREGATIONS.keys(), ...catalog.aggregators.keys()];
    unit.unknown(
      'UNKNOWN_FUNCTION',
      `There is no aggregation "${aggregation}".`,
      { path: [...at, 'aggregation'] },
      aggregation,
      names,
    );
    if (document.source !== undefined) written.check([...at, 'source']);
  }
  const aggregated = definition
    ? builtIn(builder, written, definition, setting)
    : declared
      ? custom(builder, written, declared, setting)
      : FAILED;
  const { counted, added, picked } = aggregated;
  if (key && counted.length > 0)
    checkRepeats(builder, scope, { at, aggregation, text: source, values: counted, key, per });
  if (per !== 'ROW') warnNonAdditive(builder, aggregation, added, definition ? [...at, 'source'] : at);
  // What a fold gives is held to the rule of FAN_OUT instead.
  const acrossGroups =
    key && per !== 'ROW' && !scope.fold
      ? (spreadOf(builder, counted, setting.per, key) ?? (picked && carriedOf(builder, picked, key)))
      : undefined;
  const traits = { ...aggregated.traits, nonAdditive: aggregated.traits.nonAdditive ?? acrossGroups };
  return () => finishInto(builder, { ...aggregated, traits }, name, purpose);
}

/** Reports what only an aggregation can have, on a field that has none. */
export function checkUnaggregated(builder: Builder, document: ProjectionDocument, at: ValuePath): void {
  for (const key of ['where', 'per', 'with'] as const) {
    if (document[key] !== undefined && !builder.unit.damaged(at))
      builder.unit.report('INVALID_CONFIG', `"${key}" needs an aggregation.`, { path: [...at, key] });
  }
}
