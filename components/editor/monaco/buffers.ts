import { editor, Uri } from 'monaco-editor/editor';
import { applyEdits, editsBetween } from '@/lib/project/edit/text-edits';
import { edit, useProject } from '@/lib/studio/project';
import { Positions } from './positions';

export const LANGUAGE = 'cdme';

/** One file in Monaco. The store's text is the truth: typing goes to it, and its changes come back as small edits. */
export class Buffer {
  readonly model: editor.ITextModel;
  positions: Positions;
  view: editor.ICodeEditorViewState | null = null;
  private following = false;

  constructor(
    readonly file: string,
    public text: string,
  ) {
    this.positions = new Positions(text);
    this.model = editor.createModel(text, LANGUAGE, Uri.from({ scheme: 'cdme', path: `/${file}` }));
    this.model.onDidChangeContent((event) => this.following || this.typed(event));
  }

  private hold(text: string): void {
    this.text = text;
    this.positions = new Positions(text);
  }

  private typed({ changes }: editor.IModelContentChangedEvent): void {
    const edits = changes.map(({ range, text }) => ({ ...this.positions.offsetsOf(range), text }));
    this.hold(applyEdits(this.text, edits.toReversed()));
    edit({ ...useProject.getState().files, [this.file]: this.text }, { label: `Edit ${this.file}`, undo: 'merge' });
  }

  follow(text: string): void {
    if (text === this.text) return;
    const edits = editsBetween(this.text, text);
    this.following = true;
    this.model.applyEdits(edits.map((each) => ({ range: this.positions.rangeOf(each), text: each.text })));
    // An edit that splits a line break or a surrogate pair is one that Monaco adjusts.
    const expected = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
    if (this.model.getValue(editor.EndOfLinePreference.LF) !== expected) this.model.setValue(text);
    this.following = false;
    this.hold(text);
  }
}

const buffers = new Map<string, Buffer>();

export const openBuffers = (): Buffer[] => [...buffers.values()];
export const bufferAt = (uri: Uri): Buffer | undefined => buffers.get(uri.path.slice(1));

/** A file's buffer, made when it is first needed. */
export function bufferOf(file: string): Buffer | undefined {
  const text = useProject.getState().files[file];
  if (text !== undefined && !buffers.has(file)) buffers.set(file, new Buffer(file, text));
  return buffers.get(file);
}

function close(buffer: Buffer): void {
  buffers.delete(buffer.file);
  buffer.model.dispose();
}

/** Keeps the buffers equal to the project's files until it is stopped, which closes them. */
export function followProject(): () => void {
  const stop = useProject.subscribe((state, previous) => {
    for (const buffer of openBuffers()) {
      const text = state.files[buffer.file];
      if (text === undefined || state.opened !== previous.opened) close(buffer);
      else buffer.follow(text);
    }
  });
  return () => {
    stop();
    openBuffers().forEach(close);
  };
}
