import { DataType, DateUnit, Precision, TimeUnit, type Data, type Table } from 'apache-arrow';
import type { Row, Value } from './engine';
import { bytesValue, dateValue, decimalValue, doubleValue, integerValue, timestampValue } from './values';

type Reader = (index: number) => Value;

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const bit = (bits: Uint8Array, index: number): boolean => ((bits[index >> 3] ?? 0) & (1 << (index & 7))) !== 0;

function toMicros(value: bigint, unit: TimeUnit): bigint {
  if (unit === TimeUnit.NANOSECOND) return value / 1000n;
  return value * { [TimeUnit.SECOND]: 1_000_000n, [TimeUnit.MILLISECOND]: 1000n, [TimeUnit.MICROSECOND]: 1n }[unit];
}

/** Arrow's own getters lose microseconds and the scale of decimals, so this reads the buffers. */
function presentReader(data: Data, wholeNumbers: boolean): Reader {
  const { type } = data;
  const child = (index: number, of = data) => reader(of.children[index]!, wholeNumbers);
  const offsets = data.valueOffsets as ArrayLike<number | bigint>;
  const range = (index: number) => [Number(offsets[index]), Number(offsets[index + 1])] as const;
  const items = <T>(index: number, read: (item: number) => T): T[] => {
    const [start, end] = range(index);
    return Array.from({ length: end - start }, (_, item) => read(start + item));
  };

  if (DataType.isList(type)) {
    const element = child(0);
    return (index) => items(index, element);
  }
  if (DataType.isMap(type)) {
    const [key, value] = [child(0, data.children[0]), child(1, data.children[0])];
    return (index) => Object.fromEntries(items(index, (item) => [String(key(item)), value(item)]));
  }
  if (DataType.isStruct(type)) {
    const fields = type.children.map((field, index) => [field.name, child(index)] as const);
    return (index) => Object.fromEntries(fields.map(([name, read]) => [name, read(index)]));
  }
  if (DataType.isNull(type)) return () => null;

  const bytes = data.values as Uint8Array;
  const numbers = data.values as ArrayLike<number | bigint>;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (DataType.isDictionary(type)) return (index) => String(data.dictionary?.get(Number(numbers[index])));
  if (DataType.isBool(type)) return (index) => bit(bytes, data.offset + index);
  if (DataType.isUtf8(type) || DataType.isLargeUtf8(type))
    return (index) => utf8.decode(bytes.subarray(...range(index)));
  if (DataType.isBinary(type)) return (index) => bytesValue(bytes.subarray(...range(index)));
  if (DataType.isInt(type)) {
    return type.bitWidth > 32 ? (index) => integerValue(BigInt(numbers[index]!)) : (index) => Number(numbers[index]);
  }
  if (DataType.isFloat(type) && type.precision !== Precision.HALF)
    return (index) => doubleValue(Number(numbers[index]));
  if (DataType.isDate(type) && type.unit === DateUnit.DAY) return (index) => dateValue(view.getInt32(index * 4, true));
  if (DataType.isTimestamp(type)) {
    return (index) => timestampValue(toMicros(view.getBigInt64(index * 8, true), type.unit));
  }
  if (DataType.isDecimal(type)) {
    return (index) => {
      const unscaled = (view.getBigInt64(index * 16 + 8, true) << 64n) + view.getBigUint64(index * 16, true);
      return wholeNumbers && type.scale === 0 ? integerValue(unscaled) : decimalValue(unscaled, type.scale);
    };
  }
  throw new Error(`A result column has the Arrow type ${String(type)}, which has no JSON form.`);
}

function reader(data: Data, wholeNumbers: boolean): Reader {
  const read = presentReader(data, wholeNumbers);
  if (data.nullCount === 0 || DataType.isNull(data.type)) return read;
  return (index) => (bit(data.nullBitmap, data.offset + index) ? read(index) : null);
}

/** `wholeNumbers` marks the columns whose decimals of scale 0 are really integers of 128 bits. */
export function arrowRows(table: Table, wholeNumbers: boolean[] = []): Row[] {
  const names = table.schema.fields.map((field) => field.name);
  const rows: Row[] = [];
  for (const batch of table.batches) {
    if (batch.numRows === 0) continue;
    const readers = batch.data.children.map((data, column) => reader(data, wholeNumbers[column] ?? false));
    for (let index = 0; index < batch.numRows; index++) {
      rows.push(Object.fromEntries(readers.map((read, column) => [names[column], read(index)])));
    }
  }
  return rows;
}
