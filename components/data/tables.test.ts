import { expect, test } from 'vitest';
import { filesByTable, tableWith } from './tables';

test('the files of a Delta, partitioned or parted table are one item, and no other file goes with them', () => {
  const tables = {
    'data/': ['data/day=1/a.csv'],
    'data/delta/': ['data/delta/_delta_log/0.json', 'data/delta/a.parquet', 'data/delta/day=1/b.parquet'],
    'data/hive/': ['data/hive/_SUCCESS', 'data/hive/y=1/m=1/part-0.csv', 'data/hive/y=2/m=1/part-0.csv'],
    'data/hive/notes.txt': ['data/hive/notes.txt'],
    'data/k=v.csv': ['data/k=v.csv'],
    'data/parts/': ['data/parts/part-00000-a.parquet', 'data/parts/part-00001-a.parquet'],
  };
  expect(Object.fromEntries(filesByTable(Object.values(tables).flat().reverse()))).toEqual(tables);
});

test('a file stands for its whole table, unless the folder holds more than that', () => {
  const table = ['data/t/_delta_log/0.json', 'data/t/part-0.parquet'];
  const paths = [...table, 'data/day=1/a.csv', 'data/b.csv'];
  expect(tableWith('data/t/part-0.parquet', paths)).toEqual({ path: 'data/t', files: table });
  for (const file of ['data/day=1/a.csv', 'data/b.csv'])
    expect(tableWith(file, paths)).toEqual({ path: file, files: [file] });
});
