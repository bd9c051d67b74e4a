import { aType } from '../../expression/agree';
import type { Expr } from '../../expression/typed';
import { BOOLEAN, UNKNOWN } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { MorphismOf } from '../../project/schema/mapping';
import type { Builder } from '../chain/builder';
import { checkIn, withField, type Scope } from '../chain/scope';

/** Keeping one row number of each partition leaves one row for each. */
function noteSingleRow(builder: Builder, condition: Expr): void {
  if (condition.kind === 'and') for (const operand of condition.operands) noteSingleRow(builder, operand);
  if (condition.kind !== 'compare' || condition.right.kind !== 'literal') return;
  const single = condition.operator === '=' || (condition.operator === '<=' && condition.right.text === '1');
  if (single && builder.traitsOf(condition.left).numbers)
    builder.dependencies.add([], [builder.dependencies.factOf(condition.left)]);
}

export function filter(builder: Builder, scope: Scope, step: MorphismOf<'FILTER'>, path: ValuePath): Scope {
  const at = [...path, 'predicate'];
  const condition = checkIn(builder, scope, at, 'condition');
  builder.add({ kind: 'filter', condition }, { expected: step.predicate, at });
  noteSingleRow(builder, condition);
  return scope;
}

export function derive(builder: Builder, scope: Scope, step: MorphismOf<'DERIVE'>, path: ValuePath): Scope {
  return step.fields.reduce((before, { name, source }, index) => {
    const at = [...path, 'fields', index];
    const slot = builder.derive(checkIn(builder, before, [...at, 'source']), name, { name, expected: source, at });
    return withField(builder, before, name, slot, [...at, 'name']);
  }, scope);
}

type Rule = Pick<MorphismOf<'VALIDATE'>, 'name' | 'expression' | 'severity'>;

/** A VALIDATE step, or one of the mapping's validations. */
export function validate(builder: Builder, scope: Scope, rule: Rule, path: ValuePath): Scope {
  const at = [...path, 'expression'];
  const condition = checkIn(builder, scope, at, 'condition');
  const purpose = { name: path[0] === 'validations' ? rule.name : undefined, expected: rule.expression, at };
  if (rule.severity !== 'WARNING') builder.add({ kind: 'check', condition, code: 'RULE_FAILED' }, purpose);
  else
    builder.add(
      {
        kind: 'warn',
        rule: rule.name,
        slot: builder.derive({ kind: 'not', operand: condition, type: BOOLEAN }, rule.name, purpose),
      },
      purpose,
    );
  return scope;
}

export function explode(builder: Builder, scope: Scope, step: MorphismOf<'EXPLODE'>, path: ValuePath): Scope {
  const at = [...path, 'path'];
  const expr = checkIn(builder, scope, at);
  const { type } = expr;
  if (type.kind !== 'Array' && type.kind !== 'Unknown') {
    builder.unit.report(
      'TYPE_MISMATCH',
      `EXPLODE needs an Array, but ${step.path} is ${aType(type)}.${type.kind === 'String' ? ' SPLIT makes one of a text.' : ''}`,
      { path: at },
    );
  }
  const array = builder.hold(expr, { expected: step.path, at });
  const element = builder.slot(step.as, type.kind === 'Array' ? type.element : UNKNOWN);
  const position = builder.id(`the position of ${step.as}`);
  const onMissing = step.on_missing ?? 'FILTER';
  builder.add(
    { kind: 'explode', array, element, position, onMissing },
    { expected: `an element in ${step.path}`, at, shows: [array] },
  );
  // As a record, the element is its position in the array of those records that the array is made from.
  builder.dependencies.addRecord(position, [element]);
  builder.dependencies.add([position], builder.dependencies.reads(expr), onMissing === 'KEEP' ? position : undefined);
  const rows = [...scope.rows, { id: position, label: step.as, key: [position] }];
  return withField(builder, { ...scope, rows, level: 'ATOMIC' }, step.as, element, [...path, 'as']);
}
