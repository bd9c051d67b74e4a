import fc from 'fast-check';
import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { useLoading } from '../testing/load';
import { blocksOf } from './blocks';

const { load } = useLoading();
const csv = (content, attributes, options?) => load('t.csv', content, attributes, { options });

const PARTS = { part_no: 'String', title: 'String', stock: 'Integer' };
const CLEAN = 'part_no,title,stock\n007,Écrou €,4\n008,"Bolt, 5"" long",\n';
const ROWS = [
  ['007', 'Écrou €', 4],
  ['008', 'Bolt, 5" long', null],
];
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file as people save it', () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      'with a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
      'with mixed line ends and no last one': CLEAN.replace('\n', '\r').replace('4\n', '4\r\n').trimEnd(),
      'in UTF-16': utf16(`\ufeff${CLEAN}`),
      'in big-endian UTF-16 with no mark': utf16(CLEAN).swap16(),
      'in Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      gzipped: gzipSync(Buffer.from(CLEAN)),
      'with a sep= line': 'sep=:\npart_no:title:stock\n007:Écrou €:4\n008:Bolt, 5" long:\n',
      'with pipes and other columns': 'x|Stock|Part-No|TITLE \n1|4|007|Écrou €\n2||008|Bolt, 5" long\n',
      'with titles and empty rows': `Stock list,,\nAs of,May,\n\n${CLEAN.replace('4\n', '4\n,,\n  \n"",""\n')}\n\x1a`,
      'with padded separators': 'part_no, title, stock\n007, Écrou €, 4\n008, "Bolt, 5"" long", \n',
      'with a separator after each record': CLEAN.replace('4\n', '4,\n').replace('",\n', '",,\n'),
      'with a separator after the header': CLEAN.replace('stock', 'stock,'),
      'with NULL': CLEAN.replace('",\n', '",NULL\n'),
    }),
  )('%s', async (_, content) => {
    expect((await csv(content, PARTS)).rows).toEqual(ROWS);
  });
});

it('lets a broken line cost only itself, and keeps its text', async () => {
  const lines = [
    '1,a,1,extra',
    '2,"open,2',
    '3,c,3',
    '4,"d",4',
    '5,e',
    '6,"f"g,6',
    '7,"two\nlines",7',
    '8,"x\ny",8,8',
    '9,"open,9',
    '10,j,x',
  ];
  const { rows, records } = await csv(`part_no,title,stock\n${lines.join('\n')}`, PARTS);
  const malformed = (index) => ({ unread: -1, raw: [lines[index]] });
  expect(rows).toEqual([
    malformed(0),
    malformed(1),
    ['3', 'c', 3],
    ['4', 'd', 4],
    malformed(4),
    malformed(5),
    ['7', 'two\nlines', 7],
    malformed(7),
    malformed(8),
    { unread: 2, raw: ['10', 'j', 'x'] },
  ]);
  expect(records).toBe(10);
});

it('takes a stray byte in UTF-8 for one broken line', async () => {
  const { rows } = await csv(Buffer.concat([Buffer.from(CLEAN), Buffer.from('9,\xff,1\n', 'latin1')]), PARTS);
  expect(rows).toEqual([...ROWS, { unread: -1, raw: ['9,\ufffd,1'] }]);
});

it('takes a written U+FFFD for UTF-8', async () => {
  expect((await csv('a\nb\ufffd\n', { a: 'String' })).rows).toEqual([['b\ufffd']]);
});

it('warns of a last line that is a total, and still keeps it', async () => {
  const { records, notices } = await csv(`${CLEAN}Grand total,,4\n`, PARTS);
  expect([records, notices]).toEqual([3, [expect.stringMatching(/"Grand total".*counted twice/)]]);
});

it('reads a very long cell, a single column, and JSON in a cell', async () => {
  const long = 'x'.repeat(3_000_000);
  expect((await csv(`a,b\n${long},1\nz,2\n`, { a: 'String' })).rows).toEqual([[long], ['z']]);
  expect((await csv('a\n1\n\n2\n', { a: 'Integer' })).rows).toEqual([[1], [2]]);
  const { rows } = await csv('a,b\n"[1,2]",x\n[1.5],y\n', { a: 'Array<Integer>' });
  expect(rows).toEqual([[[1, 2]], { unread: 0, raw: ['[1.5]'] }]);
});

it('asks which of two columns of one name is meant', async () => {
  const content = 'id,,total,total\n1,x,2,3\n';
  expect((await csv(content, { total: 'Integer' })).refused).toMatch(/AMBIGUOUS_COLUMN.*"total_2" for column 4/);
  const physical = { columns: { a: 'total', b: 'total_2', c: 'column_2' } };
  const { rows } = await load('t.csv', content, { a: 'Integer', b: 'Integer', c: 'String' }, { physical });
  expect(rows).toEqual([[2, 3, 'x']]);
});

it.each([
  ['', /EMPTY_FILE: t.csv/],
  [Buffer.from('part_no,title,stock\n1,\x83\x6c\x83\x57,1\n', 'latin1'), /AMBIGUOUS_FORMAT.*`encoding`/],
  ['part_no,title,stok\n', /MISSING_COLUMN: t.csv has no column "stock" \(is it "stok"\?\)/],
  [Buffer.from('PK\x03\x04abc'), /BAD_FILE.*type: XLSX/],
  [Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), /BAD_FILE: t.csv is not text/],
  [gzipSync(Buffer.from(CLEAN.repeat(50))).subarray(0, 60), /BAD_FILE.*gzip/],
  [Buffer.from('part_no,title,stock\n1,\xc3\xe0\xe9\xea\xe0,1\n', 'latin1'), /AMBIGUOUS_FORMAT.*`encoding`/],
])('names the file and the cause of refusal %#', async (content, message) => {
  expect((await csv(content, PARTS)).refused).toMatch(message);
});

const junk = fc.string({
  unit: fc.constantFrom('a', 'é', ',', '"', '\n', '\r', ' ', '\\', '#', '\0', '\t'),
  maxLength: 5,
});

it('reads back whatever was written, by every path', async () => {
  const table = fc.array(fc.tuple(junk, junk), { maxLength: 4 });
  const property = fc.asyncProperty(table, fc.constantFrom('\n', '\r\n'), fc.boolean(), async (rows, end, dirty) => {
    const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const lines = ['a,n,b', ...rows.map(([a, b], n) => [cell(a), n, cell(b)].join(',')), ...(dirty ? [',,'] : [])];
    const read = await csv(lines.join(end) + end, { a: 'String', b: 'String' });
    expect(read.rows).toEqual(rows.map((row) => row.map((text) => text || null)));
  });
  await fc.assert(property, { seed: 5, numRuns: 25 });
});

it('finds the same records wherever the file is cut into pieces', async () => {
  async function records(bytes, size) {
    async function* pieces() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const layout = { delimiter: ',', trim: false, headers: ['a', 'b'], width: 2, start: 0 };
    const found = [];
    for await (const block of blocksOf('t.csv', pieces(), layout, 1)) {
      block.each((scanner, start, malformed) =>
        found.push(malformed ? scanner.line(block.bytes, start) : scanner.texts(block.bytes)),
      );
    }
    return found;
  }
  const property = fc.asyncProperty(
    fc.array(junk, { maxLength: 12 }),
    fc.integer({ min: 1, max: 7 }),
    async (texts, size) => {
      const bytes = Buffer.from(texts.join(''));
      expect(await records(bytes, size)).toEqual(await records(bytes, 1000));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 5000 });
});
