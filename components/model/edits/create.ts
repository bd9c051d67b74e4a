import { formatType, isOpen } from '@/lib/expression/types';
import type { ProjectFiles } from '@/lib/project/documents';
import { addDocument, placeDocument } from '@/lib/project/edit/documents';
import { findConfig } from '@/lib/project/layout';
import { addressOf } from '@/lib/project/places';
import type { AttributeDocument } from '@/lib/project/schema/model';
import { applyEdit } from '@/lib/studio/changes';
import { showBuilder, showSide } from '@/lib/studio/panels';
import { edit } from '@/lib/studio/project';
import { select } from '@/lib/studio/selection';
import { layoutPatch } from '../canvas/positions';
import { startTyping } from '../canvas/state';
import type { Point } from '../diagram/geometry';
import { entityId } from '../diagram/types';
import { pickDocument, pickEntity } from '../picked';
import { looksLikeId } from './attribute-text';
import { addRelationship, append, setKey } from './changes';
import { declaredEntity, gesture } from './gesture';
import { newMapping } from './new-mapping';
import { keyOf, memberNames, type Draft } from './propose-relationship';

/** A folder without its config is no project to the command line. */
const withConfig = (files: ProjectFiles): ProjectFiles =>
  findConfig(Object.keys(files)) ? files : addDocument(files, 'cdme', { version: '1.0' });

export function createEntity(name: string, at: Point): void {
  gesture(`Add ${name}`, ({ project }, options) => {
    const files = addDocument(withConfig(project.files), 'entity', {
      name,
      grain: { level: 'ATOMIC', key: [] },
      attributes: [],
    });
    edit(files, { ...options, side: layoutPatch([[entityId(name), at]]) });
    pickEntity(name, 'canvas');
    startTyping({ kind: 'new attribute', entity: name });
  });
}

/** An entity's first attribute becomes its key if it is named like one. */
export function addAttribute(entity: string, attribute: AttributeDocument): void {
  gesture(`Add ${entity}.${attribute.name}`, ({ project }, options) => {
    const document = declaredEntity(project, entity);
    if (memberNames(document.value).includes(attribute.name)) throw new Error(`${entity} already has it.`);
    const isKey = document.value.attributes.length === 0 && looksLikeId(attribute.name);
    applyEdit(
      [append(document, ['attributes'], attribute), ...(isKey ? setKey(document, [attribute.name]) : [])],
      options,
    );
  });
}

export function toggleKey(entity: string, attribute: string): void {
  gesture(`Set the key of ${entity}`, ({ project }, options) => {
    const document = declaredEntity(project, entity);
    const key = keyOf(document.value);
    applyEdit(
      setKey(document, key.includes(attribute) ? key.filter((name) => name !== attribute) : [...key, attribute]),
      options,
    );
  });
}

export function relate(draft: Draft, withReverse: boolean): void {
  gesture(`Relate ${draft.from} to ${draft.to}`, ({ project }, options) => {
    const [from, to] = [declaredEntity(project, draft.from), declaredEntity(project, draft.to)];
    applyEdit(addRelationship(from, to, draft, withReverse), options);
  });
}

/** Writes an inferred target down, so that its mapping is held to it. */
export function declareEntity(name: string): void {
  gesture(`Declare ${name}`, ({ project, entities }, options) => {
    const entity = entities.get(name);
    if (!entity || entity.declared) return;
    if (entity.attributes.some(({ type }) => isOpen(type)))
      throw new Error('Some of its columns have no type yet. Mend its mapping first.');
    const key = entity.key.flatMap((index) => entity.attributes[index]?.name ?? []);
    const attributes = entity.attributes.map(({ name, type, tag }) => ({
      name,
      type: formatType(type),
      ...(tag && { semantic_type: tag }),
    }));
    edit(addDocument(project.files, 'entity', { name, grain: { level: entity.level, key }, attributes }), options);
  });
}

export function createMapping(source: string): void {
  gesture(`New mapping from ${source}`, (model, options) => {
    const mapping = newMapping(model, source);
    edit(addDocument(model.project.files, 'mapping', mapping), options);
    select({ view: 'mapping', mapping: mapping.name, step: 'output' });
    showBuilder('columns');
    showSide('inspector');
  });
}

const STARTERS = {
  type: { base: 'String' },
  aggregator: {
    inputs: ['value'],
    state: [
      { name: 'high', source: 'value', aggregation: 'MAX' },
      { name: 'low', source: 'value', aggregation: 'MIN' },
    ],
    finish: 'high - low',
  },
};

export function createDefinition(kind: 'type' | 'aggregator', name: string): void {
  gesture(`Add ${name}`, ({ project }, options) => {
    const { files, at } = placeDocument(withConfig(project.files), kind, { ...STARTERS[kind], name });
    edit(files, options);
    pickDocument(at);
  });
}

export function openSettings(): void {
  gesture('Add settings', ({ project }, options) => {
    const [settings] = project.documents.cdme;
    if (settings) return pickDocument(addressOf(settings));
    const { files, at } = placeDocument(project.files, 'cdme', { version: '1.0' });
    edit(files, options);
    pickDocument(at);
  });
}
