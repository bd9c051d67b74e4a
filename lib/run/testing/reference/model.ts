import { parseType, resolveType } from '../../../expression/type-syntax';
import type { Type } from '../../../expression/types';
import type { Project } from '../../../project/documents';
import type { BindingDocument } from '../../../project/schema/binding';
import type { RelationshipDocument, TypeDocument } from '../../../project/schema/model';
import { expression } from './expression';
import { EMPTY_ROW, must, plainCell, withCells, type SourceRecord } from './rows';
import { compare, read, type Datum } from './values';

export interface Column {
  name: string;
  type: Type;
  /** The code of the first rule that a value breaks. */
  broken?(value: Datum): string | undefined;
}

export interface Shape {
  name: string;
  key: string[];
  columns: Column[];
  relationships: RelationshipDocument[];
  binding?: BindingDocument;
  epochField?: string;
  snapshots: boolean;
}

export interface Table extends Shape {
  records: SourceRecord[];
}

const typeDocument = (project: Project, name?: string): TypeDocument | undefined =>
  project.documents.type.find(({ value }) => value.name === name)?.value;

export const typeOf = (project: Project, text: string): Type =>
  resolveType(must(parseType(text).value, `type ${text}`), (name) =>
    typeOf(project, must(typeDocument(project, name), `type ${name}`).base),
  );

/** A named type's rules come after those of the type that it narrows. */
function namedRules(project: Project, name?: string): TypeDocument[] {
  const named = typeDocument(project, name);
  return named ? [...namedRules(project, named.base), named] : [];
}

export function declaredShape(project: Project, name: string): Shape | undefined {
  const entity = project.documents.entity.find(({ value }) => value.name === name)?.value;
  if (!entity) return undefined;
  const binding = project.documents.binding.find(({ value }) => value.entity === name)?.value;
  const key = entity.grain?.key ?? entity.attributes.filter((each) => each.primary_key).map((each) => each.name);
  const epochField = binding?.boundaries?.epoch?.field;
  const columns = entity.attributes.map((attribute): Column => {
    const type = typeOf(project, attribute.type);
    const required = attribute.nullable === false || key.includes(attribute.name);
    const scope = {
      fields: new Map([['value', { type, terms: [] }]]),
      namedType: (text: string) => typeOf(project, text),
    };
    const rules = [
      ...namedRules(project, attribute.type),
      ...namedRules(project, attribute.semantic_type),
      attribute,
    ].map(({ refinement, allowed_values }) => ({
      condition: refinement === undefined ? undefined : expression(refinement, scope),
      allowed: allowed_values?.map((text) => read(text, type) ?? null),
    }));
    const broken = (value: Datum): string | undefined => {
      if (value === null) return required ? 'NULL_VALUE' : undefined;
      for (const { condition, allowed } of rules) {
        if (condition?.evaluate(withCells(EMPTY_ROW, [['value', plainCell(value)]])) === false)
          return 'REFINEMENT_FAILED';
        if (allowed?.every((each) => compare(each, value) !== 0)) return 'NOT_ALLOWED';
      }
      return undefined;
    };
    return { name: attribute.name, type, broken };
  });
  const snapshots = epochField !== undefined && binding?.generation_grain === 'SNAPSHOT';
  return { name, key, columns, relationships: entity.relationships ?? [], binding, epochField, snapshots };
}
