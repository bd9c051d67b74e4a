import { expect, it } from 'vitest';
import { useLoading } from '../testing/load';

const { load } = useLoading();

/** Reads one column. A cell that could not be read gives `!`. */
async function column(type, cells, options?, delimiter = ',') {
  const lines = cells.map((cell, index) => `${index}${delimiter}"${cell}"`);
  const read = await load('t.csv', [`id${delimiter}v`, ...lines].join('\n'), { id: 'Integer', v: type }, { options });
  return read.refused ?? read.rows.map((row) => (Array.isArray(row) ? row[1] : '!'));
}
const times = (count, value) => Array(count).fill(value);
const MONEY = 'Decimal(12,2)';

it.each([
  [
    ['1.234,50', '0,5', '1.234', '-3', '1 234,00', '1.5'],
    ['1234.50', '0.50', '1234.00', '-3.00', '1234.00', '!'],
  ],
  [
    ['1,234.50', '(12.00)', '7.25-', '−1', "1'000", '1,23,456.00', '12,34.5'],
    ['1234.50', '-12.00', '-7.25', '-1.00', '1000.00', '123456.00', '!'],
  ],
  [
    ['$1,200.00', '-$5', '$-6', '€3', '4'],
    ['1200.00', '-5.00', '-6.00', '!', '4.00'],
  ],
  [
    ['1.50', '2.25', '3,5', '$4'],
    ['1.50', '2.25', '!', '!'],
  ],
  [
    [...times(20, '5'), '1,5'],
    [...times(20, '5.00'), '!'],
  ],
  [
    ['1', ' ', 'NA', 'n/a', 'NaN'],
    ['1.00', null, null, '!', '!'],
  ],
])('reads the numbers %j', async (cells, values) => {
  expect(await column(MONEY, cells)).toEqual(values);
});

it('asks for the decimal mark when semicolons cast doubt on it', async () => {
  expect(await column('Decimal(9,3)', ['1,234', '5'], {}, ';')).toMatch(/AMBIGUOUS_FORMAT.*"v".*decimal_mark/);
  expect(await column('Integer', ['1.000', '2.500'], {}, ';')).toMatch(/AMBIGUOUS_FORMAT/);
  expect(await column('Decimal(9,3)', ['1,234', '1.5'], { decimal_mark: ',' }, ';')).toEqual(['1.234', '!']);
});

it.each([
  [
    ['1/2/2024', '31/01/2024', '31/02/2024', '2024-03-04'],
    ['2024-02-01', '2024-01-31', '!', '2024-03-04'],
  ],
  [
    ['01-02-2024', '12-31-2024'],
    ['2024-01-02', '2024-12-31'],
  ],
  [
    ['5 March 2024', '06-sep-2024', '1st Dec 2024'],
    ['2024-03-05', '2024-09-06', '2024-12-01'],
  ],
  [
    ['Dec 15, 2024', 'January 2 2024'],
    ['2024-12-15', '2024-01-02'],
  ],
  [
    ['2024/1/2', '2024/12/15 00:00'],
    ['2024-01-02', '2024-12-15'],
  ],
  [['20240102'], ['2024-01-02']],
  [['01.01.2024'], ['2024-01-01']],
  [
    ['2024-01-02', '2024-01-03', '01/02/2024'],
    ['2024-01-02', '2024-01-03', '!'],
  ],
])('reads the dates %j', async (cells, values) => {
  expect(await column('Date', cells)).toEqual(values);
});

it('reads times of day after local dates', async () => {
  const cells = ['12/15/2024 12:05 AM', '1/2/2024 3:04:05.5 pm', '1/2/2024 23:00 +01:00', '1/2/2024 13:00 PM'];
  expect(await column('Timestamp', cells)).toEqual([
    '2024-12-15T00:05:00Z',
    '2024-01-02T15:04:05.5Z',
    '2024-01-02T22:00:00Z',
    '!',
  ]);
});

it.each([
  [['01/02/2024', '03/04/2024']],
  [['13/01/2024', '01/13/2024', '01/02/2024']],
  [[...times(200, '01/02/2024'), '01/13/2024']],
  [['15/12/24']],
])('refuses to guess dates %#', async (cells) => {
  expect(await column('Date', cells)).toMatch(/AMBIGUOUS_FORMAT: t.csv: in column "v".*`date_format`/);
});

it('follows a stated date_format, and refuses one that is none', async () => {
  expect(await column('Date', ['01/02/24', '13/01/70'], { date_format: '%d/%m/%y' })).toEqual([
    '2024-02-01',
    '1970-01-13',
  ]);
  expect(await column('Date', ['01/02/2024', '13/01/2024'], { date_format: 'MM/dd/yyyy' })).toEqual([
    '2024-01-02',
    '!',
  ]);
  expect(await column('Date', [], { date_format: 'soon' })).toMatch(/INVALID_OPTION: "soon"/);
});

it('lets one column settle the order of another, and reports what it found', async () => {
  const content = 'a;b;n;land\n01.02.2024;31.01.2024;1,5;NA\n01.03.2024;NA;2;NULL\n';
  const { rows, options, notices } = await load('t.csv', content, {
    a: 'Date',
    b: 'Date',
    n: 'Double',
    land: 'String',
  });
  expect(rows).toEqual([
    ['2024-02-01', '2024-01-31', 1.5, 'NA'],
    ['2024-03-01', null, 2, 'NULL'],
  ]);
  expect(options).toMatchObject({ delimiter: ';', decimal_mark: ',', date_format: 'DD.MM.YYYY', null_values: ['NA'] });
  expect(notices.join()).toMatch(/"NA" in land was not taken for null/);
});
