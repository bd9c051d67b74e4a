import { decimal, digitsOf, MAX_PRECISION, type Type } from '../types';
import { ACCEPTS, constantOf, typeOf, type Call, type FunctionDefinition, type Parameter } from './definition';
import { sparkDivide, sparkRound } from './spark';

const number: Parameter = { name: 'number', accepts: ACCEPTS.number };
const digits = (name: string, least: number): Parameter => ({
  name,
  accepts: ACCEPTS.integer,
  constant: (text) =>
    Number(text) >= least && Number(text) <= MAX_PRECISION ? undefined : `must be from ${least} to ${MAX_PRECISION}`,
});

const powerOfTen = (exponent: number): string => `1${'0'.repeat(exponent)}`;

/**
 * A Double as a Decimal in DuckDB, rounded from its shortest digits: 1.005 is 1.01, as it is on paper and in Spark.
 * Null if it does not fit. A tiny value is tested for first, because text with an exponent is rounded at its first digit.
 */
export const duckdbDoubleToDecimal = (value: string, scale: number): string =>
  `CASE WHEN abs(${value}) < 1e-${scale + 1} THEN 0::DECIMAL(38,${scale}) ELSE TRY_CAST(CAST(${value} AS VARCHAR) AS DECIMAL(38,${scale})) END`;

/** An exact number's digits without the point, as a 128-bit integer in DuckDB. */
export function duckdbUnscaled(value: string, type: Type): string {
  const { whole, scale } = digitsOf(type);
  if (scale === 0) return `CAST(${value} AS HUGEINT)`;
  if (whole + 2 * scale >= MAX_PRECISION) return `CAST(replace(CAST(${value} AS VARCHAR), '.', '') AS HUGEINT)`;
  return `CAST(CAST(${value} AS DECIMAL(38,${scale})) * ${powerOfTen(scale)} AS HUGEINT)`;
}

/** The reverse of `duckdbUnscaled`. It throws past 38 digits. */
export const duckdbScaled = (unscaled: string, scale: number): string =>
  `CAST(${unscaled} AS DECIMAL(38,0))${scale === 0 ? '' : ` * '0.${'1'.padStart(scale, '0')}'::DECIMAL(${scale},${scale})`}`;

function duckdbRound({ args: [value = ''], exprs, result }: Call): string {
  const places = Number(constantOf(exprs, 1));
  const type = typeOf(exprs);
  if (type.kind !== 'Double') {
    const { whole, scale } = digitsOf(type);
    if (places >= scale) return value;
    return `TRY(CAST(round(CAST(${value} AS DECIMAL(${Math.min(MAX_PRECISION, whole + scale + 1)},${scale})), ${places}) AS ${result}))`;
  }
  if (places <= 0) return `round(${value}, ${places})`;
  return `COALESCE(CAST(CAST(${duckdbDoubleToDecimal(value, places)} AS VARCHAR) AS DOUBLE), ${value})`;
}

/** Long division of the unscaled digits. The whole part is split off first, to keep the products within 128 bits. */
function duckdbDivide({ args: [a = '', b = ''], exprs, result, once }: Call): string {
  const scale = Number(constantOf(exprs, 2));
  const shift = scale + digitsOf(typeOf(exprs, 1)).scale - digitsOf(typeOf(exprs, 0)).scale;
  const dividend = once(`abs(${duckdbUnscaled(a, typeOf(exprs, 0))})`);
  const divisor = once(`NULLIF(abs(${duckdbUnscaled(b, typeOf(exprs, 1))}), 0)`);
  const times = (value: string): string =>
    [Math.min(shift, MAX_PRECISION), Math.max(shift - MAX_PRECISION, 0)].reduce(
      (sql, power) => (power ? `${sql} * '${powerOfTen(power)}'::HUGEINT` : sql),
      value,
    );
  let quotient: string;
  if (shift < 0) {
    const unit = `'${powerOfTen(-shift)}'::HUGEINT`;
    quotient = `(${dividend} // ${divisor} + ${unit} // 2) // ${unit}`;
  } else {
    const rest = once(`TRY(${times(`${dividend} % ${divisor}`)})`);
    const carry = `CAST(${rest} % ${divisor} >= ${divisor} - ${rest} % ${divisor} AS INTEGER)`;
    quotient = `${times(`${dividend} // ${divisor}`)} + ${rest} // ${divisor} + ${carry}`;
  }
  return `TRY(CAST(${duckdbScaled(`(${quotient}) * sign(${a}) * sign(${b})`, scale)} AS ${result}))`;
}

const toWhole = (name: 'FLOOR' | 'CEIL', help: string): FunctionDefinition => ({
  name,
  help,
  parameters: [number],
  returns: "the number's type, with no digits after the point",
  result: (args) => (typeOf(args).kind === 'Decimal' ? decimal(digitsOf(typeOf(args)).whole + 1, 0) : typeOf(args)),
  keepsValue: true,
  sql: {
    duckdb: ({ args: [value = ''], exprs, result }) =>
      typeOf(exprs).kind === 'Integer' ? value : `CAST(${name}(${value}) AS ${result})`,
    // Spark's own give a 64-bit integer for a Double, which a large one does not fit.
    spark: ({ args: [value], exprs, result }) =>
      typeOf(exprs).kind === 'Double'
        ? `CASE WHEN abs(${value}) < 1e16 THEN CAST(${name}(${value}) AS DOUBLE) ELSE ${value} END`
        : `CAST(${name}(${value}) AS ${result})`,
  },
});

export const NUMBER_FUNCTIONS: FunctionDefinition[] = [
  {
    name: 'ABS',
    help: 'The number without its sign.',
    parameters: [number],
    returns: "the number's type",
    result: typeOf,
    keepsValue: true,
    overflows: true,
    sql: {
      duckdb: ({ args: [value] }) => `TRY(abs(${value}))`,
      // Spark's own rounds a Decimal to 34 digits.
      spark: ({ args: [value], result }) =>
        `CAST(CASE WHEN ${value} < 0 THEN try_subtract(0, ${value}) ELSE ${value} END AS ${result})`,
    },
  },
  {
    name: 'ROUND',
    help: 'Rounds half away from zero, to a number of places after the point. The default is 0; -2 rounds to hundreds.',
    parameters: [number, { ...digits('places', -18), optional: true }],
    returns: "the number's type",
    result(args) {
      const [type, places] = [typeOf(args), Math.max(0, Number(constantOf(args, 1)))];
      if (type.kind !== 'Decimal') return type;
      const scale = Math.min(type.scale, places);
      return decimal(digitsOf(type).whole + 1 + scale, scale);
    },
    keepsValue: true,
    overflows: true,
    sql: {
      duckdb: duckdbRound,
      spark: sparkRound,
    },
  },
  toWhole('FLOOR', 'The nearest whole number at or below it.'),
  toWhole('CEIL', 'The nearest whole number at or above it.'),
  {
    name: 'DIVIDE',
    help: 'Divides exactly, and rounds half away from zero to `scale` places. The / operator gives a Double instead.',
    parameters: [
      { name: 'dividend', accepts: ACCEPTS.exact },
      { name: 'divisor', accepts: ACCEPTS.exact },
      digits('scale', 0),
    ],
    returns: 'Decimal',
    result(args) {
      const scale = Number(constantOf(args, 2));
      return decimal(digitsOf(typeOf(args, 0)).whole + digitsOf(typeOf(args, 1)).scale + 1 + scale, scale);
    },
    keepsValue: true,
    overflows: true,
    divisor: 1,
    sql: {
      duckdb: duckdbDivide,
      spark: sparkDivide,
    },
  },
];
