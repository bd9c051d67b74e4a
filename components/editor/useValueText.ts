import { useState } from 'react';
import * as z from 'zod';
import type { Address } from '@/lib/project/diagnostic';
import { documentAt, valueAt } from '@/lib/project/places';
import { schemaAt } from '@/lib/project/schema/walk';
import { applyEdit } from '@/lib/studio/changes';
import { useCompilation } from '@/lib/studio/compilation';
import { useProject } from '@/lib/studio/project';

/** The text at an address, and a way to write it. What was typed is shown until the file changes otherwise. */
export function useValueText(at: Address): [text: string, write: (text: string) => void] {
  const project = useCompilation((state) => state.compilation?.project);
  const fileText = useProject((state) => state.files[at.file]);
  const place = JSON.stringify(at);
  const [typed, setTyped] = useState<{ place: string; text: string; fileText?: string }>();
  const located = project && documentAt(project, at);
  // One item may stand without its list.
  const stored =
    located &&
    (valueAt(located, at.path) ?? (at.path.at(-1) === 0 ? valueAt(located, at.path.slice(0, -1)) : undefined));
  const written = typeof stored === 'string' ? stored : '';
  const caughtUp = project?.files[at.file] === fileText;
  if (typed && caughtUp && typed.fileText !== fileText) setTyped(undefined);

  function write(text: string): void {
    const optional = located && schemaAt(located.kind, located.value, at.path) instanceof z.ZodOptional;
    const label = `Edit ${at.path.findLast((part) => typeof part === 'string')}`;
    // A space at the end is on its way to the next word, and would put quotes around the value for good.
    const bare = text.trim();
    const value = optional && bare === '' ? undefined : bare + (written.endsWith('\n') ? '\n' : '');
    if (applyEdit([{ kind: 'set', at, value }], { label, undo: 'merge' })) {
      setTyped({ place, text, fileText: useProject.getState().files[at.file] });
    }
  }
  return [typed?.place === place ? typed.text : written.replace(/\n$/, ''), write];
}
