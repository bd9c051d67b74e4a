import { parsePath } from '../../expression/parse';
import { quoteName, quotePath } from '../../expression/tokens';
import type { Expr } from '../../expression/typed';
import type { Fix, ValuePath } from '../../project/diagnostic';
import type { Builder } from './builder';
import type { Fact, Term } from './dependencies';
import { foldFix } from './fold-fix';
import { withoutSource } from './names';
import type { Scope, Visit } from './scope';

/** A value that is aggregated in a way that repeats would change. */
export interface Counted {
  /** Where the projection or field is written. */
  at: ValuePath;
  aggregation: string;
  text: string;
  values: Expr[];
  /** What the rows that are aggregated together share. */
  key: Fact[];
  per?: Visit | 'ROW';
}

const perName = ({ record, entity }: Visit): string => quotePath(record.path) || quoteName(entity.value.name);

/** The record that the `per` at `path` names. One that has a diagnostic counts as ROW, which nothing else is reported of. */
export function resolvePer(
  builder: Builder,
  scope: Scope,
  path: ValuePath,
  text: string | undefined,
): Visit | 'ROW' | undefined {
  if (text === undefined || text === 'ROW') return text;
  const { unit } = builder;
  const source = scope.visits.get('');
  const written =
    text === source?.entity.value.name
      ? [{ name: text, start: 0, end: text.length }]
      : unit.parsed(path, parsePath(text));
  if (!written) return 'ROW';
  const names = withoutSource(scope, written).map(({ name }) => name);
  const visit = scope.visits.get(quotePath(names));
  if (!visit && names.length === 1 && names[0] === source?.entity.value.name) return source;
  if (!visit && !scope.open && !scope.reported.has(quotePath(names))) {
    const message = `"per" takes the source entity, a path that has been traversed, or ROW.`;
    const untraversed =
      source &&
      builder.catalog.relationship(source.entity, names[0] ?? '') &&
      !scope.visits.has(quotePath(names.slice(0, 1)));
    unit.unknown(untraversed ? 'PATH_NOT_TRAVERSED' : 'UNKNOWN_PATH', message, { path }, text, [
      ...[...scope.visits.values()].map(perName),
      'ROW',
    ]);
  }
  return visit ?? 'ROW';
}

/** The hop that makes the records of a term come more than once: a 1:N hop beside them, or the lookup that found them. */
function culpritOf(scope: Scope, term: Term, lacking: Fact[]): Visit | undefined {
  const visits = [...scope.visits.values()];
  const lookup = visits.findLast(({ record, hop }) => hop && hop.cardinality !== '1:N' && term.includes(record.id));
  const many = visits.find(({ record, hop }) => hop?.cardinality === '1:N' && lacking.includes(record.id));
  const above = (inner: Visit, outer: Visit): boolean =>
    outer.record.path.every((name, index) => name === inner.record.path[index]);
  return lookup && (!many || above(lookup, many))
    ? lookup
    : (many ?? visits.findLast(({ record, hop }) => hop && term.includes(record.id)));
}

/** Reports FAN_OUT unless each term's records, with the key, determine the row, or the record that `per` names. */
export function checkRepeats(builder: Builder, scope: Scope, counted: Counted): void {
  const { unit, dependencies } = builder;
  const { at, aggregation, text, values, key, per } = counted;
  if (
    per === 'ROW' ||
    scope.open ||
    values.some(({ type }) => type.kind === 'Unknown') ||
    [...scope.visits.values()].some(({ entity }) => entity.open)
  )
    return;
  const terms = values.flatMap((value) => dependencies.termsOf(value));
  const facts = values.map((value) => dependencies.factOf(value));
  const fits = ({ record: { id } }: Visit): boolean =>
    terms.every((term) => dependencies.closure([...term, ...key], 'all').has(id)) &&
    facts.every((fact) => dependencies.closure([id, ...key], [id]).has(fact));
  const fixes = (): Fix[] => {
    const fitting = [...scope.visits.values()]
      .filter(fits)
      .sort((a, b) => Number(terms.flat().includes(b.record.id)) - Number(terms.flat().includes(a.record.id)));
    return fitting.slice(0, 1).map((visit) => ({
      title: `Count each ${visit.entity.value.name} once`,
      changes: [unit.set([...at, 'per'], perName(visit))],
    }));
  };
  if (per && dependencies.undetermined([per.record.id, ...key], facts, [per.record.id]).length > 0) {
    const message = `${text} has more than one value for each ${per.entity.value.name}, so it cannot be counted once for each.`;
    return unit.report('FAN_OUT', message, { path: [...at, 'per'] }, fixes());
  }
  const wanted = per ? [per.record.id] : scope.rows.map(({ id }) => id);
  for (const term of terms) {
    const lacking = dependencies.undetermined([...term, ...key], wanted, term);
    if (lacking.length === 0) continue;
    const culprit = culpritOf(scope, term, lacking);
    const each = per ? per.entity.value.name : (scope.rows.findLast(({ id }) => lacking.includes(id))?.label ?? 'row');
    const cause = culprit?.hop ? `after the step "${culprit.hop.step}" (${culprit.hop.cardinality}), ` : '';
    const message = `${aggregation} of ${text} would be counted twice: ${cause}the same value comes once for each ${each}. Say with "per" what counts once, or FOLD the children instead.`;
    const fold = culprit && !per ? foldFix(builder, scope, culprit, at) : undefined;
    const meant: Fix = { title: 'The repeats are meant', changes: [unit.set([...at, 'per'], 'ROW')] };
    const { step = '', entity = '', relationship = '', path = '' } = culprit?.hop ?? {};
    return unit.report(
      'FAN_OUT',
      message,
      { path: at },
      [...fixes(), ...(fold ? [fold] : []), meant],
      culprit && { repeatedBy: { step, entity, relationship, path } },
    );
  }
}
