import * as z from 'zod';
import { Refusal } from '../../engine/refusal';
import { arrayOf, BOOLEAN, DATE, decimal, DOUBLE, INTEGER, STRING, TIMESTAMP, type Type } from '../../expression/types';
import type { Dataset, Reach } from '../dataset';
import { dataFile, isRemote, localPath } from '../locate';
import { openParquet } from '../parquet/reader';
import type { DataFile } from '../part';
import { below, unescaped } from '../paths';
import type { LoadRequest } from '../source';
import { readSnapshot, unsupported, type Snapshot } from './log';

const field = z.object({
  name: z.string(),
  get type() {
    return z.union([z.string(), nested]);
  },
  metadata: z.object({ 'delta.columnMapping.physicalName': z.string().optional() }).nullish(),
});
const nested = z.object({
  get fields() {
    return z.array(field).optional();
  },
  get elementType() {
    return z.union([z.string(), nested]).optional();
  },
  get keyType() {
    return z.union([z.string(), nested]).optional();
  },
  get valueType() {
    return z.union([z.string(), nested]).optional();
  },
});
type Field = z.infer<typeof field>;

/** These change nothing for a reader that takes each file's types as it finds them. */
const HARMLESS = ['timestampNtz', 'vacuumProtocolCheck', 'typeWidening', 'typeWidening-preview'];
/** These are refused where the table makes use of them, not for being switched on. */
const CHECKED = ['columnMapping', 'deletionVectors', 'v2Checkpoint'];

function typeOf(type: Field['type'] = 'string'): Type {
  if (typeof type !== 'string') {
    if (type.fields)
      return { kind: 'Struct', fields: type.fields.map((each) => ({ name: each.name, type: typeOf(each.type) })) };
    if (type.elementType) return arrayOf(typeOf(type.elementType));
    return arrayOf({
      kind: 'Struct',
      fields: [
        { name: 'key', type: typeOf(type.keyType) },
        { name: 'value', type: typeOf(type.valueType) },
      ],
    });
  }
  const digits = /^decimal\((\d+), ?(\d+)\)$/.exec(type);
  if (digits) return decimal(Number(digits[1]), Number(digits[2]));
  if (['byte', 'short', 'integer', 'long'].includes(type)) return INTEGER;
  if (type.startsWith('timestamp')) return TIMESTAMP;
  return { float: DOUBLE, double: DOUBLE, boolean: BOOLEAN, date: DATE }[type] ?? STRING;
}

function fieldsOf(table: string, { metaData }: Snapshot): Field[] {
  try {
    return z.array(field).parse((JSON.parse(metaData.schemaString) as { fields: unknown }).fields);
  } catch {
    throw new Refusal('BAD_FILE', `The log of ${table} has a schema that cannot be read.`);
  }
}

function checkFeatures(table: string, { protocol, metaData, files }: Snapshot, fields: Field[]): void {
  if (protocol.minReaderVersion > 3) throw unsupported(table, `reader version ${protocol.minReaderVersion}`);
  const unknown = protocol.readerFeatures?.find((feature) => !HARMLESS.includes(feature) && !CHECKED.includes(feature));
  if (unknown) throw unsupported(table, unknown);
  if (files.some((file) => file.deletionVector?.pathOrInlineDv)) throw unsupported(table, 'deletionVectors');
  const mode = metaData.configuration?.['delta.columnMapping.mode'] ?? 'none';
  if (mode !== 'none' && mode !== 'name') throw unsupported(table, `columnMapping by ${mode}`);
  if (mode === 'name' && fields.some(({ type }) => JSON.stringify(type).includes('"fields"'))) {
    throw unsupported(table, 'columnMapping with nested columns');
  }
}

/** Undefined where the folder is no Delta table. */
export async function deltaTable(
  reach: Reach,
  location: string,
  version: LoadRequest['version'],
): Promise<Dataset | undefined> {
  const table = localPath(location);
  const snapshot = await readSnapshot(reach, table, version);
  if (!snapshot) return undefined;
  const fields = fieldsOf(table, snapshot);
  checkFeatures(table, snapshot, fields);
  const mapped = snapshot.metaData.configuration?.['delta.columnMapping.mode'] === 'name';
  const names = new Map(
    fields.map(({ name, metadata }) => [(mapped && metadata?.['delta.columnMapping.physicalName']) || name, name]),
  );
  // A column that was dropped is still in the older files, perhaps under a name that another column has now.
  const nameOf = (stored: string) => names.get(stored) ?? (mapped ? `dropped ${stored}` : stored);

  const files: DataFile[] = [];
  for (const added of snapshot.files.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    if (isRemote(added.path)) throw unsupported(table, 'shallow clones of remote files');
    const own = unescaped(added.path);
    const path = /^(file:|\/)/.test(own) ? localPath(own) : below(table, own);
    const partition = new Map(
      Object.entries(added.partitionValues ?? {}).map(([name, value]) => [nameOf(name), value || null]),
    );
    const file = await dataFile(reach.store, path, partition);
    if (!file || file.size === 0) {
      throw new Refusal(
        'FILE_NOT_FOUND',
        `Version ${snapshot.version} of ${table} needs ${path}, which is missing or empty. It may have been vacuumed.`,
      );
    }
    files.push(file);
  }

  return {
    label: table,
    files,
    columns: fields.map(({ name, type }) => ({ name, type: typeOf(type) })),
    notices: version ? [`${table} was read at version ${snapshot.version}.`] : [],
    async open(file, opening) {
      const part = await openParquet(file, opening);
      return (
        part && {
          ...part,
          sparse: true,
          columns: part.columns.map((column) => ({ ...column, name: nameOf(column.name) })),
        }
      );
    },
  };
}
