// The order summary as a DuckDB script that checks nothing: node plain.mjs SQL OUTPUT
import { DuckDBInstance } from '@duckdb/node-api';

const [sql, output] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`COPY (${sql} ORDER BY 1, 2) TO '${output}'`);
