import { expose } from 'comlink';
import type { ProjectFiles } from '../project/documents';
import { loadProject } from '../project/load';

function compileFiles(files: ProjectFiles) {
  const project = loadProject(files);
  return { project, diagnostics: project.diagnostics };
}

export type CompileFiles = typeof compileFiles;

expose(compileFiles);
