import { expect, it } from 'vitest';
import { AGGREGATIONS } from '../lib/expression/functions/aggregations';
import { FUNCTION_GROUPS, signatureOf } from '../lib/expression/functions/table';

/** Markdown would take a pipe for the end of the cell, and may take the others for markup. */
const cell = (text) => text.replaceAll('|', '\\|');
const prose = (text) => text.replace(/(?<= )([_$])(?= )/g, '`$1`');
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');

const argumentsOf = ({ parameters }) =>
  parameters.map(({ name, accepts, constant }) => `${name}: ${accepts.text}${constant ? ', as a literal' : ''}`);

const functions = Object.entries(FUNCTION_GROUPS).flatMap(([group, definitions]) => [
  `## ${group}`,
  table(
    ['Function', 'Arguments', 'Gives', 'Meaning'],
    definitions.map((each) => [
      `\`${signatureOf(each)}\``,
      argumentsOf(each).join('; '),
      each.returns.includes('<') ? `\`${each.returns}\`` : each.returns,
      prose(each.help),
    ]),
  ),
]);

const aggregations = table(
  ['Aggregation', 'Source', 'Repeats change it', 'Meaning'],
  [...AGGREGATIONS.values()].map((each) => [
    `\`${each.name}\``,
    each.accepts.text,
    each.countsRepeats ? 'yes' : 'no',
    each.help,
  ]),
);

const page = [
  '# Functions and aggregations',
  '<!-- Made from lib/expression/functions by `npx vitest run docs/functions.test.ts --update`. -->',
  'A function may be written in any case. Unless its meaning says otherwise, it gives null when an argument is null.\n' +
    'A result that does not fit its type sends the row to the errors with `OVERFLOW`. Operators, casts and the rules of\n' +
    'aggregation are in the [language reference](language.md).',
  ...functions,
  '## Aggregations',
  'Each skips nulls. Where repeats change the result, the compiler refuses a source that the rows repeat.',
  aggregations,
].join('\n\n');

it('docs/functions.md says what the function table does', async () => {
  await expect(`${page}\n`).toMatchFileSnapshot('functions.md');
});
