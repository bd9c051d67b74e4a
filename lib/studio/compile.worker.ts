import { expose } from 'comlink';
import { compile } from '../compiler/compile';
import type { ProjectFiles } from '../project/documents';
import { loadProject } from '../project/load';

const compileFiles = (files: ProjectFiles) => compile(loadProject(files));

export type CompileFiles = typeof compileFiles;

expose(compileFiles);
