import { FUNCTIONS } from '../../expression/functions/table';
import { childrenOf, type Expr } from '../../expression/typed';

/** A slot, a record (by the slot of its id), or, below zero, an expression. */
export type Fact = number;

/** The records that one term of a sum reads. */
export type Term = Fact[];

interface Rule {
  from: Fact[];
  to: Fact[];
  /** The rule holds only for rows in which this record is there. */
  given?: Fact;
}

/** Stands for "the epoch selects one snapshot of the source", which only a run can tell. */
export const ONE_SNAPSHOT: Fact = -1;

const MOST_TERMS = 64;
const union = (terms: Term[]): Term => [...new Set(terms.flat())].sort((a, b) => a - b);
const distinct = (terms: Term[]): Term[] => [...new Map(terms.map((term) => [term.join(), term])).values()];

/** What determines what, in the rows of one mapping: two rows that agree on a rule's `from` agree on its `to`. */
export class Dependencies {
  /** Whether some answer has relied on ONE_SNAPSHOT. */
  assumedOneSnapshot = false;
  private readonly rules: Rule[] = [];
  private readonly expressions = new Map<string, Fact>();
  private readonly aliases = new Map<number, Fact>();
  private readonly terms = new Map<number, Term[]>();
  private readonly parents = new Map<Fact, Fact>();

  add(from: Fact[], to: Fact[], given?: Fact): void {
    this.rules.push({ from, to, given });
  }

  /** A record determines its attributes, and is there only if its parent is. */
  addRecord(record: Fact, attributes: number[], parent?: Fact): void {
    this.add([record], attributes);
    for (const slot of attributes) this.setTerms(slot, [[record]]);
    if (parent !== undefined) this.parents.set(record, parent);
  }

  setTerms(slot: number, terms: Term[]): void {
    this.terms.set(slot, terms);
  }

  /** Makes a slot the same fact as the expression that it is computed from. */
  define(slot: number, expr: Expr): void {
    this.aliases.set(slot, this.factOf(expr));
    this.setTerms(slot, this.termsOf(expr));
  }

  factOfSlot(slot: number): Fact {
    return this.aliases.get(slot) ?? slot;
  }

  /** Equal expressions are one fact, which their operands determine. */
  factOf(expr: Expr): Fact {
    if (expr.kind === 'slot') return this.factOfSlot(expr.slot);
    const operands = childrenOf(expr).map((child) => this.factOf(child));
    const own =
      'operator' in expr
        ? expr.operator
        : 'name' in expr
          ? expr.name
          : 'text' in expr
            ? expr.text
            : 'index' in expr
              ? expr.index
              : '';
    const key = JSON.stringify([expr.kind, own, expr.type, operands]);
    const known = this.expressions.get(key);
    if (known !== undefined) return known;
    const fact = -2 - this.expressions.size;
    this.expressions.set(key, fact);
    this.add(operands, [fact]);
    if (expr.kind === 'cast' && expr.type.kind === 'String') this.add([fact], operands);
    return fact;
  }

  /** All that the facts determine, among rows that have the `present` records. */
  closure(facts: Fact[], present: Fact[] | 'all' = []): Set<Fact> {
    const there = new Set(present === 'all' ? [] : present);
    for (const record of there) there.add(this.parents.get(record) ?? record);
    const known = new Set(facts);
    let open = this.rules.filter(({ given }) => given === undefined || present === 'all' || there.has(given));
    for (let before = -1; open.length !== before;) {
      before = open.length;
      open = open.filter(({ from, to }) => {
        if (!from.every((fact) => known.has(fact))) return true;
        for (const fact of to) known.add(fact);
        return false;
      });
    }
    return known;
  }

  /** The wanted facts that the given ones do not determine. */
  undetermined(facts: Fact[], wanted: Fact[], present: Fact[] = []): Fact[] {
    const lacking = (known: Set<Fact>): Fact[] => wanted.filter((fact) => !known.has(fact));
    if (lacking(this.closure(facts, present)).length === 0) return [];
    const left = lacking(this.closure(facts, [...present, ONE_SNAPSHOT]));
    if (left.length === 0) this.assumedOneSnapshot = true;
    return left;
  }

  /** Every record that an expression reads. */
  reads(expr: Expr): Term {
    return union(
      expr.kind === 'slot' ? (this.terms.get(expr.slot) ?? []) : childrenOf(expr).map((child) => this.reads(child)),
    );
  }

  /** The parts of an expression that are each added up alone: the terms of a sum, and the results of a choice. Constants have none. */
  termsOf(expr: Expr): Term[] {
    const each = (exprs: Expr[]): Term[] => distinct(exprs.flatMap((child) => this.termsOf(child)));
    const whole = (): Term[] => [this.reads(expr)].filter((term) => term.length > 0);
    const scaled = (left: Term[], right: Term[]): Term[] =>
      left.length === 0 || right.length === 0
        ? [...left, ...right]
        : distinct(left.flatMap((a) => right.map((b) => union([a, b])))).slice(0, MOST_TERMS);
    const over = ([value, ...rest]: Expr[]): Term[] =>
      scaled(
        value ? this.termsOf(value) : [],
        [union(rest.map((child) => this.reads(child)))].filter((term) => term.length > 0),
      );
    switch (expr.kind) {
      case 'slot':
        return this.terms.get(expr.slot) ?? [];
      case 'cast':
      case 'member':
        return this.termsOf(expr.operand);
      case 'case':
        return each([...expr.branches.map(({ then }) => then), expr.otherwise]);
      case 'arithmetic':
        if (expr.operator === '+' || expr.operator === '-') return each([expr.left, expr.right]);
        return expr.operator === '*'
          ? scaled(this.termsOf(expr.left), this.termsOf(expr.right))
          : over([expr.left, expr.right]);
      case 'call':
        if (expr.name === 'COALESCE') return each(expr.args);
        if (expr.name === 'NULLIF') return each(expr.args.slice(0, 1));
        return FUNCTIONS.get(expr.name)?.keepsValue ? over(expr.args) : whole();
      default:
        return whole();
    }
  }
}
