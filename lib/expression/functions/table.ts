import { CHOICE_FUNCTIONS } from './choice';
import type { FunctionDefinition } from './definition';
import { NUMBER_FUNCTIONS } from './numbers';
import { TEXT_FUNCTIONS } from './text';
import { TIME_FUNCTIONS } from './time';

export const FUNCTION_GROUPS = {
  Choice: CHOICE_FUNCTIONS,
  Numbers: NUMBER_FUNCTIONS,
  Text: TEXT_FUNCTIONS,
  Time: TIME_FUNCTIONS,
};

/** Every function, by its name. The checker, the SQL, the editor and the docs all read this one table. */
export const FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  Object.values(FUNCTION_GROUPS).flatMap((group) => group.map((definition) => [definition.name, definition] as const)),
);

/** Those that are called by name, which the operators are not. */
export const namedFunctions = (): FunctionDefinition[] => [...FUNCTIONS.values()].filter(({ operator }) => !operator);

/** Such as `ROUND(number, [places])`. */
export function signatureOf({ name, parameters, operator }: FunctionDefinition): string {
  const names = parameters.map((each) =>
    each.optional ? `[${each.name}]` : each.repeats ? `${each.name}, ...` : each.name,
  );
  return operator ? names.join(` ${name} `) : `${name}(${names.join(', ')})`;
}
