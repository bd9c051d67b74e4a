import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Compilation } from '../compiler/compilation';
import { Refusal } from '../engine/refusal';
import { isUri } from '../engine/uri';
import { advice, nearest } from '../project/nearest';
import type { BindingDocument } from '../project/schema/binding';
import { formatOf } from '../sources/paths';
import { repeated, splitPair, WrongCall } from './command';

export const DATA_OPTION = [
  '--data <entity=path>',
  "read an entity from this file instead; the file's extension tells its format",
  repeated,
] as const;

/** The bindings that `--data` gives. A path is from the current folder or, if nothing is there, from the project's. */
export function bindingsFrom(
  given: string[] = [],
  { entities }: Compilation,
  project: string,
): Record<string, BindingDocument> {
  const bindings = given.map((text): [string, BindingDocument] => {
    const [name, written] = splitPair(text, '--data', 'Entity=path');
    if (written === '') throw new WrongCall(`--data ${text} names no file.`);
    const entity = entities.get(name);
    if (!entity)
      throw new Refusal(
        'UNKNOWN_ENTITY',
        `--data names "${name}", which is no entity.${advice(nearest(name, entities.keys()), entities.keys())}`,
      );
    const location = isUri(written)
      ? written
      : ([path.resolve(written), path.resolve(project, written)].find(existsSync) ?? path.resolve(written));
    const own = entity.binding?.physical;
    const isFolder = isUri(location) || statSync(location, { throwIfNoEntry: false })?.isDirectory();
    const type =
      isFolder && existsSync(path.join(location, '_delta_log'))
        ? 'DELTA'
        : (formatOf(location) ?? (isFolder && own?.type !== 'JDBC' ? own?.type : undefined));
    if (!type)
      throw new Refusal(
        'UNKNOWN_FORMAT',
        `The format of ${written} cannot be told from its name. Use .csv, .tsv, .parquet, .json, .jsonl or .xlsx.`,
      );
    const physical = {
      type,
      location: location.replaceAll(path.sep, '/'),
      columns: own?.columns,
      options: type === own?.type ? own.options : undefined,
    };
    return [name, { ...entity.binding, entity: name, physical }];
  });
  return Object.fromEntries(bindings);
}
