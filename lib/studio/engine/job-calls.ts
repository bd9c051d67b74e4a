import type { EngineContext } from './context';

/** The files of a mapping's Spark job. Formats are detected in the data that the studio has. */
export async function sparkJobFiles(
  { compilation, loader }: EngineContext,
  mapping: string,
): Promise<Record<string, string>> {
  const { sparkJob } = await import('../../evidence/job/job');
  return sparkJob({ compilation: await compilation(), mapping, loader });
}
