import { Refusal } from '../../engine/refusal';
import { headOf } from '../bytes';
import { headerKey, namesIn } from '../headers';
import { COLUMN_LIMIT } from '../limits';
import type { DataFile, Opening, Part, SourceColumn, Wanted } from '../part';
import { rowBatches, type SourceRow } from '../rows';
import { openText } from '../text-file';
import { isRecord, jsonText, parseJson, type Json, type JsonRecord } from './parse';
import { bracketedRecords, DAMAGE, decoded, lineRecords } from './records';
import { emptyShape, observe, typeOfShape, type Shape } from './shape';

type Entry = JsonRecord | { malformed: string };

const HEAD_BYTES = 1 << 20;

/** Each record is done with before the next is made, which spares the garbage collector most of its work. */
function* lazily<T, U>(items: Iterable<T>, change: (item: T) => U): Iterable<U> {
  for (const item of items) yield change(item);
}

/** Whether it has one record a line. The first line may be the broken one. */
function isLines(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 20).filter((line) => line.trim() !== '');
  const whole = lines.filter((line) => line.startsWith('{') && isRecord(parseJson(line))).length;
  return lines.length > 1 && whole * 2 >= lines.length && lines[0]?.trim() !== '[';
}

/** The list of records in an answer such as `{"count": 2, "items": [...]}`, unless the object is itself the record. */
function wrapped(record: JsonRecord, names?: string[]): Json[] | undefined {
  if (names && namesIn([...record.keys()], names) === names.length) return undefined;
  const lists = [...record.values()].filter((value): value is Json[] => Array.isArray(value) && value.every(isRecord));
  const filled = lists.filter((list) => list.length > 0);
  return filled.length === 1 || lists.length === 1 ? (filled[0] ?? lists[0]) : undefined;
}

/** Reads an array of objects, JSON Lines, objects one after another, or one object that wraps an array of them. */
export async function openJson(file: DataFile, opening: Opening): Promise<Part | undefined> {
  const { engine, names } = opening;
  const text = await openText(file, opening);
  const head = new TextDecoder().decode((await headOf(text.open(), HEAD_BYTES)).subarray(0, HEAD_BYTES)).trimStart();
  const byLine = isLines(head) || (/\.(jsonl|ndjson)(\.gz)?$/i.test(file.path) && !/^(\[|\{\s*\n)/.test(head));
  if (head === '' && !byLine) return undefined;
  if (!byLine && !/^[[{]/.test(head)) {
    throw new Refusal('BAD_FILE', `${file.path} is not JSON: it begins with ${JSON.stringify(head.slice(0, 30))}.`);
  }

  const entryOf = (source: string): Entry => {
    const value = parseJson(source);
    return isRecord(value) ? value : { malformed: source.replaceAll(DAMAGE, '') };
  };
  async function* entries(): AsyncIterable<Iterable<Entry>> {
    const texts = decoded(text.open());
    if (byLine || head[0] === '[') {
      for await (const records of byLine ? lineRecords(file.path, texts) : bracketedRecords(file.path, texts, true))
        yield lazily(records, entryOf);
      return;
    }
    // The first object is held back until it is known whether it is the only one.
    let [held, count] = [[] as Entry[], 0];
    for await (const records of bracketedRecords(file.path, texts, false)) {
      held = held.concat(records.map(entryOf));
      if ((count += records.length) > 1) yield held.splice(0);
    }
    const inner = held[0] instanceof Map ? wrapped(held[0], names) : undefined;
    yield inner?.map((item) => (isRecord(item) ? item : { malformed: jsonText(item) })) ?? held;
  }

  const shapes = new Map<string, { name: string; shape: Shape }>();
  let [sound, firstBroken] = [0, undefined as string | undefined];
  // Records may leave keys out, so they are gone through until each wanted one has been seen.
  search: for await (const group of entries()) {
    for (const entry of group) {
      if (!(entry instanceof Map)) {
        firstBroken ??= entry.malformed;
        continue;
      }
      sound++;
      const earlier = [...shapes.keys()];
      for (const [name, value] of entry) {
        // Keys that differ in case are one column, unless a record has both.
        const twin = shapes.has(name)
          ? name
          : earlier.find((other) => !entry.has(other) && headerKey(other) === headerKey(name));
        if (twin === undefined) shapes.set(name, { name, shape: emptyShape() });
        if (!names && (value instanceof Map || Array.isArray(value))) observe(shapes.get(twin ?? name)!.shape, value);
      }
      const isNew = shapes.size > earlier.length;
      if (shapes.size > COLUMN_LIMIT || (isNew && names && namesIn([...shapes.keys()], names) === names.length))
        break search;
    }
  }
  if (sound === 0 && firstBroken !== undefined) {
    throw new Refusal(
      'BAD_FILE',
      `${file.path} has no record that is a sound JSON object. The first is: ${firstBroken.slice(0, 80)}`,
    );
  }
  const columns = [...shapes.values()].map(({ name, shape }): SourceColumn =>
    shape.kinds.size > 0 ? { name, type: typeOfShape(shape) } : { name },
  );

  async function* rows(wanted: Wanted[]): AsyncIterable<Iterable<SourceRow>> {
    const keys = wanted.map(({ column }) => columns[column]!.name);
    const spellings = new Map<string, string>();
    const spelled = (key: string) => spellings.get(key) ?? spellings.set(key, headerKey(key)).get(key);
    function field(record: JsonRecord, key: string): Json {
      const value = record.get(key);
      if (value !== undefined) return value;
      for (const [other, item] of record) if (!shapes.has(other) && spelled(other) === spelled(key)) return item;
      return null;
    }
    for await (const group of entries())
      yield lazily(group, (entry) => (entry instanceof Map ? keys.map((key) => field(entry, key)) : entry));
  }

  return {
    columns,
    options: { encoding: text.encoding },
    notices: text.notices,
    sparse: true,
    batches: (wanted) => rowBatches(engine, wanted, rows(wanted), text.fraction),
  };
}
