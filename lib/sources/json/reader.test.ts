import { expect, it } from 'vitest';
import { useLoading } from '../testing/load';
import { DAMAGE, decoded } from './records';

const { load, loadAll } = useLoading();

const [ONE, TWO] = [
  '{"id": 9007199254740993, "cost": 0.10, "note": ""}',
  '{"Note": "a\\"},[", "COST": 15e-1, "id": "2"}',
];
const FLAT = { id: 'Integer', cost: 'Decimal(30,2)', note: 'String' };
const ROWS = [
  ['9007199254740993', '0.10', ''],
  [2, '1.50', 'a"},['],
];

it.each([
  ['t.json', `[${ONE},\n${TWO},]`],
  ['t.jsonl', `\ufeff${ONE}\r\n\r\n${TWO}`],
  ['t.json', `${ONE}\n${TWO}\n`],
  ['t.json', `${ONE}${TWO}`.replaceAll(', ', ',\n')],
  ['t.json', `{"count": 2, "items": [${ONE}, ${TWO}]}`],
])('reads records exactly in layout %#', async (path, content) => {
  expect((await load(path, content, FLAT)).rows).toEqual(ROWS);
});

it('lets a broken record cost only itself', async () => {
  const broken = [
    '{"id": 3, "note": "open',
    '[1]',
    '{"id": 1, "id": 2}',
    `{"id": ${'['.repeat(5000)}${']'.repeat(5000)}}`,
  ];
  const { rows } = await load(
    't.jsonl',
    [broken[0], ONE, ...broken.slice(1), TWO, '{"id": 1.5, "cost": NaN}'].join('\n'),
    FLAT,
  );
  const malformed = broken.map((line) => ({ unread: -1, raw: [line] }));
  expect(rows).toEqual([
    malformed[0],
    ROWS[0],
    ...malformed.slice(1),
    ROWS[1],
    { unread: 0, raw: ['1.5', 'NaN', null] },
  ]);
});

it('tells a damaged byte from a written U+FFFD, wherever the file is cut into pieces', async () => {
  const bytes = Buffer.concat([Buffer.from('é\ufffd😀'), Buffer.from([0xff]), Buffer.from('\ufeff\ufffd')]);
  for (let size = 1; size <= bytes.length; size++) {
    async function* pieces() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    let text = '';
    for await (const part of decoded(pieces())) text += part;
    expect(text).toBe(`é\ufffd😀\ufffd${DAMAGE}\ufeff\ufffd`);
  }
});

it('reads nested values as strictly as others', async () => {
  const lines = [
    '{"v": [{"Tags": ["NULL", "a, \'b\' (é) %41\\\\", "", null], "on": "2024-02-29", "more": 1}, null, {}]}',
    '{"v": []}',
    '{}',
    '{"v": [{"on": "2024-02-30"}]}',
    '{"v": {"tags": []}}',
  ];
  const { rows } = await load('t.jsonl', lines.join('\n'), { v: 'Array<Struct<tags: Array<String>, on: Date>>' });
  expect(rows).toEqual([
    [[{ f0: ['NULL', "a, 'b' (é) %41\\", '', null], f1: '2024-02-29' }, null, { f0: null, f1: null }]],
    [[]],
    [null],
    { unread: 0, raw: ['[{"on":"2024-02-30"}]'] },
    { unread: 0, raw: ['{"tags":[]}'] },
  ]);
});

it('takes a key that only some files have for null in the others', async () => {
  const files = { 'd/a.json': '[{"id": 1}]', 'd/b.json': '[]', 'd/c.json': '[{"id": 2, "n": 3}]' };
  expect((await loadAll(files, 'd/*.json', { id: 'Integer', n: 'Integer' })).rows).toEqual([
    [1, null],
    [2, 3],
  ]);
  expect((await loadAll(files, 'd/*.json', { m: 'Integer' })).refused).toMatch(/MISSING_COLUMN.*"m"/);
});

it.each([
  [`[${ONE}, {"id"`, /BAD_FILE: t.json is not whole JSON/],
  ['id,cost\n1,2\n', /BAD_FILE: t.json is not JSON/],
  ['[1, 2]', /BAD_FILE: t.json has no record/],
  ['', /EMPTY_FILE/],
])('refuses %s', async (content, message) => {
  expect((await load('t.json', content, FLAT)).refused).toMatch(message);
});
