/** A run folder that Spark writes. */
import { readdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { sparkPath, type SparkEngine } from '../../engine/spark/engine';
import { literalPath, writeParquet } from '../../sql/spark/dialect';
import { sparkValues as sql } from '../../sql/spark/values';
import type { StoredFile } from '../folder/manifest';
import { describeBytes, type RunSink } from '../folder/sink';
import { hashFiles } from './stored';

/** Has Spark write a table on this machine, as one file if it has one part. Gives its files' paths from `root`. */
export async function writeLocalTable(
  engine: SparkEngine,
  root: string,
  name: string,
  query: string,
): Promise<string[]> {
  const target = path.join(root, name);
  const written = `${target}.parts`;
  await engine.query(writeParquet(sparkPath(written), query));
  const entries = (await readdir(written)).sort();
  const parts = entries.filter((entry) => entry.startsWith('part-'));
  if (parts.length === 1) {
    await rename(path.join(written, parts.join()), target);
    await rm(written, { recursive: true });
    return [name];
  }
  for (const entry of entries) if (!parts.includes(entry)) await rm(path.join(written, entry), { recursive: true });
  await rename(written, target);
  return parts.map((part) => `${name}/${part}`);
}

/** Spark ends each row with a separator, so a text's own last character serves as that. */
function writeText(folder: string, text: string): string {
  const last = [...text.slice(-2)].at(-1) ?? '\n';
  const options = `compression 'none', lineSep ${sql.string(last)}`;
  const row = `SELECT /*+ COALESCE(1) */ ${sql.string(text.slice(0, -last.length))} AS value`;
  return `INSERT OVERWRITE DIRECTORY ${sql.string(folder)} USING text OPTIONS (${options}) ${row}`;
}

/** Writes below a URI. Nothing can be renamed there, so it is the manifest, which comes last, that makes it a run. */
export function remoteSink(engine: SparkEngine, root: string): RunSink {
  return {
    async table(name, query): Promise<StoredFile[]> {
      await engine.query(writeParquet(`${root}/${name}`, query));
      return hashFiles(engine, root, literalPath(`${root}/${name}`));
    },
    async file(name, bytes) {
      const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes) || '\n';
      await engine.query(writeText(`${root}/${name}`, text));
      return describeBytes(name, new TextEncoder().encode(text));
    },
  };
}
