import { describe, parquetScan, pathLiteral, withoutZones } from '../../engine/duckdb';
import { Refusal } from '../../engine/refusal';
import { duckdbValues as sql } from '../../sql/duckdb/values';
import { headOf, piecesOf, startsWith } from '../bytes';
import { isNested } from '../../expression/types';
import type { Batch, Cell, DataFile, Opening, Part, Wanted } from '../part';
import { naturalType, parseStored } from '../stored-types';
import { tableName } from '../table-names';

/** An engine's complaint about a file, as a refusal that names it. */
export function damaged(path: string, error: unknown): unknown {
  if (error instanceof Refusal || (error as Error).name === 'AbortError') return error;
  const cause = String(error instanceof Error ? error.message : error).split('\n')[0];
  return new Refusal('BAD_FILE', `${path} is a damaged Parquet file, or one that this engine cannot read: ${cause}`);
}

/** A query of a Parquet file's rows, and what to call when it is no longer needed. */
export async function parquetRows(path: string, { engine, store }: Pick<Opening, 'engine' | 'store'>) {
  const diskPath = engine.readsDisk ? store.diskPath?.(path) : undefined;
  const table = tableName('parquet');
  const release = async () => void (diskPath ?? (await engine.query(`DROP TABLE IF EXISTS ${table}`)));
  try {
    if (!diskPath) await engine.loadParquet(table, { bytes: await store.read(path) });
    const select = diskPath ? await withoutZones(engine.query, `FROM ${parquetScan(diskPath)}`) : `FROM ${table}`;
    const columns = await describe(engine.query, select);
    // DuckDB gives a decimal of more than 38 digits as a double, and a wrong one.
    if (diskPath && columns.some(({ type }) => type.includes('DOUBLE'))) {
      const [wide] = await engine.query(
        `SELECT name FROM parquet_schema(${pathLiteral(diskPath)}) WHERE precision > 38`,
      );
      if (wide) throw new Error(`its column "${String(wide.name)}" is a decimal of more than 38 digits.`);
    }
    return { select, columns, release };
  } catch (error) {
    await release();
    throw damaged(path, error);
  }
}

export async function openParquet(file: DataFile, opening: Opening): Promise<Part | undefined> {
  if (file.size === 0) return undefined;
  if (!startsWith(await headOf(piecesOf(opening.store, file.path), 4), 0x50, 0x41, 0x52, 0x31)) {
    throw new Refusal(
      'BAD_FILE',
      `${file.path} is not a Parquet file, or it is encrypted. Check the binding's \`type\`.`,
    );
  }
  const { select, columns, release } = await parquetRows(file.path, opening);
  const stored = columns.map((column) => parseStored(column.type));

  function cellOf({ column, type }: Wanted): Cell {
    const [value, held] = [sql.identifier(columns[column]!.name), stored[column]!];
    const isText = held.kind === 'leaf' && held.name === 'VARCHAR' && !isNested(type);
    return isText ? { kind: 'text', text: value } : { kind: 'stored', value, stored: held };
  }

  return {
    columns: columns.map(({ name }, index) => ({ name, type: naturalType(stored[index]!) })),
    options: {},
    notices: [],
    async *batches(wanted): AsyncIterable<Batch> {
      yield { from: `(${select})`, cells: wanted.map(cellOf), fraction: 1 };
    },
    explain: (error) =>
      /^(Binder|Parser) Error/.test(String((error as Error).message)) ? error : damaged(file.path, error),
    close: release,
  };
}
