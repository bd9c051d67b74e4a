/** Finds the types of one source's columns, and loads it with them. */
import { Refusal } from '../../engine/refusal';
import { DOUBLE, formatType, isNumeric, STRING, type Type } from '../../expression/types';
import type { ReadOptions } from '../../project/schema/binding';
import { bareEntity } from '../bare-entity';
import { findDataset, type Reach } from '../dataset';
import { Ambiguity, detectMark, NULL_MARKS } from '../forms/detect';
import { headerKey } from '../headers';
import { COLUMN_LIMIT } from '../limits';
import { profileTable, type ColumnProfile } from '../profile';
import type { LoadedTable, LoadRequest, SourceLoader } from '../source';
import { cellsOf } from './cells';
import { attributeNames, columnsOf, type NamedColumn } from './columns';
import type { Physical, Question, SourceProposal } from './proposal';
import { areFew, NULL_WORDS, typeOf, type Cells, type Typing } from './types';
import { namingsOf, type Naming } from './words';

export interface Workshop extends Reach, Pick<LoadRequest, 'signal' | 'onProgress'> {
  loader: SourceLoader;
}

export interface Field extends Typing {
  name: string;
  column: NamedColumn;
  naming: Naming;
}

export interface Table extends SourceProposal {
  fields: Field[];
  loaded: LoadedTable;
  profiles: ColumnProfile[];
  questions: Question[];
}

/** What a binding's `columns` must say: only the columns that would not be found by their attribute's name. */
export function statedColumns(
  fields: { name: string; column: Pick<NamedColumn, 'name' | 'doubled'> }[],
): Physical['columns'] {
  const stated = fields.filter(({ name, column }) => column.doubled || headerKey(name) !== headerKey(column.name));
  return stated.length > 0 ? Object.fromEntries(stated.map(({ name, column }) => [name, column.name])) : undefined;
}

export function loadAs(
  { loader, signal, onProgress }: Workshop,
  { name, physical }: SourceProposal,
  fields: Field[],
): Promise<LoadedTable> {
  const binding = { entity: name, physical: { ...physical, columns: statedColumns(fields) } };
  return loader.load({ entity: bareEntity(name, fields), binding, signal, onProgress });
}

/** The words for null that the file shows, unless one of them may be true text in another column. */
function nullValues(cells: Map<number, Cells>, fields: Field[]): string[] | undefined {
  const seen = (word: string, inText: boolean) =>
    [...cells].some(
      ([index, { words }]) =>
        (fields[index]!.type.kind === 'String') === inText && words.some(({ shape }) => shape === word),
    );
  const sure = (word: string) => word === 'NULL' || word === '\\N';
  const marks = NULL_WORDS.filter((word) => seen(word, false) || (sure(word) && seen(word, true)));
  const safe = marks.filter((word) => sure(word) || !seen(word, true));
  // Left unstated, such a word is detected at each reading, and then only in numbers and dates.
  return safe.length > 0 && marks.every((word) => safe.includes(word) || !NULL_MARKS.includes(word)) ? safe : undefined;
}

/** The options that are worth stating: those that differ from a plain file's, and that all its files share. */
function pinned(stated: ReadOptions, { options, files }: LoadedTable): ReadOptions | undefined {
  const plain: ReadOptions = { encoding: 'utf-8', delimiter: ',', skip_rows: 0, trim: false, decimal_mark: '.' };
  const shared =
    files.length > 1
      ? ['decimal_mark', 'date_format']
      : ['encoding', 'delimiter', 'skip_rows', 'trim', 'decimal_mark', 'date_format', 'sheet'];
  const found = Object.entries(options).filter(
    ([key, value]) => shared.includes(key) && value !== plain[key as keyof ReadOptions],
  );
  const all = { ...Object.fromEntries(found), ...stated };
  return Object.keys(all).length > 0 ? all : undefined;
}

const questionOf = ({ column, message, option, choices }: Ambiguity): Question => ({
  column,
  message,
  option,
  choices,
});

