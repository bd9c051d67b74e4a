import { check, checkCondition } from '../expression/check';
import { UNCHECKED } from '../expression/convert';
import type { Environment } from '../expression/environment';
import { parseExpression, parseOrdering } from '../expression/parse';
import { skim } from '../expression/skim';
import type { Syntax } from '../expression/syntax';
import type { Parsed } from '../expression/tokens';
import type { Expr } from '../expression/typed';
import {
  severityOf,
  type Address,
  type Change,
  type Diagnostic,
  type DiagnosticCode,
  type Fix,
  type ValuePath,
} from '../project/diagnostic';
import type { AnyDocument } from '../project/documents';
import { advice, nearest } from '../project/nearest';
import { addressOf, spanOf, startsWith, valueAt, type Range } from '../project/places';
import type { Named, Reference } from './compilation';

/** What all units of one compilation add to. */
export interface Findings {
  diagnostics: Diagnostic[];
  references: Reference[];
}

/** A value, or a range of its text. */
export interface Site {
  path: ValuePath;
  range?: Range;
  /** How a name is spelt there, where that is not as it is. */
  spell?(name: string): string;
}

/** Looking for the nearest name is slow, and in a project with more problems than this no one reads that far. */
export const MOST_ADVISED = 500;

export type Lookups = Pick<Environment, 'resolve' | 'namedType' | 'allowedValues'>;

/** A part of the project that is sound or not as a whole: a type, an entity, a relationship, a mapping. */
export class Unit {
  readonly errors: Diagnostic[];
  /** Whether it is only noting what names stand for, and reports nothing. */
  skimming = false;
  private readonly used = new Set<Unit>();
  private readonly read = new Set<string>();

  constructor(
    readonly document: AnyDocument,
    private readonly findings: Findings,
    owns: (path: ValuePath) => boolean = () => true,
  ) {
    this.errors = document.problems.filter((problem) => owns(problem.at?.path ?? []));
  }

  use(other: Unit): void {
    this.used.add(other);
  }

  /** Its errors, and those of all that it uses. */
  blockers(): Diagnostic[] {
    const units = new Set<Unit>([this]);
    for (const unit of units) for (const used of unit.used) units.add(used);
    return [...new Set([...units].flatMap((unit) => unit.errors))];
  }

  at(path: ValuePath): Address {
    return addressOf(this.document, path);
  }

  set(path: ValuePath, value: unknown): Change {
    return { kind: 'set', at: this.at(path), value };
  }

  /** Whether the loader found fault with this value or one around it, so that it may not be what was meant. */
  spoiled(path: ValuePath): boolean {
    return this.document.problems.some((problem) => startsWith(path, problem.at?.path ?? []));
  }

  /** Whether the loader found fault anywhere in this value. */
  damaged(path: ValuePath): boolean {
    return this.spoiled(path) || this.document.problems.some((problem) => startsWith(problem.at?.path ?? [], path));
  }

  report(
    code: DiagnosticCode,
    message: string,
    { path, range }: Site,
    fixes: Fix[] = [],
    more: Partial<Diagnostic> = {},
  ): void {
    if (this.skimming) return;
    const spoiler = this.document.problems.find((problem) => startsWith(path, problem.at?.path ?? []));
    if (spoiler) return void this.errors.push(spoiler);
    const span = spanOf(this.document, path, range);
    const diagnostic: Diagnostic = {
      code,
      severity: severityOf(code),
      message,
      span,
      at: this.at(path),
      fixes,
      ...more,
    };
    this.findings.diagnostics.push(diagnostic);
    if (diagnostic.severity === 'error') this.errors.push(diagnostic);
  }

  replace({ path, range }: Site, text: string, title: string): Fix {
    const whole = this.textAt(path);
    return {
      title,
      changes: [this.set(path, range ? whole.slice(0, range.start) + text + whole.slice(range.end) : text)],
    };
  }

  /** Reports a name that is not among the candidates, offering the nearest. Gives that one. */
  unknown(code: DiagnosticCode, message: string, site: Site, name: string, candidates: string[]): string | undefined {
    const meant = this.findings.diagnostics.length < MOST_ADVISED ? nearest(name, candidates) : undefined;
    const fixes = meant === undefined ? [] : [this.replace(site, site.spell?.(meant) ?? meant, `Change to "${meant}"`)];
    this.report(code, message + advice(meant, candidates), site, fixes);
    return meant;
  }

  refer(named: Named, { path, range }: Site, more: Partial<Reference> = {}): void {
    const { kind, owner, name } = named;
    this.findings.references.push({
      kind,
      owner,
      name,
      at: this.at(path),
      range: range && { start: range.start, end: range.end },
      ...more,
    });
  }

  parsed<T>(path: ValuePath, { value, problem }: Parsed<T>, code: DiagnosticCode = 'EXPRESSION_SYNTAX'): T | undefined {
    if (problem) this.report(problem.limit ? 'LIMIT_EXCEEDED' : code, problem.message, { path, range: problem });
    return value;
  }

  textAt(path: ValuePath): string {
    return String(valueAt(this.document, path) ?? '');
  }

  /** Reports the faults that are found in the expression at a path. */
  reporter(path: ValuePath): Environment['report'] {
    return (code, message, range, remedy) =>
      this.report(
        code,
        message,
        { path, range },
        remedy ? [this.replace({ path, range: remedy.range }, remedy.text, remedy.title)] : [],
      );
  }

  /** Checks the expression at a path. */
  expression(path: ValuePath, lookups: Lookups, as: 'value' | 'condition' = 'value'): Expr {
    const syntax = this.parsed(path, parseExpression(this.textAt(path)));
    return this.checked(path, lookups, syntax, as === 'condition' ? checkCondition : check);
  }

  /** Checks the item of an `order_by` at a path. */
  ordering(path: ValuePath, lookups: Lookups): { expr: Expr; descending: boolean } {
    const { syntax, descending = false } = this.parsed(path, parseOrdering(this.textAt(path))) ?? {};
    return { expr: this.checked(path, lookups, syntax, check), descending };
  }

  private checked(path: ValuePath, lookups: Lookups, syntax: Syntax | undefined, how: typeof check): Expr {
    if (!syntax) this.skim(path, lookups);
    this.read.add(path.join());
    return syntax ? how({ ...lookups, text: this.textAt(path), report: this.reporter(path) }, syntax) : UNCHECKED;
  }

  /** Notes what the names stand for in an expression that has not been checked, so that a rename reaches them too. */
  skim(path: ValuePath, lookups: Lookups): void {
    if (this.read.has(path.join())) return;
    const { paths, types } = skim(this.textAt(path));
    this.skimming = true;
    for (const parts of paths) lookups.resolve(parts);
    for (const type of types) lookups.namedType(type.name, type);
    this.skimming = false;
  }

  /** Reports each name in a list that an earlier item has too. */
  distinct(items: readonly { name: string }[], path: ValuePath, what: string): void {
    const seen = new Set<string>();
    items.forEach(({ name }, index) => {
      if (seen.has(name))
        this.report('DUPLICATE_NAME', `There is already ${what} named "${name}".`, { path: [...path, index, 'name'] });
      seen.add(name);
    });
  }
}

/** The paths of a value that is one item or a list of them. */
export const itemPaths = (path: ValuePath, value: string | string[] | undefined): ValuePath[] =>
  Array.isArray(value) ? value.map((_, index) => [...path, index]) : value === undefined ? [] : [path];
