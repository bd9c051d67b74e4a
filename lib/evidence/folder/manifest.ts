import * as z from 'zod';
import { Refusal } from '../../engine/refusal';
import { binding } from '../../project/schema/binding';
import type { FileStore } from '../../sources/source';

/** The version of a run folder's layout, of `plan.json`, and of the lineage tables. */
export const RUN_FORMAT = 1;

/** A path inside the run folder. */
const inside = z
  .string()
  .refine((path) => !/^[\\/]|:|(^|[\\/])\.\.([\\/]|$)/.test(path), 'leads out of the run folder');

const input = z.object({
  entity: z.string(),
  records: z.number(),
  invalid: z.number(),
  /** The binding that it was read by, which `--data` may have changed. */
  binding: binding.optional(),
  options: z.record(z.string(), z.unknown()),
  files: z.array(z.object({ path: z.string(), bytes: z.number(), sha256: z.string(), records: z.number() })),
  /** The folders of the runs whose outputs it is. */
  upstream: z.array(inside),
});

const entry = z.object({
  /** Where this run's own files are: the root, or `upstream/<mapping>/`. */
  folder: inside,
  run_id: z.string(),
  mapping: z.string(),
  target: z.string(),
  epoch: z.string().nullable(),
  status: z.enum(['SUCCESS', 'PARTIAL', 'FAILED']),
  reason: z.string().nullable(),
  error_rate: z.number(),
  started_at: z.string(),
  duration_ms: z.number(),
  output_rows: z.number(),
  notices: z.array(z.string()),
  metrics: z.array(z.looseObject({ step: z.string() })),
  inputs: z.array(input),
  /** The files of each table, by the table's path below `folder`. */
  tables: z.record(z.string(), z.array(inside)),
});
export type RunEntry = z.infer<typeof entry>;

const manifest = entry.extend({
  format_version: z.literal(RUN_FORMAT),
  product_version: z.string(),
  engine: z.enum(['duckdb', 'wasm', 'spark']),
  lineage_mode: z.enum(['BASIC', 'FULL', 'KEY_DERIVABLE', 'SAMPLED']),
  adjoint_storage: z.enum(['SEPARATE_TABLE', 'INLINE', 'COMPRESSED']),
  /** The project's folder, where the input files are looked for: as it was, and from the run's folder. */
  project: z.object({ absolute: z.string(), relative: z.string() }).optional(),
  /** The runs that fed this one, each before those that it feeds. */
  upstream: z.array(entry),
  /** Every file of the folder but the manifest. */
  files: z.array(z.object({ path: inside, bytes: z.number(), sha256: z.string() })),
});
export type Manifest = z.infer<typeof manifest>;
export type StoredFile = Manifest['files'][number];

/** Each run of a folder, those that feed another first. */
export const entriesOf = (manifest: Manifest): RunEntry[] => [...manifest.upstream, manifest];

/** Whether a folder has the lineage of every row, and not only ranges of records and a sample. */
export const keepsLineage = ({ lineage_mode: mode }: Pick<Manifest, 'lineage_mode'>): boolean =>
  mode === 'BASIC' || mode === 'FULL';

export const MANIFEST = 'manifest.json';
const MOST_JSON_BYTES = 256 << 20;

export async function readJson(store: FileStore, path: string): Promise<unknown> {
  const found = await store.stat(path);
  if (found?.kind !== 'file')
    throw new Refusal(
      path === MANIFEST ? 'NOT_A_RUN' : 'DAMAGED_RUN',
      `There is no ${path}, so this is not the folder of a whole run.`,
    );
  if (found.size > MOST_JSON_BYTES) throw new Refusal('LIMIT_EXCEEDED', `${path} is over ${MOST_JSON_BYTES >> 20} MB.`);
  try {
    return JSON.parse(new TextDecoder().decode(await store.read(path)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Refusal('DAMAGED_RUN', `${path} is not valid JSON.`);
  }
}

export async function readManifest(store: FileStore): Promise<Manifest> {
  const json = await readJson(store, MANIFEST);
  const version = z.object({ format_version: z.number() }).safeParse(json).data?.format_version ?? 0;
  if (version > RUN_FORMAT)
    throw new Refusal(
      'NEWER_FORMAT',
      `This run is in format ${version}, and this cdme reads up to ${RUN_FORMAT}. Update cdme.`,
    );
  const { data, error } = manifest.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw new Refusal('DAMAGED_RUN', `${MANIFEST} is damaged at "${issue?.path.join('.')}": ${issue?.message}.`);
}
