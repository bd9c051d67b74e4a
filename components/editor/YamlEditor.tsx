import { useEffect, useRef } from 'react';
import { useCommands } from '@/components/ui/useCommands';
import { showSide } from '@/lib/studio/panels';
import { FileBar } from './FileBar';
import { mountEditor } from './monaco/mount';
import type { Editor } from './monaco/showing';

const ACTIONS = [
  ['Rename the name at the cursor', 'editor.action.rename'],
  ['Go to definition', 'editor.action.revealDefinition'],
  ['Find all uses', 'editor.action.goToReferences'],
  ['Find in this file', 'actions.find'],
] as const;

/** The project's text, one file at a time. */
export function YamlEditor() {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<Editor>(undefined);
  useEffect(() => {
    if (!host.current) return;
    const mounted = mountEditor(host.current);
    view.current = mounted.view;
    return mounted.unmount;
  }, []);

  const focus = (action?: string) => {
    showSide('yaml');
    const take = () => {
      view.current?.focus();
      if (action) view.current?.trigger('palette', action, undefined);
    };
    // Dialogs and menus hand the focus back once they have closed. The wait starts after that, however long it takes to draw.
    setTimeout(() => setTimeout(take, 50));
  };
  useCommands(ACTIONS.map(([title, action]) => ({ title, group: 'YAML', run: () => focus(action) })));

  return (
    <div className="flex h-full min-h-0 flex-col">
      <FileBar onOpened={focus} />
      <div ref={host} className="min-h-0 flex-1 font-mono" />
    </div>
  );
}
