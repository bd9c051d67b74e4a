import { isNumeric } from '../expression/types';
import type { ValuePath } from '../project/diagnostic';
import { LIMITS } from '../project/limits';
import type { MappingDocument, MorphismDocument } from '../project/schema/mapping';
import { classify } from './adjoint';
import type { Catalog, Declared, ResolvedMapping } from './catalog';
import { Builder } from './chain/builder';
import { noteMentions } from './chain/mentions';
import { REPEATED } from './chain/non-additive';
import { describeScope, grainOf, rowKey, type Scope } from './chain/scope';
import { addsUp, repeats } from './chain/totals';
import { freshName } from './chain/untraversed';
import type { StepInfo } from './compilation';
import { EPOCH_PARAMETER } from './epoch';
import type { Entity } from './model';
import type { Execution, Plan, PlanStep } from './plan';
import { settleKeeps } from './slots';
import { fold } from './steps/fold';
import { group } from './steps/group';
import { output } from './steps/output';
import { derive, explode, filter, validate } from './steps/rowwise';
import { source } from './steps/source';
import { traverse } from './steps/traverse';
import { window } from './steps/window';

const DEFAULTS: Execution = {
  error_threshold: 0.05,
  commit_partial: false,
  max_rows: 50_000_000,
  lineage_mode: 'BASIC',
  sample_rate: 0.01,
  adjoint_storage: 'SEPARATE_TABLE',
};

function morphism(
  builder: Builder,
  scope: Scope,
  step: MorphismDocument,
  path: ValuePath,
  mapping: string,
): { after: Scope; inner?: Scope } {
  if (builder.unit.spoiled(path) || (builder.unit.spoiled([...path, 'type']) && step.name === ''))
    return { after: { ...scope, open: true } };
  switch (step.type) {
    case 'FILTER':
      return { after: filter(builder, scope, step, path) };
    case 'DERIVE':
      return { after: derive(builder, scope, step, path) };
    case 'VALIDATE':
      return { after: validate(builder, scope, step, path) };
    case 'EXPLODE':
      return { after: explode(builder, scope, step, path) };
    case 'TRAVERSE':
      return { after: traverse(builder, scope, step, path) };
    case 'WINDOW':
      return { after: window(builder, scope, step, path) };
    case 'FOLD':
      return fold(builder, scope, step, path);
    case 'AGGREGATE': {
      const owner = `${mapping} ${builder.step.index}`;
      const closedBy = `after the step "${step.name}" only its fields are in scope`;
      const places = { fieldsAt: [...path, 'fields'], grainAt: [...path, 'grain'] };
      return {
        after: group(builder, scope, {
          ...step,
          ...places,
          closedBy,
          named: (name) => ({ kind: 'field', owner, name }),
        }),
      };
    }
  }
}

function executionOf({ catalog, unit }: Builder, mapping: MappingDocument): Execution {
  if (catalog.config) unit.use(catalog.config);
  if (mapping.execution?.mode === 'STREAMING')
    unit.report('UNSUPPORTED', 'Only BATCH runs are supported.', { path: ['execution', 'mode'] });
  const { mode: _, ...given } = { ...catalog.project.documents.cdme[0]?.value.execution, ...mapping.execution };
  return { ...DEFAULTS, ...given };
}

function needsEpoch({ inputs, usesEpoch }: Builder, epoch: string | undefined): boolean {
  if (epoch !== undefined) return epoch.includes(EPOCH_PARAMETER);
  return (
    usesEpoch ||
    inputs.some(
      ({ entity, upstream }) =>
        entity.binding?.physical.location.includes(EPOCH_PARAMETER) || upstream.some((plan) => plan.needsEpoch),
    )
  );
}

