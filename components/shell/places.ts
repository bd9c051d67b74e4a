import { Database, FlaskConical, Table2, Workflow, type LucideIcon } from 'lucide-react';
import { useMemo } from 'react';
import type { Diagnostic } from '@/lib/project/diagnostic';
import type { AnyDocument } from '@/lib/project/documents';
import { useCompilation } from '@/lib/studio/compilation';
import { useProject } from '@/lib/studio/project';
import type { CREATE } from './shellCommands';

/** One kind of thing in the project that can be gone to. */
export interface Places {
  title: string;
  view: keyof typeof CREATE;
  /** The part of the selection that names one. */
  key: 'entity' | 'mapping' | 'dataFile' | 'test';
  icon: LucideIcon;
  /** The worst problem of each, by its name. */
  items: Map<string, Diagnostic['severity'] | undefined>;
}

export function usePlaces(): Places[] {
  const good = useCompilation((state) => state.good);
  const data = useProject((state) => state.data);
  return useMemo(() => {
    const worst = new Map<string, Diagnostic['severity']>();
    for (const { at, severity } of good?.diagnostics ?? []) {
      const key = `${at?.document}:${at?.file}`;
      if (worst.get(key) !== 'error') worst.set(key, severity);
    }
    const items = (documents: readonly (AnyDocument & { value: { name: string } })[] = []): Places['items'] =>
      new Map(
        documents
          .filter(({ value }) => value.name)
          .map(({ value, index, file }) => [value.name, worst.get(`${index}:${file}`)]),
      );
    const documents = good?.project.documents;
    const files = Object.keys(data).sort();
    return [
      { title: 'Mappings', view: 'mapping', key: 'mapping', icon: Workflow, items: items(documents?.mapping) },
      { title: 'Entities', view: 'model', key: 'entity', icon: Table2, items: items(documents?.entity) },
      {
        title: 'Data',
        view: 'data',
        key: 'dataFile',
        icon: Database,
        items: new Map(files.map((path) => [path, undefined])),
      },
      { title: 'Tests', view: 'tests', key: 'test', icon: FlaskConical, items: items(documents?.test) },
    ];
  }, [good, data]);
}
