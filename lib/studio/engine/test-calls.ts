import { readPage } from '../../trace/view';
import { outputView } from '../../trace/views';
import { runOf, type EngineContext } from './context';

/** The result of the project's nth test, if its text still has one. */
export async function resultOfTest({ engine, compilation, signal }: EngineContext, nth: number) {
  const [{ runTest }, compiled] = await Promise.all([import('../../evidence/tests/runner'), compilation()]);
  const document = compiled.project.documents.test[nth];
  return document && runTest(engine, compiled, document, signal);
}

/** A test of some output rows of a preview, or of its first. */
export async function testOfRows(context: EngineContext, id: string, rows?: number[] | 'all') {
  const { draftTest } = await import('../../evidence/tests/draft');
  const run = runOf(context, id);
  const chosen = rows ?? (await readPage(outputView(run), { offset: 0, limit: 1 })).rows.map((row) => row.id);
  return draftTest(context.engine, context.loader, run, chosen);
}
