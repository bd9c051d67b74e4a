import { expect, test } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { baskets, BY_CITY } from '../../run/testing/baskets';
import { storeFixture, withStored } from '../testing/folders';
import { reportHtml } from './report';

const engines = useEngines();

test("a report has the run's verdict, ledger, errors and output, and users' text stays text", async () => {
  const project = { ...baskets(`# </pre><script>\n${BY_CITY}`), 'Shop.csv': 'id,city\ns1,<img src=x>\ns2,Lima\n' };
  const folder = await storeFixture(engines.duckdb, project);
  const page = await withStored(engines.duckdb, folder, reportHtml);
  for (const text of [
    '>Success<',
    'Verified.</strong> 7 records = 4 in the output + 1 filtered + 2 failed',
    'Balanced:</strong> 7 records = 4 aggregated + 1 filtered + 2 failed',
    'TARGET_MISSING',
    '&#60;img src=x&#62;',
    '<svg',
  ])
    expect(page).toContain(text);
  expect(page).not.toMatch(/<img|<script|https?:/);
  expect(await withStored(engines.duckdb, { ...folder, 'more.txt': 'x' }, reportHtml)).toMatch(
    /does not verify.*more.txt was added/,
  );
}, 60_000);
