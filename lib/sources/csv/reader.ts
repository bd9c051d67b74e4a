import { Refusal } from '../../engine/refusal';
import { isNested } from '../../expression/types';
import { headOf } from '../bytes';
import type { Batch, Cell, DataFile, Opening, Part, Wanted } from '../part';
import { rowBatches, type SourceRow } from '../rows';
import { openText } from '../text-file';
import { blocksOf, mended, type Block, type Shape } from './blocks';
import { detectLayout, HEAD_BYTES, type Layout } from './layout';
import { csvScan, stagedBatch } from './scan';

const BLOCK_BYTES = 16 << 20;

const textCells = (columns: number[]): Cell[] => columns.map((column) => ({ kind: 'text', text: `c${column}` }));

/** The shape of a file in which every block is clean. */
async function cleanShape(blocks: AsyncIterable<Block>): Promise<Shape | undefined> {
  let shape: Shape | undefined;
  for await (const { clean, records, lineEnd, multiline, longest } of blocks) {
    if (!clean || (shape && records > 0 && shape.lineEnd !== lineEnd)) return undefined;
    shape ??= { records: 0, lineEnd, multiline, longest };
    shape.records += records;
    shape.multiline ||= multiline;
    shape.longest = Math.max(shape.longest, longest);
  }
  return shape;
}

/** The line end of a header that is the first line and that no reader could split in another way. */
function plainHeaderEnd(head: Uint8Array, layout: Layout): string | undefined {
  if (layout.skipRows > 0 || layout.width !== layout.headers.length) return undefined;
  const line = new TextDecoder().decode(head.subarray(0, layout.start));
  const lineEnd = /\r?\n$/.exec(line)?.[0];
  const cells = line.slice(0, -(lineEnd?.length ?? 0)).split(layout.delimiter);
  const plain = cells.length === layout.width && cells.every((cell) => /^("?)[^"\r\n\ufffd]*\1$/.test(cell));
  return plain ? lineEnd : undefined;
}

async function* rowsOf(blocks: AsyncIterable<Block>, columns: number[]): AsyncIterable<SourceRow[]> {
  for await (const block of blocks) {
    const rows: SourceRow[] = [];
    block.each((scanner, start, malformed) => {
      const cells = () => columns.map((column) => scanner.text(block.bytes, column) || null);
      rows.push(malformed ? { malformed: scanner.line(block.bytes, start) } : cells());
    });
    yield rows;
  }
}

export function titleNotices(path: string, { title, skipRows }: Layout): string[] {
  if (title === undefined) return [];
  return [
    `${path} has its header on line ${skipRows + 1}. What stands above it ("${title.slice(0, 60)}") was skipped.`,
  ];
}

/**
 * Our scanner judges every line first. The engine then reads only CSV that is known to be tidy: the file itself, a
 * block of it, or a mended copy of a block. So all three give the same answer. Undefined for a file with no header.
 */
export async function openCsv(file: DataFile, opening: Opening): Promise<Part | undefined> {
  const { engine, store, options, names } = opening;
  const text = await openText(file, opening);
  const head = await headOf(text.open(), HEAD_BYTES);
  const layout = detectLayout(file.path, head, head.length < HEAD_BYTES, options, names);
  if (!layout) {
    if (head.length < HEAD_BYTES && !(options.skip_rows && head.length > 0)) return undefined;
    const cause = options.skip_rows
      ? `below the ${options.skip_rows} lines that \`skip_rows\` skips`
      : 'in its first megabyte';
    throw new Refusal('BAD_FILE', `${file.path} has no header line ${cause}.`);
  }
  const { delimiter, width } = layout;
  const blocks = (size = BLOCK_BYTES) => blocksOf(file.path, text.open(), layout, size);

  const mend = (block: Block) => mended(block, layout);

  const diskPath = engine.readsDisk && text.plain ? store.diskPath?.(file.path) : undefined;
  const headerEnd = plainHeaderEnd(head, layout);
  let whole: Promise<Shape | undefined> | undefined;

  async function* batches(wanted: Wanted[]): AsyncIterable<Batch> {
    const columns = wanted.map(({ column }) => column);
    if (wanted.some(({ type }) => isNested(type))) {
      return yield* rowBatches(engine, wanted, rowsOf(blocks(), columns), text.fraction);
    }
    const shape = diskPath && headerEnd ? await (whole ??= cleanShape(blocks(1))) : undefined;
    if (diskPath && shape && shape.lineEnd === headerEnd) {
      const from = csvScan(diskPath, { ...shape, delimiter, width, header: true });
      return yield { from, cells: textCells(columns), records: shape.records, fraction: 1 };
    }
    for await (const block of blocks()) {
      if (block.records === 0) continue;
      const batch = { cells: textCells(columns), records: block.records, fraction: text.fraction() };
      if (block.clean) {
        yield* stagedBatch(engine, block.bytes, { ...block, delimiter, width }, batch);
        continue;
      }
      const longest = (block.longest + width + 1) * 3;
      const csv = { delimiter, width: width + 1, lineEnd: '\n', multiline: block.multiline, longest } as const;
      yield* stagedBatch(engine, mend(block), csv, { ...batch, malformed: `c${width}` });
    }
  }

  return {
    columns: layout.headers.map((name) => ({ name })),
    options: { encoding: text.encoding, delimiter, skip_rows: layout.skipRows, trim: layout.trim },
    notices: [...text.notices, ...titleNotices(file.path, layout)],
    textual: true,
    batches,
  };
}
