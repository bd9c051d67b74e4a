import type { ScopeInfo } from '@/lib/compiler/compilation';
import type { Attribute, Entity } from '@/lib/compiler/model';
import { tokenize } from '@/lib/expression/tokens';
import type { ValuePath } from '@/lib/project/diagnostic';
import { listOf, type GrainDocument } from '@/lib/project/schema/common';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { fieldAt, fromSource, pathIn, type Reachable } from './reach';
import { morphismsOf, scopeBefore, type Subject } from './subject';

/** Rows are grouped by the key, a detail comes along with it, and a measure is aggregated. */
export type Role = 'key' | 'detail' | 'measure';

/** Columns with a key: the output, or an AGGREGATE step. */
export interface Table extends Subject {
  /** The AGGREGATE's index among the morphisms. For the output, their number. */
  index: number;
  columnsAt: ValuePath;
  grainAt: ValuePath;
  columns: ProjectionDocument[];
  grain?: GrainDocument;
  /** As it is written, or as the declared target has it. */
  key: string[];
  /** What the columns can read. */
  scope: ScopeInfo;
  declared?: Entity;
}

export const keyNames = ({ key, attributes }: Entity): string[] =>
  key.flatMap((index) => attributes[index]?.name ?? []);

/** The AGGREGATE step of that name, and for any other name the output. */
export function tableOf(subject: Subject, step?: string): Table {
  const morphisms = morphismsOf(subject);
  const index = morphisms.findIndex(({ name }) => name === step);
  const found = morphisms[index];
  if (found?.type === 'AGGREGATE') {
    const { fields: columns, grain } = found;
    const places = { columnsAt: ['morphisms', index, 'fields'], grainAt: ['morphisms', index, 'grain'] };
    return { ...subject, ...places, index, columns, grain, key: grain.key, scope: scopeBefore(subject, index) };
  }
  const { projections, target } = subject.mapping.document.value;
  const entity = subject.model.entities.get(target.entity);
  const declared = entity?.declared ? entity : undefined;
  return {
    ...subject,
    index: morphisms.length,
    columnsAt: ['projections'],
    grainAt: ['target', 'grain'],
    columns: projections,
    grain: target.grain,
    key: target.grain?.key ?? (declared ? keyNames(declared) : []),
    scope: scopeBefore(subject, morphisms.length),
    declared,
  };
}

/** The field that a column copies or aggregates, if its source is no more than that. */
export const fieldOf = ({ model, scope }: Table, { source }: ProjectionDocument): Reachable | undefined =>
  fieldAt(model, scope, pathIn(model, scope, source));

export function roleOf({ key }: Table, { name, aggregation }: ProjectionDocument): Role {
  if (aggregation !== undefined) return 'measure';
  return key.includes(name) ? 'key' : 'detail';
}

export const isGrouped = ({ columns }: Table): boolean => columns.some(({ aggregation }) => aggregation !== undefined);

/** The attributes of a declared target that no column gives yet. */
export const unfilled = ({ declared, columns }: Table): Attribute[] =>
  declared?.attributes.filter(({ name }) => !columns.some((column) => column.name === name)) ?? [];

/** The dotted names in an expression, which may be half typed. Some are not fields, such as those of types. */
function pathsIn(text: string): string[][] {
  const paths: string[][] = [];
  const tokens = tokenize(text);
  for (const [index, { kind, text: name }] of tokens.entries()) {
    const [before, after] = [tokens[index - 1], tokens[index + 1]].map(
      (token) => token?.kind === 'symbol' && token.text,
    );
    if ((kind !== 'word' && kind !== 'quoted') || after === '(') continue;
    if (before === '.') paths.at(-1)?.push(name);
    else paths.push([name]);
  }
  return paths;
}

/** The paths that a column reads for its value, and those that only steer its aggregation. */
export function readsOf({ model, scope }: Table, column: ProjectionDocument): Record<'value' | 'steering', string[][]> {
  const read = (texts: string[]) => texts.flatMap(pathsIn).map((path) => fromSource(model, scope, path));
  return {
    value: read(listOf(column.source)),
    steering: read([...listOf(column.where), ...Object.values(column.with ?? {}).flat()]),
  };
}
