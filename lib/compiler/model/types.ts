import { aType } from '../../expression/agree';
import { checkCondition, checkMembers } from '../../expression/check';
import { convert, slotExpr, UNCHECKED } from '../../expression/convert';
import { typedLiteral } from '../../expression/literals';
import { parseExpression } from '../../expression/parse';
import { quoteName } from '../../expression/tokens';
import { parseType, resolveType } from '../../expression/type-syntax';
import { substitute, type Expr } from '../../expression/typed';
import { BOOLEAN, commonType, sameType, UNKNOWN, type Type } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import { LIMITS } from '../../project/limits';
import type { AttributeDocument } from '../../project/schema/model';
import type { Catalog, Constrained } from '../catalog';
import type { ValueRule } from '../model';
import { Unit, type Lookups } from '../unit';

const UNRESOLVED: Constrained = { type: UNKNOWN, rules: [] };

/** Looks up the types that the value at `path` names. */
export const typeLookup =
  (catalog: Catalog, unit: Unit, path: ValuePath): Lookups['namedType'] =>
  (name, range) =>
    catalog.namedType(name, unit, { path, range, spell: quoteName })?.type ?? UNKNOWN;

function partsOf(type: Type): number {
  if (type.kind === 'Array') return partsOf(type.element);
  return type.kind === 'Struct' ? type.fields.reduce((count, field) => count + partsOf(field.type), 0) : 1;
}

/** The type written at `path`. A named one brings its tag and rules. */
export function resolveWritten(catalog: Catalog, unit: Unit, path: ValuePath): Constrained {
  const text = unit.textAt(path);
  if (catalog.hasType(text)) return catalog.namedType(text, unit, { path }) ?? UNRESOLVED;
  const syntax = unit.parsed(path, parseType(text), 'UNKNOWN_TYPE');
  if (syntax?.kind === 'named')
    return catalog.namedType(syntax.name, unit, { path, range: syntax, spell: quoteName }) ?? UNRESOLVED;
  const inner: Lookups['namedType'] = (name, range) => {
    const named = catalog.namedType(name, unit, { path, range, spell: quoteName });
    if (named?.rules.length)
      unit.report(
        'UNSUPPORTED',
        `The rules of ${name} cannot be checked inside an Array or a Struct. Use its base type.`,
        { path, range },
      );
    return named?.type ?? UNKNOWN;
  };
  const type = syntax ? resolveType(syntax, inner) : UNKNOWN;
  if (partsOf(type) <= LIMITS.expandedParts) return { type, rules: [] };
  unit.report('LIMIT_EXCEEDED', `A type may have at most ${LIMITS.expandedParts} fields in all.`, { path });
  return UNRESOLVED;
}

type Rules = Pick<AttributeDocument, 'refinement' | 'allowed_values'>;

/** Adds the rules that are written at `path`. */
export function withRules(
  catalog: Catalog,
  unit: Unit,
  path: ValuePath,
  base: Constrained,
  written: Rules,
): Constrained {
  const { type } = base;
  const value = slotExpr(0, type, base.tag);
  const result = { ...base, rules: [...base.rules] };
  if (written.allowed_values && type.kind !== 'Unknown') {
    const options = written.allowed_values.flatMap((text, index) => {
      const option = typedLiteral(text, type);
      if (!option)
        unit.report('TYPE_MISMATCH', `"${text}" is not ${aType(type)}.`, { path: [...path, 'allowed_values', index] });
      return option ?? [];
    });
    if (written.allowed_values.length === 0)
      unit.report('INVALID_CONFIG', 'An empty list allows no value at all.', { path: [...path, 'allowed_values'] });
    const allowed = options.flatMap((option) => (option.kind === 'literal' ? (option.text ?? []) : []));
    result.allowedValues = base.allowedValues?.filter((text) => allowed.includes(text)) ?? allowed;
    result.rules.push({
      code: 'NOT_ALLOWED',
      text: `one of ${allowed.join(', ')}`,
      condition: { kind: 'in', operand: value, options, type: BOOLEAN },
    });
  }
  if (written.refinement !== undefined) {
    const at = [...path, 'refinement'];
    const lookups: Lookups = {
      namedType: typeLookup(catalog, unit, at),
      allowedValues: () => undefined,
      resolve([first, ...rest]) {
        if (first?.name === 'value') return checkMembers(unit.reporter(at), value, rest);
        const site = { path: at, range: first };
        unit.report('UNKNOWN_PATH', `A refinement reads only "value", not "${first?.name}".`, site, [
          unit.replace(site, 'value', 'Change to "value"'),
        ]);
        return UNCHECKED;
      },
    };
    result.rules.push({
      code: 'REFINEMENT_FAILED',
      text: written.refinement,
      condition: unit.expression(at, lookups, 'condition'),
    });
  }
  return result;
}

/** A named type's rule for an exact number of other digits. A refinement is checked anew, as its arithmetic depends on them. */
function restated(catalog: Catalog, { document }: Unit, rule: ValueRule, from: Type, to: Type): Expr {
  const value = slotExpr(0, to);
  const syntax = rule.code === 'REFINEMENT_FAILED' ? parseExpression(rule.text).value : undefined;
  if (!syntax) return substitute(rule.condition, () => value);
  // What is wrong with the rule has been reported where it is written.
  const aside = new Unit(document, { diagnostics: [], references: [] }, () => false);
  const lookups = { resolve: () => value, namedType: typeLookup(catalog, aside, []), allowedValues: () => undefined };
  const condition = checkCondition({ ...lookups, text: rule.text, report: aside.reporter([]) }, syntax);
  // One that needs the named type's own kind of number, as SUBSTRING does an Integer, is given that.
  return aside.errors.length === 0 ? condition : substitute(rule.condition, () => convert(value, from));
}

/** Adds a semantic type: its tag, and its rules if it names a type. */
export function withSemantics(
  catalog: Catalog,
  unit: Unit,
  path: ValuePath,
  base: Constrained,
  name: string,
): Constrained {
  const named = catalog.hasType(name) && name !== base.tag ? catalog.namedType(name, unit, { path }) : undefined;
  if (!named) return { ...base, tag: name };
  const shared = commonType(named.type, base.type);
  if (!shared || (shared.kind === 'Double' && !sameType(named.type, base.type))) {
    unit.report('TYPE_MISMATCH', `${name} is ${aType(named.type)}, but the attribute is ${aType(base.type)}.`, {
      path,
    });
    return { ...base, tag: name };
  }
  const rules = sameType(named.type, base.type)
    ? named.rules
    : named.rules.map((rule) => ({ ...rule, condition: restated(catalog, unit, rule, named.type, base.type) }));
  const allowedValues = base.allowedValues ?? (sameType(named.type, base.type) ? named.allowedValues : undefined);
  return { ...base, tag: name, allowedValues, rules: [...base.rules, ...rules] };
}
