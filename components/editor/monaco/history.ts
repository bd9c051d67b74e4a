import { editor, KeyCode, KeyMod } from 'monaco-editor/editor';
import { editsBetween } from '@/lib/project/edit/text-edits';
import { redo, undo, useProject } from '@/lib/studio/project';
import { bufferIn, goTo, type Editor } from './showing';

/** Takes a step through the history, and puts the cursor where the text changed. */
function travel(view: Editor, step: () => void): void {
  const before = useProject.getState().files;
  step();
  const after = useProject.getState().files;
  const changed = Object.keys(after).filter((file) => after[file] !== before[file]);
  const file = changed.find((each) => each === bufferIn(view)?.file) ?? changed[0];
  if (file === undefined) return;
  const [first] = before[file] === undefined ? [] : editsBetween(before[file], after[file] ?? '');
  goTo(view, file, first ? first.start + first.text.length : 0);
}

/** Monaco's own undo stack knows nothing of forms and canvases, so its keys drive the studio's instead. */
export function shareHistory(view: Editor): () => void {
  const mod = KeyMod.CtrlCmd;
  const keybindingContext = 'editorTextFocus';
  const bound = [
    editor.addEditorAction({
      id: 'cdme.undo',
      label: 'Undo',
      keybindings: [mod | KeyCode.KeyZ],
      keybindingContext,
      run: () => travel(view, undo),
    }),
    editor.addEditorAction({
      id: 'cdme.redo',
      label: 'Redo',
      keybindings: [mod | KeyMod.Shift | KeyCode.KeyZ, mod | KeyCode.KeyY],
      keybindingContext,
      run: () => travel(view, redo),
    }),
    // The palette and Run belong to the studio, in the editor too.
    editor.addKeybindingRules([KeyCode.KeyK, KeyCode.Enter].map((key) => ({ keybinding: mod | key, command: null }))),
  ];
  return () => bound.forEach((each) => each.dispose());
}
