import { create } from 'zustand';
import type { Compilation } from '../compiler/compilation';
import type { ProjectFiles } from '../project/documents';
import { notifyFailure } from './notifications';
import { useProject } from './project';

interface CompilationState {
  /** The newest, whose diagnostics are those of the text. */
  compilation?: Compilation;
  /** The newest whose YAML parsed: what pictures and forms are drawn from. */
  good?: Compilation;
  /** The text is broken, so `good` shows an earlier one. */
  stale: boolean;
  /** The text has changed since `compilation` was made. */
  pending: boolean;
}

export const useCompilation = create<CompilationState>(() => ({ stale: false, pending: false }));

const brokenFiles = ({ diagnostics }: Compilation): string[] =>
  diagnostics.filter(({ code }) => code === 'YAML_SYNTAX').map(({ span }) => span.file);

function accept(compilation: Compilation): void {
  const { good } = useCompilation.getState();
  // A file that was broken when the project opened must not freeze the picture of all the others.
  const stale = !!good && brokenFiles(compilation).some((file) => !brokenFiles(good).includes(file));
  const pending = compilation.project.files !== useProject.getState().files;
  useCompilation.setState({ compilation, good: stale ? good : compilation, stale, pending });
}

/** Compiles after each edit. One compile runs at a time, and edits made meanwhile share the next. */
export function startCompiling(compile: (files: ProjectFiles) => Promise<Compilation>): () => void {
  let running = false;
  async function catchUp(): Promise<void> {
    running = true;
    while (useCompilation.getState().pending) {
      const { files, opened } = useProject.getState();
      const compilation = await compile(files).catch((error) =>
        notifyFailure('The project could not be checked', error),
      );
      if (opened !== useProject.getState().opened) continue;
      // A worker hands back a copy of the text; the original lets views compare by identity.
      if (compilation) accept({ ...compilation, project: { ...compilation.project, files } });
      else useCompilation.setState({ pending: files !== useProject.getState().files });
    }
    running = false;
  }
  return useProject.subscribe((state, previous) => {
    if (state.opened !== previous.opened) useCompilation.setState({ stale: false, pending: true }, true);
    else if (state.files !== previous.files) useCompilation.setState({ pending: true });
    if (!running) void catchUp();
  });
}

/** The compilation of the text as it is now. */
export function compiled(): Promise<Compilation> {
  return new Promise((resolve, reject) => {
    const check = (): void => {
      const { compilation, pending } = useCompilation.getState();
      if (pending) return;
      stop();
      if (compilation?.project.files === useProject.getState().files) resolve(compilation);
      else reject(new Error('The project could not be checked.'));
    };
    const stop = useCompilation.subscribe(check);
    check();
  });
}
