import { memo, useEffect, useRef, useState } from 'react';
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
export const YamlEditor = memo(function YamlEditor() {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<Editor>(undefined);
  useEffect(() => {
    if (!host.current) return;
    const mounted = mountEditor(host.current);
    view.current = mounted.view;
    return mounted.unmount;
  }, []);

  // The focus is taken after the next render, in which the tab is shown and the dialog that held the focus is gone.
  const [request, setRequest] = useState<{ action?: string }>();
  useEffect(() => {
    if (!request) return;
    // It had no size while it was hidden, and its widgets cannot open in none.
    view.current?.layout();
    view.current?.focus();
    if (request.action) view.current?.trigger('palette', request.action, undefined);
  }, [request]);
  function focus(action?: string) {
    showSide('yaml');
    setRequest({ action });
  }
  useCommands(ACTIONS.map(([title, action]) => ({ title, group: 'YAML', run: () => focus(action) })));

  return (
    <div className="flex h-full min-h-0 flex-col">
      <FileBar onOpened={focus} />
      <div ref={host} className="min-h-0 flex-1 font-mono" />
    </div>
  );
});
