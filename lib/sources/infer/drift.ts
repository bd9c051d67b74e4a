import type { Entity } from '../../compiler/model';
import { Refusal } from '../../engine/refusal';
import { sameType, type Type } from '../../expression/types';
import { nearest } from '../../project/nearest';
import type { ReadOptions } from '../../project/schema/binding';
import { columnNames, headerKey } from '../headers';
import type { AttributeProposal, Physical, Question } from './proposal';
import { inWorkshop } from './propose';
import { inferTable, loadAs, type Workshop } from './table';
import { freeName } from './words';

/** How newer data differs from what an entity declares. */
export interface Drift {
  /** What the binding's `physical` should become. */
  physical: Physical;
  records: number;
  /** Columns that no attribute reads. */
  added: AttributeProposal[];
  /** Attributes with no column. A run is refused until each is removed or given one, perhaps `renamedTo`. */
  missing: { attribute: string; column: string; renamedTo?: string }[];
  /** Attributes whose declared type `unreadable` records do not fit. `found` is a type that they do fit. */
  retyped: { attribute: string; declared: Type; found: Type; unreadable: number }[];
  /** Read options that differ from the old binding's. */
  options: { option: string; before?: string; after?: string }[];
  questions: Question[];
}

export interface DriftRequest extends Omit<Workshop, 'loader'> {
  entity: Entity;
  /** The newer data, as `findSources` gives it. */
  physical: Physical;
}

function optionChanges(before: ReadOptions = {}, after: ReadOptions = {}): Drift['options'] {
  const text = (value: unknown) => (value === undefined ? undefined : String(value));
  const options = Object.keys({ ...before, ...after }) as (keyof ReadOptions)[];
  return options
    .map((option) => ({ option, before: text(before[option]), after: text(after[option]) }))
    .filter((change) => change.before !== change.after);
}

export function findDrift(request: DriftRequest): Promise<Drift> {
  const { entity, engine } = request;
  const old = entity.binding?.physical;
  return inWorkshop(request, async (shop) => {
    const infer = (kept: ReadOptions) =>
      inferTable(shop, {
        name: entity.name,
        physical: { ...request.physical, options: { ...kept, ...request.physical.options } },
      });
    // The newer file may be saved another way, so the old options count only where it cannot speak for itself.
    const { null_values, encoding, sheet } = old?.options ?? {};
    let kept: ReadOptions = {
      ...(null_values && { null_values }),
      ...(sheet && request.physical.type === 'XLSX' && { sheet }),
    };
    let table = await infer(kept).catch((error: unknown) => {
      if (!(error instanceof Refusal) || !(encoding ?? sheet)) throw error;
      return infer((kept = encoding ? { ...kept, encoding } : { ...(null_values && { null_values }) }));
    });
    const answers = table.questions.flatMap(({ option }) =>
      old?.options?.[option] ? [[option, old.options[option]]] : [],
    );
    if (answers.length > 0) table = await infer({ ...kept, ...Object.fromEntries(answers) });

    const fieldOf = (name: string) => table.fields.find(({ column }) => headerKey(column.name) === headerKey(name));
    const pairs = columnNames(entity.attributes, old?.columns).map((wanted, index) => ({
      ...wanted,
      type: entity.attributes[index]!.type,
      field: fieldOf(wanted.name) ?? fieldOf(wanted.attribute),
    }));
    const retyped: Drift['retyped'] = [];
    for (const { attribute, type, field } of pairs) {
      if (!field || type.kind === 'String' || sameType(type, field.type)) continue;
      const unreadable = await loadAs(shop, table, [{ ...field, type }]).then(
        async (loaded) =>
          Number((await engine.query(`SELECT count(*) AS n FROM ${loaded.table} WHERE unread = 0`))[0]?.n),
        (error: unknown) =>
          error instanceof Refusal
            ? error.code === 'TYPE_MISMATCH'
              ? table.loaded.records
              : 0
            : Promise.reject(error),
      );
      if (unreadable > 0) retyped.push({ attribute, declared: type, found: field.type, unreadable });
    }

    const taken = [...entity.attributes, ...entity.relationships].map(({ name }) => name);
    const added = table.fields.flatMap((field, index) => {
      const { name, column, type, evidence } = field;
      const isRead = pairs.some((pair) => pair.field === field);
      return isRead
        ? []
        : [{ name: freeName(name, taken), column: column.name, type, evidence, profile: table.profiles[index]! }];
    });
    const missing = pairs.flatMap(({ attribute, name, type, field }, index) => {
      const inPlace = added.find(({ column }) => column === table.fields[index]?.column.name);
      const renamedTo =
        nearest(
          name,
          added.map(({ column }) => column),
        ) ?? (inPlace?.type.kind === type.kind ? inPlace.column : undefined);
      return field ? [] : [{ attribute, column: name, renamedTo }];
    });
    const stated = pairs
      .filter(({ stated, name, field }) => stated && field === fieldOf(name))
      .map(({ attribute, name }) => [attribute, name]);
    const { columns: _, options, ...place } = table.physical;
    const physical = {
      ...place,
      ...(stated.length > 0 && { columns: Object.fromEntries(stated) }),
      ...(options && { options }),
    };
    return {
      physical,
      records: table.loaded.records,
      added,
      missing,
      retyped,
      options: optionChanges(old?.options, options),
      questions: table.questions,
    };
  });
}
