import { utils, write } from '@e965/xlsx';
import { expect, it } from 'vitest';
import { useLoading } from '../testing/load';

const { load } = useLoading();

function workbook(sheets, date1904 = false) {
  const book = { ...utils.book_new(), Workbook: { WBProps: { date1904 } } };
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType: 'xlsx' });
}
const shown = (v, z) => ({ t: 'n', v, z });

it('finds the sheet and its header, and reads what the cells mean', async () => {
  const stock = [
    ['Stock'],
    [],
    ['Code', 'Cost', 'Seen', 'Kept'],
    [shown(7, '000'), 0.1 + 0.2, shown(45641.5, 'dd/mm/yyyy hh:mm'), true],
    [],
    ['x', '1.234,50', '31.01.2024', 'no'],
    [12, 1.234, null, null],
    ['y', { t: 'e', v: 7 }],
  ];
  const types = { code: 'String', cost: 'Decimal(9,3)', seen: 'Timestamp', kept: 'Boolean' };
  const { rows, options } = await load(
    't.xlsx',
    workbook({
      About: [
        ['Made', 'today'],
        ['by', 'us'],
      ],
      Stock: stock,
    }),
    types,
  );
  expect(rows).toEqual([
    ['007', '0.300', '2024-12-15T12:00:00Z', true],
    ['x', '1234.500', '2024-01-31T00:00:00Z', false],
    ['12', '1.234', null, null],
    { unread: 1, raw: ['y', '#DIV/0!', null, null] },
  ]);
  expect(options).toMatchObject({ sheet: 'Stock', skip_rows: 2 });
});

it('knows both calendars, and takes no bare number for a date', async () => {
  const days = { S: [['day'], [shown(1, 'yyyy-mm-dd')], [45641]] };
  expect((await load('t.xlsx', workbook(days), { day: 'Date' })).rows).toEqual([
    ['1900-01-01'],
    { unread: 0, raw: ['45641'] },
  ]);
  expect((await load('t.xlsx', workbook(days, true), { day: 'Date' })).rows[0]).toEqual(['1904-01-02']);
});

it('asks for the sheet when two would do, and refuses what is no workbook', async () => {
  const months = workbook({
    May: [
      ['a', 'b'],
      [1, 2],
    ],
    June: [
      ['a', 'b'],
      [3, 4],
    ],
  });
  const read = (content, options?) => load('t.xlsx', content, { a: 'Integer' }, { options });
  expect((await read(months)).refused).toMatch(/AMBIGUOUS_FORMAT.*`sheet`/);
  expect((await read(months, { sheet: 'june' })).rows).toEqual([[3]]);
  expect((await read(months, { sheet: 'July' })).refused).toMatch(/MISSING_SHEET.*May, June/);
  expect((await read('a,b\n1,2\n')).refused).toMatch(/BAD_FILE: t.xlsx is not a workbook/);
  expect((await read(months.subarray(0, 2000))).refused).toMatch(/BAD_FILE: t.xlsx cannot be read/);
});
