import { Database, FlaskConical, Table2, Workflow, type LucideIcon } from 'lucide-react';
import { useDeferredValue, useMemo } from 'react';
import type { Diagnostic } from '@/lib/project/diagnostic';
import type { AnyDocument } from '@/lib/project/documents';
import { isHidden } from '@/lib/sources/paths';
import { useCompilation } from '@/lib/studio/compilation';
import { useProject } from '@/lib/studio/project';
import { useTests } from '@/lib/studio/runs/test-results';
import { filesByTable } from '../data/tables';
import type { CREATE } from './shellCommands';

export interface Place {
  /** What the selection names it by. A table of many files is shown by its first. */
  value: string;
  /** A table's files. */
  files?: string[];
  /** The worst that is wrong with it. */
  problem?: Diagnostic['severity'] | 'failing';
}

/** One kind of thing in the project that can be gone to. */
export interface Places {
  title: string;
  view: keyof typeof CREATE;
  /** The part of the selection that names one. */
  key: 'entity' | 'mapping' | 'dataFile' | 'test';
  icon: LucideIcon;
  /** By the name on show. */
  items: Map<string, Place>;
}

function dataPlaces(paths: string[]): Places['items'] {
  return new Map(
    [...filesByTable(paths)].map(([name, files]) => {
      const first = files.find((path) => !isHidden(path.slice(name.length))) ?? files[0] ?? name;
      return [name, { value: first, files }];
    }),
  );
}

export function usePlaces(): Places[] {
  // A large project's list can wait until a keystroke's problems are on screen.
  const good = useDeferredValue(useCompilation((state) => state.good));
  const data = useProject((state) => state.data);
  const results = useTests((state) => state.results);
  const files = useMemo(() => dataPlaces(Object.keys(data)), [data]);
  return useMemo(() => {
    const worst = new Map<string, Place['problem']>();
    for (const { at, severity } of good?.diagnostics ?? []) {
      const key = `${at?.document}:${at?.file}`;
      if (worst.get(key) !== 'error') worst.set(key, severity);
    }
    const documents = good?.project.documents;
    for (const { value, index, file } of documents?.test ?? []) {
      const key = `${index}:${file}`;
      if (worst.get(key) !== 'error' && results.get(value.name)?.passed === false) worst.set(key, 'failing');
    }
    const items = (named: readonly (AnyDocument & { value: { name: string } })[] = []): Places['items'] =>
      new Map(
        named
          .filter(({ value }) => value.name)
          .map(({ value: { name }, index, file }) => [name, { value: name, problem: worst.get(`${index}:${file}`) }]),
      );
    return [
      { title: 'Mappings', view: 'mapping', key: 'mapping', icon: Workflow, items: items(documents?.mapping) },
      { title: 'Entities', view: 'model', key: 'entity', icon: Table2, items: items(documents?.entity) },
      { title: 'Data', view: 'data', key: 'dataFile', icon: Database, items: files },
      { title: 'Tests', view: 'tests', key: 'test', icon: FlaskConical, items: items(documents?.test) },
    ];
  }, [good, files, results]);
}
