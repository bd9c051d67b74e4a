import { ACCEPTS, everywhere, typeOf, type FunctionDefinition } from './definition';

const several = (name: string, combines: 'mix' | 'compare', help: string): FunctionDefinition => ({
  name,
  help,
  parameters: [{ name: 'value', accepts: combines === 'mix' ? ACCEPTS.anything : ACCEPTS.scalar, repeats: true }],
  returns: "the values' type",
  result: typeOf,
  combines,
  sql: everywhere(({ args }) => (args.length === 1 ? args.join() : `${name}(${args.join(', ')})`)),
});

export const CHOICE_FUNCTIONS: FunctionDefinition[] = [
  several('COALESCE', 'mix', 'The first value that is not null. Those after it are not evaluated.'),
  several('LEAST', 'compare', 'The smallest value. Nulls are skipped.'),
  several('GREATEST', 'compare', 'The largest value. Nulls are skipped.'),
  {
    name: 'NULLIF',
    help: 'Null if the two are equal, else the first.',
    parameters: [
      { name: 'value', accepts: ACCEPTS.scalar },
      { name: 'other', accepts: ACCEPTS.scalar },
    ],
    returns: "the values' type",
    result: typeOf,
    combines: 'compare',
    sql: everywhere(({ args: [value, other] }) => `NULLIF(${value}, ${other})`),
  },
];
