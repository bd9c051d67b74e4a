import * as z from 'zod';
import { AGGREGATIONS } from '../../expression/functions/aggregations';
import { quoteName, quotePath } from '../../expression/tokens';
import { SIMPLE_TYPES } from '../../expression/type-syntax';
import type { Address } from '../../project/diagnostic';
import { documentAt, valueAt } from '../../project/places';
import { descriptionOf, required, roleOf, schemaAt, variantsOf } from '../../project/schema/walk';
import { LEVELS } from '../chain/levels';
import type { Compilation } from '../compilation';
import { EPOCH_PARAMETER } from '../epoch';
import type { Attribute } from '../model';
import { completeExpression, completePath, wordAt } from './expression';
import { typeLabel } from './members';
import { membersAt, scopeIn, type Site } from './scope';
import type { Suggestion, Suggestions } from './suggestion';

const values = (labels: readonly string[]): Suggestion[] => labels.map((label) => ({ label, kind: 'value' }));

/** Texts with a few usual values, which the schema does not limit them to. */
const USUAL = new Map<unknown, string[]>([
  ['level', LEVELS],
  ['start', ['UNBOUNDED', 'CURRENT']],
  ['end', ['CURRENT', 'UNBOUNDED']],
  ['encoding', ['utf-8', 'utf-16le', 'windows-1252']],
]);

function entities({ entities: all }: Compilation): Suggestion[] {
  return [...all.values()].map(({ name, declared, level, producers }) => ({
    label: name,
    kind: 'entity',
    detail: declared ? level : `made by ${producers[0]}`,
  }));
}

function namedTypes({ project }: Compilation): Suggestion[] {
  return project.documents.type.map(({ value }) => ({
    label: value.name,
    kind: 'type',
    detail: value.base,
    help: value.description,
  }));
}

function types(compilation: Compilation): Suggestion[] {
  return [
    ...[...SIMPLE_TYPES, 'Decimal(18,2)'].map((label): Suggestion => ({ label, kind: 'type' })),
    ...namedTypes(compilation).map((type) => ({ ...type, text: quoteName(type.label) })),
    { label: 'Array', kind: 'type', text: 'Array<', after: '>', detail: 'Array<T>', continues: true },
    { label: 'Struct', kind: 'type', text: 'Struct<', after: '>', detail: 'Struct<name: T, ...>' },
  ];
}

function tags(compilation: Compilation): Suggestion[] {
  const named = namedTypes(compilation);
  const used = new Set(
    [...compilation.entities.values()].flatMap(({ attributes }) => attributes.flatMap(({ tag }) => tag ?? [])),
  );
  for (const { label } of named) used.delete(label);
  return [...named, ...[...used].map((label): Suggestion => ({ label, kind: 'type', detail: 'tag' }))];
}

function aggregations({ project }: Compilation, { kind }: Site): Suggestion[] {
  const custom =
    kind === 'aggregator'
      ? []
      : project.documents.aggregator.map(({ value }) => ({ name: value.name, help: value.description }));
  return [...AGGREGATIONS.values(), ...custom].map(({ name, help }) => ({ label: name, kind: 'function', help }));
}

/** The attributes that a value, or the keys of a map, at a site can name. */
function attributesFor(
  { entities: all, mappings }: Compilation,
  site: Site,
): Pick<Attribute, 'name' | 'type' | 'tag' | 'allowedValues'>[] {
  const [first, second, third] = site.path;
  const of = (entity?: string | number) => all.get(String(entity))?.attributes ?? [];
  switch (site.kind) {
    case 'entity':
      return of(third === 'target_key' ? site.value.relationships?.[Number(second)]?.target : site.value.name);
    case 'binding':
      return of(site.value.entity);
    case 'test':
      return of(first === 'given' ? second : mappings.get(site.value.mapping)?.document.value.target.entity);
    default:
      return [];
  }
}

function attributes(compilation: Compilation, site: Site): Suggestion[] {
  if (site.kind !== 'mapping')
    return attributesFor(compilation, site).map((each) => ({
      label: each.name,
      kind: 'field',
      detail: typeLabel(each),
    }));
  const step = site.path[0] === 'morphisms' ? site.value.morphisms?.[Number(site.path[1])] : undefined;
  const fields = step?.type === 'AGGREGATE' ? step.fields : site.value.projections;
  return fields
    .filter(({ aggregation }) => aggregation === undefined)
    .map(({ name, source }) => ({ label: name, kind: 'field', detail: source }));
}

