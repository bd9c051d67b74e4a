import { expect, it } from 'vitest';
import { findHeader } from './headers';

it.each([
  ['a,b,c|1,2,3', 0],
  [',b,c|1,2,3', 0],
  ['a,,c,d|w,x,y,z|1,2,3,4', 0],
  ['name|one|two', 0],
  ['Report|a,b|1,2', 1],
  ['Report,,|As of,May,|a,b,c|1,2,3', 2],
  ['Ordered,,Shipped,|count,cost,count,cost|1,2,3,4', 1],
])('finds the header of %s by its shape alone', (text, index) => {
  expect(findHeader(text.split('|').map((row) => row.split(',')))).toBe(index);
});
