import { expose } from 'comlink';
import type { Spot } from '../compiler/assist/references';
import { compile } from '../compiler/compile';
import { impactOf } from '../compiler/refactor/impact';
import { rename } from '../compiler/refactor/rename';
import type { ProjectFiles } from '../project/documents';
import { loadProject } from '../project/load';

const compileFiles = (files: ProjectFiles) => compile(loadProject(files));

const refactorings = {
  rename: (files: ProjectFiles, spot: Spot, name: string) => rename(compileFiles(files), spot, name),
  impact: (before: ProjectFiles, after: ProjectFiles) => impactOf(compileFiles(before), compileFiles(after)),
};

export type Refactorings = typeof refactorings;

expose(refactorings);
