// Writes the examples' CSV files and public/examples/index.json. Run it after changing an example.
import { readdirSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeAirline } from './examples/airline.mjs';
import { makeOrders } from './examples/orders.mjs';

export const ROOT = fileURLToPath(new URL('../public/examples', import.meta.url));

export const EXAMPLES = [
  {
    id: 'orders',
    name: 'Orders',
    description: 'A week of wholesale orders with customers, line items and products, and the usual dirt.',
    mapping: 'order_summary',
    epoch: '2024-12-15',
    makeData: makeOrders,
  },
  {
    id: 'airline',
    name: 'Airline revenue',
    description: 'Flown segments in six currencies, converted at as-of rates and rolled up by day, then by month.',
    mapping: 'monthly_revenue',
    epoch: '2024',
    makeData: makeAirline,
  },
];

/** The content of index.json. Each example's `files` are paths from its own folder. */
export function describeExamples() {
  return EXAMPLES.map(({ makeData, ...example }) => {
    const folder = join(ROOT, example.id);
    const files = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
    return { ...example, files: files.sort() };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { id, makeData } of EXAMPLES) {
    for (const [name, text] of Object.entries(makeData())) writeFileSync(join(ROOT, id, 'data', name), text);
  }
  writeFileSync(join(ROOT, 'index.json'), `${JSON.stringify(describeExamples(), null, 2)}\n`);
}
