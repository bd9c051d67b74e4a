import type { editor } from 'monaco-editor/editor';
import { useProject } from '@/lib/studio/project';
import { showFile, shownFile, useWantedFile } from '../shown-file';
import { bufferAt, bufferOf, type Buffer } from './buffers';

export type Editor = editor.IStandaloneCodeEditor;

export function bufferIn(view: Editor): Buffer | undefined {
  const model = view.getModel();
  return model ? bufferAt(model.uri) : undefined;
}

/** Keeps the wanted file in the editor, and each file's cursor and scroll position while it is away. */
export function followWantedFile(view: Editor): () => void {
  function show(): void {
    const file = shownFile(useProject.getState().files, useWantedFile.getState().file);
    const [before, next] = [bufferIn(view), file === undefined ? undefined : bufferOf(file)];
    if (before === next) return;
    if (before) before.view = view.saveViewState();
    const focused = view.hasTextFocus();
    view.setModel(next?.model ?? null);
    view.restoreViewState(next?.view ?? null);
    if (focused) view.focus();
  }
  show();
  const stops = [useWantedFile.subscribe(show), useProject.subscribe(show)];
  return () => stops.forEach((stop) => stop());
}

/** Shows a file with the cursor at an offset. */
export function goTo(view: Editor, file: string, offset: number): void {
  showFile(file);
  const position = bufferOf(file)?.positions.positionOf(offset);
  if (!position) return;
  view.setPosition(position);
  view.revealPositionInCenterIfOutsideViewport(position);
}
