import { expose } from 'comlink';
import { recompiler } from '../compiler/recompile';
import type { ProjectFiles } from '../project/documents';
import { loadProject } from '../project/load';
import { receiver, sender, type Difference } from './difference';

const [receive, compile, send] = [receiver<ProjectFiles>(), recompiler(), sender()];
const compileFiles = (files: Difference | undefined) => send(compile(loadProject(receive(files))));

export type CompileFiles = typeof compileFiles;

expose(compileFiles);