function repeatCounters(compilation: Compilation, site: Site): Suggestion[] {
  const records = site.kind === 'mapping' ? scopeIn(compilation, site.value, site.path).records : [];
  return [
    ...records.map(({ path, entity }): Suggestion => ({
      label: quotePath(path) || entity,
      kind: 'path',
      detail: `each ${entity} once`,
    })),
    { label: 'ROW', kind: 'keyword', detail: 'the repeats are meant' },
  ];
}

/** What a declared target still lacks. */
function targetColumns(
  { entities: all }: Compilation,
  { target, projections }: Extract<Site, { kind: 'mapping' }>['value'],
): Suggestion[] {
  const entity = all.get(target.entity);
  const lacking = entity?.declared
    ? entity.attributes.filter(({ name }) => !projections.some((each) => each.name === name))
    : [];
  return lacking.map((each) => ({ label: each.name, kind: 'field', detail: typeLabel(each) }));
}

function choices(compilation: Compilation, site: Site): Suggestion[] {
  const { kind, value, path } = site;
  const last = path.at(-1);
  const [schema, outer] = [path, path.slice(0, -1)]
    .map((each) => schemaAt(kind, value, each))
    .map((each) => each && required(each));
  const steps = last === 'type' && outer ? variantsOf(outer) : [];
  if (steps.length > 0)
    return steps.map((step) => ({ label: String(step.shape.type.value), kind: 'value', help: descriptionOf(step) }));
  if (schema instanceof z.ZodEnum) return values(schema.options.map(String));
  if (schema instanceof z.ZodBoolean) return values(['true', 'false']);
  if (kind === 'test')
    return values(attributesFor(compilation, site).find(({ name }) => name === last)?.allowedValues ?? []);
  if (kind === 'mapping' && last === 'epoch') return values([EPOCH_PARAMETER]);
  if (kind === 'mapping' && path[0] === 'projections' && last === 'name') return targetColumns(compilation, value);
  return values(USUAL.get(last) ?? []);
}

/** What may be written at an offset of `text`, which is the value at a site. */
export function completeValue(compilation: Compilation, site: Site, text: string, offset: number): Suggestions {
  const whole = (items: Suggestion[]): Suggestions => ({ start: 0, end: text.length, items });
  const role = roleOf(schemaAt(site.kind, site.value, site.path));
  switch (role) {
    case 'expression':
    case 'ordering': {
      const ordering = site.path.includes('order_by');
      return completeExpression(text, offset, {
        scope: membersAt(compilation, site),
        types: () => types(compilation),
        ordering,
      });
    }
    case 'path':
      return completePath(text, offset, membersAt(compilation, site));
    case 'type': {
      if (site.path.at(-1) === 'semantic_type') return whole(tags(compilation));
      const { start, end, before } = wordAt(text, offset);
      if (before.length === 0 && !text.includes('<')) return whole(types(compilation));
      const awaited = before.at(-1)?.text === ':' || before.at(-2)?.text === 'Array';
      return { start, end, items: awaited ? types(compilation) : [] };
    }
    case 'entity':
      return whole(entities(compilation));
    case 'attribute':
      return whole(attributes(compilation, site));
    case 'aggregation':
      return whole(aggregations(compilation, site));
    case 'mapping':
      return whole([...compilation.mappings.keys()].map((label) => ({ label, kind: 'entity' })));
    case 'per':
      return whole(repeatCounters(compilation, site));
    case undefined:
      return whole(choices(compilation, site));
  }
}

/** What may be written at an offset of `text`, were it the value at an address. That value need not exist yet. */
export function completeAt(compilation: Compilation, at: Address, text: string, offset: number): Suggestions {
  const located = documentAt(compilation.project, at);
  return located
    ? completeValue(compilation, { ...located, path: at.path }, text, offset)
    : { start: offset, end: offset, items: [] };
}

/** The keys of a map whose keys are the user's own names: `columns`, `with`, `given`, a test's row. */
export function namesForKeys(compilation: Compilation, site: Site): Suggestion[] {
  const schema = schemaAt(site.kind, site.value, site.path);
  if (!schema || !(required(schema) instanceof z.ZodRecord)) return [];
  if (site.path.at(-1) === 'given') return entities(compilation);
  if (site.path.at(-1) !== 'with') return attributes(compilation, site);
  const name = valueAt(site, [...site.path.slice(0, -1), 'aggregation']);
  const inputs = compilation.project.documents.aggregator.find(({ value }) => value.name === name)?.value.inputs;
  const needed = inputs ?? [AGGREGATIONS.get(String(name))?.needs ?? []].flat();
  return needed.filter((input) => input !== 'value').map((label) => ({ label, kind: 'key' }));
}