const undecided = ({ option }: Ambiguity): Typing => ({
  type: STRING,
  evidence: `It allows two readings, and stays text until \`${option}\` is set.`,
});

export async function inferTable(shop: Workshop, source: SourceProposal): Promise<Table> {
  const { engine } = shop;
  const stated = source.physical.options ?? {};
  const dataset = await findDataset(shop, source.physical);
  const columns = await columnsOf(shop, dataset, stated, shop.signal);
  if (columns.length > COLUMN_LIMIT) {
    throw new Refusal(
      'TOO_LARGE',
      `${dataset.label} has ${columns.length} columns, and at most ${COLUMN_LIMIT} can be imported.`,
    );
  }
  const names = attributeNames(columns.map(({ name }) => name));
  const namings = namingsOf(names);
  const declared = (type?: Type): Typing => ({
    type: type ?? STRING,
    evidence: `The source stores it as ${formatType(type ?? STRING)}.`,
  });
  let fields: Field[] = columns.map((column, index) => ({
    name: names[index]!,
    column,
    naming: namings[index]!,
    ...declared(column.type),
  }));

  let loaded = await loadAs(shop, source, fields);
  const untyped = columns.flatMap(({ type }, index) => (type ? [] : [index]));
  const cells = await cellsOf(engine, loaded.table, untyped, namings);
  const numeric = (mark: '.' | ',') =>
    untyped.filter((index) => isNumeric(typeOf(cells.get(index)!, namings[index]!, mark).type));
  const surveyed = [...new Set([...numeric('.'), ...numeric(',')])].map((index) => ({
    name: columns[index]!.name,
    // Before types are known, 1.234 is a sound number.
    type: DOUBLE,
    shapes: cells.get(index)!.numbers,
  }));
  const mark = stated.decimal_mark ?? orPoint(() => detectMark(dataset.label, surveyed, loaded.options.delimiter));
  fields = fields.map((field, index) =>
    cells.has(index) ? { ...field, ...typeOf(cells.get(index)!, field.naming, mark) } : field,
  );

  const null_values =
    stated.null_values ?? (['CSV', 'XLSX'].includes(source.physical.type) ? nullValues(cells, fields) : undefined);
  const physical = { ...source.physical, options: { ...stated, ...(null_values && { null_values }) } };
  // A separator at the end of each line makes a column with no name and no values.
  const isVoid = (field: Field, index: number) =>
    field.column.unnamed &&
    Object.values(cells.get(index) ?? { any: 1 })
      .flat()
      .every((count) => count === 0);
  fields = fields.filter((field, index) => !isVoid(field, index));

  const questions: Question[] = [];
  for (;;) {
    try {
      loaded = await loadAs(shop, { ...source, physical }, fields);
    } catch (error) {
      if (!(error instanceof Ambiguity)) throw error;
      questions.push(questionOf(error));
      fields = fields.map((field) =>
        headerKey(field.column.name) === headerKey(error.column) ? { ...field, ...undecided(error) } : field,
      );
      continue;
    }
    const profiles = await profileTable(engine, loaded, fields);
    const misfit = fields.findIndex(({ column }, index) => {
      const { unreadable, records } = profiles[index]!;
      return !column.type && !areFew(unreadable, records);
    });
    if (misfit === -1) {
      const partition_columns = fields.filter(({ column }) => column.inPartition).map(({ column }) => column.name);
      const final = { ...physical, columns: statedColumns(fields), options: pinned(physical.options, loaded) };
      return {
        ...source,
        physical: { ...final, ...(partition_columns.length > 0 && { partition_columns }) },
        fields,
        loaded,
        profiles,
        questions,
      };
    }
    const evidence = `Its values look like ${fields[misfit]!.type.kind}s, but too many are not.`;
    fields = fields.with(misfit, { ...fields[misfit]!, type: STRING, evidence });
  }
}

/** Loading raises the same doubt again, and then it becomes a question. */
function orPoint(detect: () => '.' | ','): '.' | ',' {
  try {
    return detect();
  } catch (error) {
    if (error instanceof Ambiguity) return '.';
    throw error;
  }
}
