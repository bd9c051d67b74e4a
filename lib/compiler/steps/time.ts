import { aType } from '../../expression/agree';
import { concrete, convert } from '../../expression/convert';
import { typedLiteral } from '../../expression/literals';
import type { Expr } from '../../expression/typed';
import { commonType, isTemporal, sameType, TIMESTAMP, type Type } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { MorphismOf } from '../../project/schema/mapping';
import type { Builder } from '../chain/builder';
import { checkIn, type Scope } from '../chain/scope';
import { epochProblem, parseEpoch } from '../epoch';
import type { Entity } from '../model';
import type { PlanInput, TimeChoice } from '../plan';

export type Timed = Pick<MorphismOf<'TRAVERSE'>, 'temporal' | 'version' | 'at'>;

const isDelta = (entity: Entity): boolean => entity.binding?.physical.type === 'DELTA';
export const hasTime = (entity: Entity): boolean => entity.epochField !== undefined || isDelta(entity);

/** Reports `version` and `at` where the step's `temporal` does not take them. */
export function checkTimeKeys({ unit }: Builder, step: Timed, path: ValuePath): void {
  if (unit.damaged(path)) return;
  for (const [key, mode] of [
    ['version', 'EXACT'],
    ['at', 'AS_OF'],
  ] as const) {
    if (step[key] === undefined || step.temporal === mode) continue;
    unit.report('INVALID_CONFIG', `"${key}" goes with "temporal: ${mode}".`, { path: [...path, key] }, [
      { title: `Use ${mode}`, changes: [unit.set([...path, 'temporal'], mode)] },
    ]);
  }
  if (step.temporal === 'EXACT' && step.version === undefined)
    unit.report('INVALID_CONFIG', 'EXACT needs a "version".', { path: [...path, 'temporal'] });
}

function requireTime({ unit }: Builder, entity: Entity, path: ValuePath): void {
  const titles = {
    SAME_EPOCH: "Use the run's epoch",
    AS_OF: "Use the newest at the end of the run's epoch",
    LATEST: 'Use the newest',
    ALL: 'Use all epochs',
  };
  const modes = entity.snapshots
    ? (['AS_OF', 'LATEST', 'SAME_EPOCH'] as const)
    : (['ALL', 'SAME_EPOCH', 'AS_OF', 'LATEST'] as const);
  const fixes = modes.map((mode) => ({ title: titles[mode], changes: [unit.set([...path, 'temporal'], mode)] }));
  const message = `${entity.name} has epochs, so say with "temporal" which records to use: SAME_EPOCH, ALL, LATEST, EXACT or AS_OF.`;
  if (
    !unit.damaged(path) &&
    !unit.errors.some(({ code, at }) => code === 'TEMPORAL_REQUIRED' && at?.path.join() === path.join())
  )
    unit.report('TEMPORAL_REQUIRED', message, { path }, fixes);
}

function tableVersion(builder: Builder, step: Timed, path: ValuePath): PlanInput['version'] {
  const { unit } = builder;
  if (step.at !== undefined)
    unit.report('UNSUPPORTED', 'A run reads one version of a Delta table, so "at" cannot choose one for each row.', {
      path: [...path, 'at'],
    });
  builder.usesEpoch ||= step.temporal === 'AS_OF';
  if (step.temporal !== 'EXACT') return step.temporal === 'AS_OF' ? 'epoch' : undefined;
  if (!/^\d+$/.test(step.version ?? '0'))
    unit.report('INVALID_CONFIG', 'The version of a Delta table is a whole number.', { path: [...path, 'version'] });
  return { exact: step.version ?? '' };
}

/** A row's `at`, ready to be compared with an epoch field. A constant text may stand for a Date or a Timestamp. */
function asMoment(given: Expr, field: Type): Expr {
  if (!isTemporal(field)) return given;
  const text = given.kind === 'literal' && given.type.kind === 'String' ? (given.text ?? '') : '';
  const moment = typedLiteral(text, field) ?? typedLiteral(text, TIMESTAMP) ?? concrete(given, field);
  return field.kind === 'Date' && isTemporal(moment.type) ? convert(moment, field) : moment;
}

/** Which of an entity's records, or which version of its table, a hop uses. */
export function chooseTime(
  builder: Builder,
  scope: Scope,
  entity: Entity,
  step: Timed,
  path: ValuePath,
): { time?: TimeChoice; version?: PlanInput['version'] } {
  const { unit } = builder;
  const field = entity.attributes[entity.epochField ?? -1];
  const mode = step.temporal;
  if (mode === undefined && field) requireTime(builder, entity, path);
  if (mode === undefined || mode === 'ALL') return {};
  if (isDelta(entity) && mode !== 'SAME_EPOCH') return { version: tableVersion(builder, step, path) };
  if (!field) return {};
  if (mode === 'EXACT') {
    const { version = '' } = step;
    const wrong = step.version !== undefined && field.type.kind !== 'Unknown' && !parseEpoch(version, field.type);
    if (wrong)
      unit.report('TYPE_MISMATCH', epochProblem(version, `${entity.name}.${field.name}`, field.type), {
        path: [...path, 'version'],
      });
    return { time: { mode, version } };
  }
  if (mode !== 'AS_OF' || step.at === undefined) {
    builder.usesEpoch ||= mode !== 'LATEST';
    return { time: { mode } };
  }
  const at = [...path, 'at'];
  const moment = asMoment(checkIn(builder, scope, at), field.type);
  const fits =
    sameType(moment.type, field.type) ||
    (isTemporal(moment.type) && isTemporal(field.type)) ||
    commonType(moment.type, field.type)?.kind === 'Unknown';
  if (!fits)
    unit.report(
      'TYPE_MISMATCH',
      `${step.at} is ${aType(moment.type)}, but ${entity.name}.${field.name} is ${aType(field.type)}.`,
      { path: at },
    );
  return { time: { mode, at: builder.hold(moment, { expected: step.at, at }) } };
}
