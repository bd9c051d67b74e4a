/** What a job writes in the end: the real run folder's writer is given runs with holes, and a sink that takes notes. */
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import { writeParquet } from '../../sql/spark/dialect';
import { hole } from '../../sql/spark/script';
import { failureReport } from '../folder/failure-report';
import { MANIFEST, type RunEntry } from '../folder/manifest';
import type { RunSink } from '../folder/sink';
import { writeRun, type WriteOptions } from '../folder/write';

export interface Ending {
  /** Each statement fills the hole `paths` with those of the files that it wrote. */
  tables: { path: string; sql: string; paths: string }[];
  /** A JSON file is its values, one for each line. Only those have holes. */
  files: Record<string, string | unknown[]>;
  /** The run's part of the manifest: for the last run, all of it. */
  entry: RunEntry;
}

export interface Endings {
  folder: string;
  passed: Ending;
  failed: Ending;
  /** The text of ACCOUNTING_FAILURE.txt. */
  report: string;
}

function parsed(path: string, text: string): string | unknown[] {
  if (path.startsWith('project/') || !/\.jsonl?$/.test(path)) return text;
  return (path.endsWith('.json') ? [text] : text.trim().split('\n')).map((each): unknown => JSON.parse(each));
}

async function endingOf(last: Run, run: Run, options: WriteOptions): Promise<Ending & { folder: string }> {
  const written: Pick<Ending, 'tables' | 'files'> = { tables: [], files: {} };
  const sink: RunSink = {
    async table(path, query) {
      const paths = `table${written.tables.length}_${run.prefix}paths`;
      written.tables.push({ path, paths, sql: writeParquet(`${hole('folder')}/${path}`, query) });
      return [{ path: hole(paths), bytes: 0, sha256: '' }];
    },
    async file(path, bytes) {
      if (path !== MANIFEST)
        written.files[path] = parsed(path, new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
      // The events name the ledger's hash, which is the only one that a file holds.
      return { path, bytes: 0, sha256: hole('ledger_sha256') };
    },
  };
  const manifest = await writeRun(last, sink, {
    ...options,
    later: { runId: hole(`${run.prefix}uuid`), endedAt: hole('finished_at') },
  });
  const entry = manifest.upstream.find(({ run_id: id }) => id === run.id) ?? { ...manifest, upstream: [], files: [] };
  const isOwn = (path: string): boolean =>
    run === last ? !path.startsWith('upstream/') : path.startsWith(entry.folder);
  return {
    folder: entry.folder,
    tables: written.tables.filter(({ path }) => isOwn(path)),
    files: Object.fromEntries(Object.entries(written.files).filter(([path]) => isOwn(path))),
    entry,
  };
}

/** For each run, its files if it passes and if it fails, when it keeps no output. */
export async function endingsOf(last: Run, options: WriteOptions): Promise<Map<Run, Endings>> {
  const endings = new Map<Run, Endings>();
  for (const run of allRuns(last)) {
    const { folder, ...passed } = await endingOf(last, run, options);
    const { status } = run;
    run.status = 'FAILED';
    const failed = await endingOf(last, run, options);
    run.status = status;
    endings.set(run, { folder, passed, failed, report: failureReport(run.ledger) });
  }
  return endings;
}
