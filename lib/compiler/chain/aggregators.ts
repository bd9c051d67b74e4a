import { checkMembers } from '../../expression/check';
import { UNCHECKED } from '../../expression/convert';
import { AGGREGATIONS } from '../../expression/functions/aggregations';
import { quoteName } from '../../expression/tokens';
import type { Expr } from '../../expression/typed';
import type { ValuePath } from '../../project/diagnostic';
import type { Located } from '../../project/documents';
import type { Catalog, Declared } from '../catalog';
import { typeLookup } from '../model/types';
import { itemPaths, Unit, type Findings, type Lookups } from '../unit';
import {
  builtIn,
  checkWith,
  FAILED,
  finishInto,
  hasSource,
  whereOf,
  type Aggregated,
  type Setting,
  type Written,
} from './aggregate';
import { Builder } from './builder';
import { admitted } from './monoids';

const inputsOf = ({ value }: Located<'aggregator'>): string[] => value.inputs ?? ['value'];

function lookupsOf(
  catalog: Catalog,
  unit: Unit,
  names: Map<string, Expr>,
  part: 'input' | 'state',
  path: ValuePath,
): Lookups {
  const owner = `${unit.textAt(['name'])} ${part}`;
  return {
    namedType: typeLookup(catalog, unit, path),
    allowedValues: () => undefined,
    resolve([first, ...rest]) {
      const site = { path, range: first, spell: quoteName };
      const name = first?.name ?? '';
      const expr = names.get(name);
      if (!expr)
        unit.unknown('UNKNOWN_PATH', `This aggregator has no ${part} named "${name}".`, site, name, [...names.keys()]);
      else if (part === 'state') unit.refer({ kind: 'field', owner, name }, site);
      return expr ? checkMembers(unit.reporter(path), expr, rest) : UNCHECKED;
    },
  };
}

/** Lowers an aggregator's state for the given inputs. What is wrong is reported to `unit`, in the aggregator's text. */
function expand(
  builder: Builder,
  document: Located<'aggregator'>,
  unit: Unit,
  inputs: Map<string, Expr>,
  setting: Setting,
): Aggregated {
  const lookups = (path: ValuePath): Lookups => lookupsOf(builder.catalog, unit, inputs, 'input', path);
  const check: Written['check'] = (path, as) => unit.expression(path, lookups(path), as);
  const order: Written['order'] = (path, written, guard) =>
    itemPaths(path, written).map((at) => {
      const { expr, descending } = unit.ordering(at, lookups(at));
      return { slot: builder.hold(guard(expr), setting.purpose), descending };
    });
  const states = document.value.state.map((state, index) => {
    const at = ['state', index];
    const definition = AGGREGATIONS.get(state.aggregation ?? '');
    const message = 'A state is made with a built-in aggregation, so that it can be split and merged.';
    if (state.aggregation === undefined) unit.report('NOT_A_MONOID', message, { path: at });
    else if (!definition)
      unit.unknown('UNKNOWN_FUNCTION', message, { path: [...at, 'aggregation'] }, state.aggregation, [
        ...AGGREGATIONS.keys(),
      ]);
    if (state.per !== undefined)
      unit.report('INVALID_CONFIG', 'Give "per" where the aggregator is used.', { path: [...at, 'per'] });
    return {
      name: state.name,
      ...(definition ? builtIn(builder, { document: state, unit, at, check, order }, definition, setting) : FAILED),
    };
  });
  return {
    counted: states.flatMap(({ counted }) => counted),
    added: states.flatMap(({ added }) => added),
    traits: {},
    finish() {
      const results = new Map(
        states.map((state) => [state.name, builder.read(finishInto(builder, state, state.name, setting.purpose))]),
      );
      return { expr: unit.expression(['finish'], lookupsOf(builder.catalog, unit, results, 'state', ['finish'])) };
    },
  };
}

/** Checks all of an aggregator that does not depend on the types of its inputs. */
export function checkAggregator(catalog: Catalog, { document, unit }: Declared<'aggregator'>): void {
  const { name, state } = document.value;
  unit.refer({ kind: 'aggregator', name }, { path: ['name'] }, { definition: true });
  if (AGGREGATIONS.has(name)) unit.report('DUPLICATE_NAME', `${name} is a built-in aggregation.`, { path: ['name'] });
  unit.distinct(state, ['state'], 'a state');
  state.forEach((each, index) =>
    unit.refer(
      { kind: 'field', owner: `${name} state`, name: each.name },
      { path: ['state', index, 'name'] },
      { definition: true },
    ),
  );
  const setting: Setting = { measures: [], purpose: { expected: name, at: [] }, ties: [] };
  expand(
    new Builder(catalog, unit),
    document,
    unit,
    new Map(inputsOf(document).map((input) => [input, UNCHECKED])),
    setting,
  ).finish();
}

/** A use of a user's aggregator. A type that does not fit it is the use's fault, and is reported there. */
export function custom(
  builder: Builder,
  written: Written,
  declared: Declared<'aggregator'>,
  outer: Setting,
): Aggregated {
  const { unit, at } = written;
  const { name } = declared.document.value;
  const names = inputsOf(declared.document);
  unit.use(declared.unit);
  unit.refer({ kind: 'aggregator', name }, { path: [...at, 'aggregation'] });
  const where = whereOf(builder, written, outer);
  const complete =
    checkWith(
      written,
      name,
      names.filter((input) => input !== 'value'),
    ) &&
    (!names.includes('value') || hasSource(written, name));
  if (!complete || declared.unit.errors.length > 0) return FAILED;
  const inputs = new Map(
    names.map((input) => {
      const expr = written.check(input === 'value' ? [...at, 'source'] : [...at, 'with', input]);
      return [input, builder.read(builder.hold(admitted(builder, where, expr), outer.purpose))];
    }),
  );
  const findings: Findings = { diagnostics: [], references: [] };
  const inner = new Unit(declared.document, findings);
  const aggregated = expand(builder, declared.document, inner, inputs, { ...outer, where });
  return {
    ...aggregated,
    finish() {
      const result = aggregated.finish();
      const problem = inner.errors[0] ?? findings.diagnostics[0];
      if (problem) unit.report(problem.code, `In ${name}: ${problem.message}`, { path: at });
      return result;
    },
  };
}
