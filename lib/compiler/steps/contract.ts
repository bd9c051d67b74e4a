import { aType } from '../../expression/agree';
import { canCast, convert } from '../../expression/convert';
import { literal, typedLiteral } from '../../expression/literals';
import { quoteName } from '../../expression/tokens';
import { substitute, type Expr } from '../../expression/typed';
import { BOOLEAN, digitsOf, formatType, isOpen, isTemporal, sameType, type Type } from '../../expression/types';
import type { Fix } from '../../project/diagnostic';
import type { ProjectionDocument } from '../../project/schema/mapping';
import type { ResolvedEntity } from '../catalog';
import type { Builder } from '../chain/builder';
import type { Attribute } from '../model';

/** A computed Decimal has more digits than its values need, so its whole part is checked row by row instead. */
function fits(from: Type, to: Type, computed: boolean): boolean {
  if (isOpen(from) || isOpen(to) || sameType(from, to)) return true;
  if (from.kind !== 'Integer' && from.kind !== 'Decimal') return false;
  if (to.kind !== 'Decimal') return to.kind === 'Double';
  const [a, b] = [digitsOf(from), digitsOf(to)];
  return a.scale <= b.scale && (a.whole <= b.whole || computed || from.kind === 'Integer');
}

/** A constant takes the type that is expected of it: NULL any, and a text that of a Date or a Timestamp. */
function constantAs(written: Expr | undefined, type: Type): Expr | undefined {
  if (written?.kind !== 'literal' || written.type.kind !== 'String') return undefined;
  return written.text === null ? literal(null, type) : isTemporal(type) ? typedLiteral(written.text, type) : undefined;
}

function checkColumn(
  builder: Builder,
  target: string,
  attribute: Attribute,
  value: Expr,
  field: ProjectionDocument,
  index: number,
): void {
  const { unit } = builder;
  const at = ['projections', index];
  const castable = field.aggregation === undefined && field.source !== undefined && canCast(value.type, attribute.type);
  const cast = (type: string): Fix[] =>
    castable
      ? [{ title: `CAST it to ${type}`, changes: [unit.set([...at, 'source'], `CAST(${field.source} AS ${type})`)] }]
      : [];
  const copied =
    field.aggregation === undefined &&
    builder.records.some(({ attributes }) => attributes.some((slot) => builder.slots[slot]?.label === field.source));
  if (!fits(value.type, attribute.type, !copied)) {
    unit.report(
      'TARGET_MISMATCH',
      `${target}.${attribute.name} is ${aType(attribute.type)}, but this is ${aType(value.type)}.`,
      { path: at },
      cast(formatType(attribute.type)),
    );
  } else if (value.tag !== undefined && attribute.tag !== undefined && value.tag !== attribute.tag) {
    const type = builder.catalog.hasType(attribute.tag) ? quoteName(attribute.tag) : formatType(attribute.type);
    unit.report(
      'SEMANTIC_MISMATCH',
      `${target}.${attribute.name} is ${attribute.tag}, but this is ${value.tag}.`,
      { path: at },
      cast(type),
    );
  }
}

/** Holds the output's columns to a declared target: names and types now, its rules on each row. Gives their new slots. */
export function applyContract(
  builder: Builder,
  target: ResolvedEntity,
  fields: ProjectionDocument[],
  slots: Map<string, number>,
): Map<string, number> {
  const { unit } = builder;
  const { name: entity, attributes } = target.value;
  const missing = attributes.map(({ name }) => name).filter((name) => !slots.has(name));
  const strays = fields.flatMap(({ name }, index) =>
    name === '' || target.open || attributes.some((attribute) => attribute.name === name) ? [] : [{ name, index }],
  );
  const meant = strays.map(({ name, index }) =>
    unit.unknown(
      'TARGET_MISMATCH',
      `${entity} has no attribute "${name}".`,
      { path: ['projections', index, 'name'] },
      name,
      missing,
    ),
  );
  const lacking = missing.filter((name) => !meant.includes(name));
  if (lacking.length > 0 && !target.open && !unit.damaged(['projections'])) {
    unit.report('TARGET_MISMATCH', `${entity} also has ${lacking.join(', ')}, which no projection gives.`, {
      path: ['target', 'entity'],
    });
  }
  const result = new Map(slots);
  for (const attribute of attributes) {
    const { name, type, tag, allowedValues } = attribute;
    const index = fields.findIndex((field) => field.name === name);
    const [field, from] = [fields[index], slots.get(name)];
    if (!field || from === undefined) continue;
    const given = constantAs(builder.slots[from]?.expr, type) ?? builder.read(from);
    checkColumn(builder, entity, attribute, given, field, index);
    const purpose = { name, at: ['projections', index] };
    const slot = builder.derive(
      convert(given, type),
      name,
      { ...purpose, expected: formatType(type) },
      { ...builder.traits[from], tag: tag ?? given.tag, allowedValues },
    );
    if (type.kind !== 'Double' || given.type.kind === 'Double')
      Object.assign(builder.slots[slot] ?? {}, { total: builder.slots[from]?.total });
    const value = builder.read(slot);
    const present: Expr = { kind: 'not', operand: { kind: 'isNull', operand: value, type: BOOLEAN }, type: BOOLEAN };
    if (!attribute.nullable)
      builder.add({ kind: 'check', code: 'NULL_VALUE', condition: present }, { ...purpose, expected: 'a value' });
    for (const { code, text, condition } of attribute.rules) {
      const holds: Expr = {
        kind: 'or',
        operands: [{ kind: 'isNull', operand: value, type: BOOLEAN }, substitute(condition, () => value)],
        type: BOOLEAN,
      };
      builder.add({ kind: 'check', code, condition: holds }, { ...purpose, expected: text });
    }
    result.set(name, slot);
  }
  return result;
}