export function compileMapping(catalog: Catalog, { document, unit }: Declared<'mapping'>): ResolvedMapping {
  const mapping = document.value;
  const { name, target } = mapping;
  const builder = new Builder(catalog, unit);
  const morphisms = mapping.morphisms?.slice(0, LIMITS.steps) ?? [];
  const names = morphisms.map((step) => step.name);
  unit.refer({ kind: 'mapping', name }, { path: ['name'] }, { definition: true });
  unit.distinct(morphisms, ['morphisms'], 'a step');
  if (morphisms.length < (mapping.morphisms?.length ?? 0))
    unit.report('LIMIT_EXCEEDED', `A mapping may have at most ${LIMITS.steps} steps.`, { path: ['morphisms'] });

  const steps: StepInfo[] = [];
  const planSteps: PlanStep[] = [];
  function run(stepName: string, type: PlanStep['type'], compileStep: () => { after: Scope; inner?: Scope }): Scope {
    builder.step = { index: steps.length, name: stepName };
    const { after, inner } = compileStep();
    const { slots, ...scope } = describeScope(builder, after);
    const summary = { name: stepName, type, level: after.level, grain: grainOf(after), ...classify(builder, type) };
    steps.push({ ...summary, scope, inner: inner && describeScope(builder, inner) });
    planSteps.push({
      ...summary,
      stage: builder.stages.length,
      fields: scope.fields.map((field, index) => ({ name: field.name, slot: slots[index] ?? -1 })),
    });
    return after;
  }

  let scope = run(freshName('read', names), 'READ', () => ({ after: source(builder, mapping) }));
  scope.open ||= unit.spoiled(['morphisms']) || morphisms.length < (mapping.morphisms?.length ?? 0);
  for (const [index, step] of morphisms.entries()) {
    const path = ['morphisms', index];
    const unread = unit.spoiled([...path, 'fields']) || unit.spoiled([...path, 'path']);
    scope = run(step.name, step.type, () => {
      const made = morphism(builder, scope, step, path, name);
      noteMentions(builder, made.inner ?? scope, path);
      return made;
    });
    if (unread) scope = { ...scope, open: true };
  }
  const last = run(freshName('output', names), 'OUTPUT', () => ({ after: output(builder, scope, mapping) }));
  noteMentions(builder, scope, ['projections']);

  const columns = [...last.fields].map(([column, { slot }]) => {
    const { type } = builder.read(slot);
    return { name: column, type, slot, ...(isNumeric(type) && !addsUp(builder, last, slot) && { noTotal: true }) };
  });
  const declared = catalog.declaredEntity(target.entity)?.value;
  const keyNames = target.grain?.key ?? declared?.key.map((index) => declared.attributes[index]?.name) ?? [];
  const key = [...new Set(keyNames.map((column) => columns.findIndex((each) => each.name === column)))].filter(
    (index) => index >= 0,
  );
  const plan: Plan = {
    mapping: name,
    target: target.entity,
    epoch: mapping.source.epoch,
    needsEpoch: needsEpoch(builder, mapping.source.epoch),
    needsOneSnapshot: builder.dependencies.assumedOneSnapshot,
    execution: executionOf(builder, mapping),
    inputs: builder.inputs,
    slots: builder.slots,
    records: builder.records,
    steps: planSteps,
    points: builder.points,
    stages: [...builder.stages, builder.chain],
    columns,
    key,
    order: key.length > 0 ? key.flatMap((index) => columns[index]?.slot ?? []) : rowKey(last),
  };
  settleKeeps(plan);
  const attributes = columns.map(({ name: column, type, slot }) => {
    const holdsNumbers = isNumeric(type) || type.kind === 'Struct';
    const repeated = holdsNumbers && repeats(builder, last, builder.read(slot)) ? REPEATED : undefined;
    const { tag, allowedValues, nonAdditive = repeated } = builder.traits[slot] ?? {};
    return { name: column, type, tag, allowedValues, nonAdditive, nullable: true, rules: [] };
  });
  const entity: Entity = {
    name: target.entity,
    declared: false,
    level: last.level,
    key,
    attributes,
    relationships: [],
    snapshots: false,
    producers: [name],
  };
  return {
    value: { name, document, steps, columns: steps.at(-1)?.scope.fields ?? [], plan, blockers: [] },
    unit,
    output: entity,
    open: last.open || columns.length === 0,
  };
}
