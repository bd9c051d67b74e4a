import { RESERVED } from '../../expression/tokens';
import type { ReadOptions } from '../../project/schema/binding';
import { emptyFile, type Dataset, type Reach } from '../dataset';
import { distinctHeaders, headerKey } from '../headers';
import type { SourceColumn } from '../part';
import { freeName } from './words';

export interface NamedColumn extends SourceColumn {
  /** Set where the file has another column of the same name, so that a binding must say which is meant. */
  doubled: boolean;
  unnamed: boolean;
  inPartition: boolean;
}

/** The columns of a dataset's first file, each with a name of its own, and then its partition columns. */
export async function columnsOf(
  reach: Reach,
  dataset: Dataset,
  options: ReadOptions,
  signal?: AbortSignal,
): Promise<NamedColumn[]> {
  let columns = dataset.columns;
  for (const file of dataset.files) {
    if (columns?.length) break;
    const part = await dataset.open(file, { ...reach, options, signal });
    await part?.close?.();
    columns = part?.columns;
  }
  if (!columns?.length) throw emptyFile(dataset.label);
  const keys = columns.map(({ name }) => headerKey(name));
  const partition = [...(dataset.files[0]?.partition.keys() ?? [])];
  const own = distinctHeaders(columns.map(({ name }) => name)).map((name, index) => ({
    name,
    type: columns[index]!.type,
    doubled: keys.indexOf(keys[index]!) !== keys.lastIndexOf(keys[index]!),
    unnamed: keys[index] === '',
    inPartition: partition.some((folder) => headerKey(folder) === keys[index]),
  }));
  const added = partition.filter((name) => !keys.includes(headerKey(name)));
  return [...own, ...added.map((name) => ({ name, doubled: false, unnamed: false, inPartition: true }))];
}

/** A header that is a plain name stays as it is. `Order No.` becomes `order_no`, so that no expression needs quotes. */
export function attributeNames(columns: string[]): string[] {
  const isPlain = (name: string) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name);
  const names: string[] = [];
  for (const [index, column] of columns.entries()) {
    const spelled = column.normalize('NFKC').replace('#', ' no ').replace('%', ' percent ').toLowerCase();
    const words = spelled.match(/[\p{L}\p{N}]+/gu)?.join('_') ?? `column_${index + 1}`;
    const plain = isPlain(column) ? column : words.replace(/^\p{N}/u, '_$&');
    const others = columns.filter((other, at) => at > index && isPlain(other) && other !== column);
    names.push(freeName(RESERVED.has(plain.toUpperCase()) ? `${plain}_` : plain, [...names, ...others]));
  }
  return names;
}
