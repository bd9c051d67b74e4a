import { expose } from 'comlink';
import { compile } from '../compiler/compile';
import type { ProjectFiles } from '../project/documents';
import { loadProject } from '../project/load';
import { receiver, sender, type Difference } from './difference';

const [receive, send] = [receiver<ProjectFiles>(), sender()];
const compileFiles = (files: Difference | undefined) => send(compile(loadProject(receive(files))));

export type CompileFiles = typeof compileFiles;

expose(compileFiles);
