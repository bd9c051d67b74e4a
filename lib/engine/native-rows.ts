import {
  DuckDBArrayValue,
  DuckDBBlobValue,
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBListValue,
  DuckDBMapValue,
  DuckDBStructValue,
  DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  ResultReturnType,
  type DuckDBResult,
  type DuckDBValue,
} from '@duckdb/node-api';
import type { Row, Value } from './engine';
import { bytesValue, dateValue, decimalValue, doubleValue, integerValue, timestampValue } from './values';

function convert(value: DuckDBValue): Value {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return doubleValue(value);
  if (typeof value === 'bigint') return integerValue(value);
  if (value instanceof DuckDBDecimalValue) return decimalValue(value.value, value.scale);
  if (value instanceof DuckDBDateValue) return dateValue(value.days);
  if (value instanceof DuckDBTimestampValue || value instanceof DuckDBTimestampTZValue) {
    return timestampValue(value.micros);
  }
  if (value instanceof DuckDBListValue || value instanceof DuckDBArrayValue) return value.items.map(convert);
  if (value instanceof DuckDBStructValue) {
    return Object.fromEntries(Object.entries(value.entries).map(([name, field]) => [name, convert(field)]));
  }
  if (value instanceof DuckDBMapValue) {
    return Object.fromEntries(value.entries.map((entry) => [String(convert(entry.key)), convert(entry.value)]));
  }
  return value instanceof DuckDBBlobValue ? bytesValue(value.bytes) : value.toString();
}

export async function nativeRows(result: DuckDBResult): Promise<Row[]> {
  if (result.returnType === ResultReturnType.NOTHING) return [];
  const names = result.columnNames();
  const rows = await result.getRows();
  return rows.map((row) => Object.fromEntries(row.map((value, column) => [names[column], convert(value)])));
}
