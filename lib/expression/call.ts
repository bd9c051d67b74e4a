import { advice, nearest } from '../project/nearest';
import { adapt, aType, castTo, checkTags, sharedTag, unify } from './agree';
import { concrete, convert, UNCHECKED } from './convert';
import { textOf, type Environment, type Operand } from './environment';
import { AGGREGATIONS } from './functions/aggregations';
import type { FunctionDefinition, Parameter } from './functions/definition';
import { FUNCTIONS, namedFunctions, signatureOf } from './functions/table';
import type { SyntaxOf } from './syntax';
import type { Expr } from './typed';
import { DATE, isNested, isOpen, TIMESTAMP } from './types';

function unknownFunction(env: Environment, { callee }: SyntaxOf<'call'>): Expr {
  const aggregates = AGGREGATIONS.has(callee.name);
  const meant = aggregates
    ? undefined
    : nearest(
        callee.name,
        namedFunctions().map(({ name }) => name),
      );
  const clock = /^(NOW|TODAY|CURRENT_\w+|RAND|RANDOM|UUID)$/.test(callee.name);
  const hint = aggregates
    ? ` Write "aggregation: ${callee.name}" beside the source.`
    : clock
      ? ' Nothing reads a clock or a random source, so that a run can be repeated.'
      : advice(meant);
  const replacement =
    meant === undefined || clock ? undefined : { title: `Change to ${meant}`, range: callee, text: meant };
  env.report('UNKNOWN_FUNCTION', `There is no function ${callee.name}.${hint}`, callee, replacement);
  return UNCHECKED;
}

function checkArgument(env: Environment, name: string, parameter: Parameter, given: Operand): Expr {
  const { accepts, constant } = parameter;
  const takesMoment =
    given.syntax.kind === 'string' && accepts.kinds.includes('Date') && !accepts.kinds.includes('String');
  const expected = takesMoment && textOf(env, given.syntax).includes(':') ? TIMESTAMP : DATE;
  const expr = takesMoment ? adapt(env, given, expected) : given.expr;
  if (expr.type.kind === 'Unknown') return expr;
  if (!isOpen(expr.type) && !accepts.kinds.includes(expr.type.kind)) {
    const message = `${name} needs ${accepts.text} as its ${parameter.name}, but ${textOf(env, given.syntax)} is ${aType(expr.type)}.`;
    env.report('TYPE_MISMATCH', message, given.syntax, constant ? undefined : castTo(env, given, accepts.usual));
    return UNCHECKED;
  }
  const problem =
    constant &&
    (expr.kind === 'literal' && expr.text !== null ? constant(expr.text) : 'must be written out, not computed');
  if (!problem) return expr;
  env.report('TYPE_MISMATCH', `The ${parameter.name} of ${name} ${problem}.`, given.syntax);
  return UNCHECKED;
}

function checkArguments(env: Environment, definition: FunctionDefinition, operands: Operand[]): Expr[] | undefined {
  const { name, parameters, combines } = definition;
  if (combines) {
    if (combines === 'compare') checkTags(env, operands, 'compare');
    const unified = unify(env, operands, combines)?.map((expr) => concrete(expr));
    const [first] = operands;
    if (combines === 'mix' || !first || !unified?.some(({ type }) => isNested(type))) return unified;
    return void env.report('TYPE_MISMATCH', `${name} cannot compare ${aType(first.expr.type)}.`, first.syntax);
  }
  const args = operands.map((given, index) => {
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    if (!parameter) return UNCHECKED;
    const expr = concrete(checkArgument(env, name, parameter, given), parameter.accepts.usual);
    return parameter.accepts.converts ? convert(expr, parameter.accepts.usual) : expr;
  });
  return args.some(({ type }) => type.kind === 'Unknown') ? undefined : args;
}

export function checkCall(env: Environment, syntax: SyntaxOf<'call'>, operands: Operand[]): Expr {
  const definition = FUNCTIONS.get(syntax.callee.name);
  if (!definition) return unknownFunction(env, syntax);
  const { name, parameters } = definition;
  const most = parameters.at(-1)?.repeats ? Infinity : parameters.length;
  if (operands.length < parameters.filter(({ optional }) => !optional).length || operands.length > most) {
    env.report('TYPE_MISMATCH', `${name} is called as ${signatureOf(definition)}.`, syntax);
    return UNCHECKED;
  }
  const args = checkArguments(env, definition, operands);
  if (!args) return UNCHECKED;
  const problem = definition.problem?.(args);
  if (problem) {
    env.report('TYPE_MISMATCH', problem, syntax);
    return UNCHECKED;
  }
  const tagged = args.slice(1).some(({ tag }) => tag !== undefined);
  const tag = definition.combines ? sharedTag(args) : definition.keepsValue && !tagged ? args[0]?.tag : undefined;
  return { kind: 'call', name, args, type: definition.result(args), tag };
}
