import type { Range } from '../project/places';
import type { TypeSyntax } from './type-syntax';
import type { Arithmetic, Comparison } from './typed';

export interface Name extends Range {
  name: string;
}

/** An expression as it was written. Each node knows its range of the text. */
export type Syntax = Range &
  (
    | { kind: 'path'; parts: Name[] }
    | { kind: 'number' | 'string' | 'boolean' | 'date' | 'timestamp'; text: string }
    | { kind: 'null' }
    | { kind: 'negate' | 'not' | 'isNull'; operand: Syntax }
    | { kind: 'arithmetic'; operator: Arithmetic; left: Syntax; right: Syntax }
    | { kind: 'compare'; operator: Comparison; left: Syntax; right: Syntax }
    | { kind: 'and' | 'or'; operands: Syntax[] }
    | { kind: 'in'; operand: Syntax; options: Syntax[] }
    | { kind: 'between'; operand: Syntax; low: Syntax; high: Syntax }
    | { kind: 'case'; subject?: Syntax; branches: { when: Syntax; then: Syntax }[]; otherwise?: Syntax }
    | { kind: 'cast'; operand: Syntax; type: TypeSyntax }
    /** `||` and LIKE are calls too. */
    | { kind: 'call'; callee: Name; args: Syntax[] }
  );

export type SyntaxOf<K extends Syntax['kind']> = Syntax & { kind: K };
