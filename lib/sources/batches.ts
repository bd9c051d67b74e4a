/** Goes through a dataset's files and gives their records in batches, with a cell for each attribute. */
import type { Type } from '../expression/types';
import type { ReadOptions } from '../project/schema/binding';
import { duckdbValues as sql } from '../sql/duckdb/values';
import { emptyFile, type Dataset } from './dataset';
import { columnNames, findColumns, matchColumns, missingColumns, type ColumnName } from './headers';
import type { Batch, Cell, Opening, Part } from './part';
import type { LoadRequest } from './source';

export interface Target extends ColumnName {
  type: Type;
}

export const targetsOf = ({ entity, binding }: Pick<LoadRequest, 'entity' | 'binding'>): Target[] =>
  columnNames(entity.attributes, binding.physical.columns).map((name, index) => ({
    ...name,
    type: entity.attributes[index]!.type,
  }));

export interface FileBatch extends Batch {
  /** The index of its file in the dataset. */
  file: number;
  path: string;
  part: Part;
}

/** What going through the files has shown. */
export interface Findings {
  options: ReadOptions;
  textual: boolean;
  notices: Set<string>;
}

const literal = (text: string | null): Cell => ({
  kind: 'text',
  text: text === null ? 'NULL::VARCHAR' : sql.string(text),
});

export async function* batchesOf(
  dataset: Dataset,
  targets: Target[],
  opening: Opening,
  findings: Findings,
): AsyncIterable<FileBatch> {
  if (dataset.columns)
    matchColumns(
      dataset.label,
      dataset.columns.map(({ name }) => name),
      targets,
    );
  const unseen = new Set(targets);
  let sparseHeaders: string[] | undefined;
  let opened = 0;
  for (const [index, file] of dataset.files.entries()) {
    opening.signal?.throwIfAborted();
    const inPartition = findColumns(file.path, [...file.partition.keys()], targets);
    const own = targets.filter((_, target) => inPartition[target] === -1);
    const part = await dataset.open(file, { ...opening, names: own.map(({ name }) => name) });
    if (!part) {
      findings.notices.add(`${file.path} is empty.`);
      continue;
    }
    try {
      if (opened++ === 0) Object.assign(findings, { options: part.options, textual: part.textual === true });
      for (const notice of part.notices) findings.notices.add(notice);
      const headers = part.columns.map(({ name }) => name);
      const columns = findColumns(file.path, headers, own);
      const missing = own.filter((_, target) => columns[target] === -1);
      if (missing.length > 0 && !part.sparse) throw missingColumns(file.path, headers, missing);
      if (headers.length > 0) sparseHeaders ??= headers;
      for (const target of targets) if (!missing.includes(target)) unseen.delete(target);

      const present = own.filter((target) => !missing.includes(target));
      const wanted = present.map((target) => ({ column: columns[own.indexOf(target)]!, type: target.type }));
      const values = [...file.partition.values()];
      for await (const batch of part.batches(wanted)) {
        opening.signal?.throwIfAborted();
        const cells = targets.map(
          (target, at) => batch.cells[present.indexOf(target)] ?? literal(values[inPartition[at]!] ?? null),
        );
        yield { ...batch, cells, file: index, path: file.path, part };
      }
    } finally {
      await part.close?.();
    }
  }
  if (opened === 0 && dataset.files.length > 0) throw emptyFile(dataset.label);
  if (sparseHeaders && unseen.size > 0 && !dataset.columns)
    throw missingColumns(dataset.label, sparseHeaders, [...unseen]);
}
