import type { DuckDBBindings } from '@duckdb/duckdb-wasm/blocking';
import { tableFromIPC, type Table } from 'apache-arrow';
import { duckdb } from '../sql/duckdb/dialect';
import { arrowRows } from './arrow-rows';
import { NO_DOWNLOADS, querier, withoutZones } from './duckdb';
import type { LocalEngine, Row } from './engine';
import { arrowSlices, asNativelyRead, type ParquetCodec } from './wasm-parquet';

/** What a browser and Node each provide in their own way. */
export interface WasmHost {
  /** The blocking build, instantiated. */
  database: DuckDBBindings;
  /** Where DuckDB may look for an extension: it looks for ICU whatever its settings, and must find nothing. */
  extensionRepository: string;
  /** Called when Parquet is first needed. This build of DuckDB has none. */
  loadParquetCodec(): Promise<ParquetCodec>;
  readFile?(path: string): Promise<Uint8Array>;
}

/** An Arrow file is this many bytes of magic, then a stream, then a footer. */
const ARROW_MAGIC = 8;

export function wasmEngine(host: WasmHost): LocalEngine {
  const { database } = host;
  database.open({});
  const connection = database.connect();
  const id = connection.useUnsafe((_, handle) => handle);
  const settings = {
    ...NO_DOWNLOADS,
    custom_extension_repository: host.extensionRepository,
    autoinstall_extension_repository: host.extensionRepository,
  };
  for (const [name, value] of Object.entries(settings)) database.runQuery(id, `SET ${name} = ${duckdb.string(value)}`);

  const arrow = (sql: string): Table => tableFromIPC(database.runQuery(id, sql));

  /** A HUGEINT, which any sum of integers is, arrives just like a DECIMAL(38,0). */
  function hugeints(sql: string, result: Table): boolean[] {
    if (result.numRows === 0 || !result.schema.fields.some((field) => String(field.type).includes('[38e0]'))) return [];
    return arrowRows(arrow(`DESCRIBE ${sql}`)).map((column) => /\bHUGEINT\b/.test(String(column.column_type)));
  }

  async function run(sql: string): Promise<Row[]> {
    const result = arrow(sql);
    return arrowRows(result, hugeints(sql, result));
  }
  const query = querier(run, 'The browser engine has about 3 GB. The command line has no such limit: use `cdme run`.');

  let codec: Promise<ParquetCodec> | undefined;
  const parquet = () =>
    (codec ??= host.loadParquetCodec().catch((error: unknown) => {
      codec = undefined;
      throw error;
    }));
  let names = 0;

  return {
    name: 'wasm',
    dialect: duckdb,
    readsDisk: false,
    query,
    async stage(bytes) {
      const path = `staged-${names++}`;
      database.registerFileBuffer(path, bytes);
      return { path, release: async () => database.dropFile(path) };
    },
    async loadParquet(table, file) {
      const bytes = 'bytes' in file ? file.bytes : await host.readFile?.(file.path);
      if (!bytes) throw new Error('This engine takes Parquet only as bytes.');
      const staging = `parquet_${names++}`;
      try {
        const reader = await parquet();
        let create = true;
        for (const slice of arrowSlices(reader, bytes)) {
          connection.insertArrowFromIPCStream(slice, { name: staging, create });
          create = false;
        }
        const all = `FROM ${staging}`;
        const select = await withoutZones(query, asNativelyRead(reader, bytes, staging));
        await query(
          select === all ? `ALTER TABLE ${staging} RENAME TO ${table}` : `CREATE TABLE ${table} AS ${select}`,
        );
      } finally {
        await query(`DROP TABLE IF EXISTS ${staging}`);
      }
    },
    async toParquet(select) {
      const { Compression, Table, WriterPropertiesBuilder, writeParquet } = await parquet();
      const rows = Table.fromIPCStream(database.runQuery(id, select).subarray(ARROW_MAGIC));
      const properties = new WriterPropertiesBuilder().setCompression(Compression.SNAPPY).setMaxRowGroupSize(122_880);
      return writeParquet(rows, properties.build());
    },
    async close() {
      connection.close();
      database.reset();
    },
  };
}
