import type { Compilation } from '../compiler/compilation';
import { compile } from '../compiler/compile';
import type { Plan } from '../compiler/plan';
import { Refusal } from '../engine/refusal';
import { loadProject } from '../project/load';
import { planOf } from '../run/guards';
import { problemsOf, problemText } from './diagnostics';
import { readProjectFolder } from './project-folder';

const MOST_PROBLEMS = 20;

/** A mapping of the project in a folder. One that does not compile is refused with its problems, as `check` prints them. */
export async function compiledMapping(dir: string, name: string): Promise<{ compilation: Compilation; plan: Plan }> {
  const files = await readProjectFolder(dir);
  const compilation = compile(loadProject(files));
  const mapping = compilation.mappings.get(name);
  if (mapping?.plan || !mapping?.blockers[0]) return { compilation, plan: planOf(compilation, name) };
  const problems = problemsOf(mapping.blockers, files);
  const texts = problems.slice(0, MOST_PROBLEMS).map((problem) => problemText(problem, files));
  const more = problems.length > MOST_PROBLEMS ? [`"cdme check" lists all ${problems.length} problems.`] : [];
  throw new Refusal(
    mapping.blockers[0].code,
    [`The mapping ${name} does not compile:`, ...texts, ...more].join('\n\n'),
  );
}
