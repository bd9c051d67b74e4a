/** What changed in the YAML between two runs. */
import { structuredPatch } from 'diff';
import type { ProjectFiles } from '../../project/documents';
import { loadProject } from '../../project/load';
import { entriesOf } from '../folder/manifest';
import { projectFiles, type StoredRun } from '../folder/stored';

export interface YamlChange {
  file: string;
  /** Each line starts with `+`, `-` or a space. `line` is the number of the first in the later run. */
  hunks: { line: number; lines: string[] }[];
}

const MOST_EDITS = 2000;

/** The files with a document that the run may depend on. */
function usedFiles({ manifest }: StoredRun, files: ProjectFiles): string[] {
  const entries = entriesOf(manifest);
  const entities = entries.flatMap(({ inputs, target }) => [target, ...inputs.map(({ entity }) => entity)]);
  const { cdme, type, aggregator, entity, binding, mapping } = loadProject(files).documents;
  return [
    ...mapping.filter(({ value }) => entries.some((entry) => entry.mapping === value.name)),
    ...entity.filter(({ value }) => entities.includes(value.name)),
    ...binding.filter(({ value }) => entities.includes(value.entity)),
    ...[...type, ...aggregator, ...cdme],
  ].map(({ file }) => file);
}

export async function yamlChanges(before: StoredRun, after: StoredRun): Promise<YamlChange[]> {
  const [was, now] = [await projectFiles(before), await projectFiles(after)];
  return [...new Set([...usedFiles(after, now), ...usedFiles(before, was)])].flatMap((file) => {
    const patch = structuredPatch(file, file, was[file] ?? '', now[file] ?? '', '', '', {
      context: 2,
      stripTrailingCr: true,
      maxEditLength: MOST_EDITS,
    });
    const hunks = patch?.hunks.map(({ newStart, lines }) => ({
      line: newStart,
      lines: lines.filter((line) => !line.startsWith('\\')),
    }));
    return hunks?.length === 0
      ? []
      : [{ file, hunks: hunks ?? [{ line: 1, lines: [` (over ${MOST_EDITS} lines differ)`] }] }];
  });
}
