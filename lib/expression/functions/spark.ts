/** The functions for which Spark's own would give another result than the language asks for. */
import { digitsOf, MAX_PRECISION } from '../types';
import { constantOf, typeOf, type Call } from './definition';

const WHOLE = `DECIMAL(${MAX_PRECISION},0)`;

/** An exact number times a power of ten. Null if that does not fit. */
function shifted(value: string, power: number): string {
  if (power < 0) return `(${value} * 0.${'1'.padStart(-power, '0')}BD)`;
  const step = Math.min(power, MAX_PRECISION - 1);
  return power === 0 ? value : shifted(`try_multiply(${value}, 1${'0'.repeat(step)}BD)`, power - step);
}

const unscaled = (value: string): string => `CAST(replace(CAST(${value} AS STRING), '.', '') AS ${WHOLE})`;

/** Spark keeps all 38 digits of a quotient only if they are all after the point. It then rounds half away from zero. */
const quotient = (dividend: string, divisor: string): string =>
  unscaled(`${shifted(dividend, -MAX_PRECISION)} / ${divisor}`);

/** Long division of the unscaled digits, because Spark's division would round once at a scale of its own choosing. */
export function sparkDivide({ args: [a = '', b = ''], exprs, result, once }: Call): string {
  const scale = Number(constantOf(exprs, 2));
  const shift = scale + digitsOf(typeOf(exprs, 1)).scale - digitsOf(typeOf(exprs, 0)).scale;
  const [dividend, divisor] = [once(unscaled(a)), once(`nullif(${unscaled(b)}, 0)`)];
  const rest = once(`${dividend} % ${divisor}`);
  const whole = shifted(quotient(`(${dividend} - ${rest})`, divisor), shift);
  const digits =
    shift < 0 ? `CAST(${whole} AS ${WHOLE})` : `try_add(${whole}, ${quotient(shifted(rest, shift), divisor)})`;
  return `try_cast(${shifted(digits, -scale)} AS ${result})`;
}

export function sparkRound({ args: [value = ''], exprs, result }: Call): string {
  const [type, places] = [typeOf(exprs), Number(constantOf(exprs, 1))];
  if (type.kind === 'Double') return `round(${value}, ${places})`;
  // Spark's own throws where rounding to tens or more carries into a 39th digit.
  if (places < 0 && digitsOf(type).scale - places <= MAX_PRECISION) {
    return `try_cast(${shifted(`CAST(${shifted(value, places)} AS ${WHOLE})`, -places)} AS ${result})`;
  }
  return places >= digitsOf(type).scale ? value : `try_cast(round(${value}, ${places}) AS ${result})`;
}

const SPACE = '\\t\\n\\f\\r ';
const IN_JAVA: Record<string, string> = {
  $: '\\z',
  '\\s': `[${SPACE}]`,
  '\\S': `[^${SPACE}]`,
  '\\b': '(?:(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w))',
  '\\B': '(?:(?<=\\w)(?=\\w)|(?<!\\w)(?!\\w))',
};

/** A pattern that means in Java what it does in RE2: they differ on line ends, spaces, word edges and case. */
export function javaPattern(pattern: string): string {
  const escapes = (text: string): string => text.replace(/\\[^]/g, (escape) => IN_JAVA[escape] ?? escape);
  return `(?du)${pattern.replace(/\[(?:\\[^]|[^\]\\])*\]|\\[^]|\$/g, (token) => IN_JAVA[token] ?? escapes(token))}`;
}
