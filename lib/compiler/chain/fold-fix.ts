import { parseExpression } from '../../expression/parse';
import type { Syntax } from '../../expression/syntax';
import { quoteName, quotePath, tokenize } from '../../expression/tokens';
import type { Change, Fix, ValuePath } from '../../project/diagnostic';
import type { ProjectionDocument } from '../../project/schema/mapping';
import type { Builder } from './builder';
import type { Scope, Visit } from './scope';
import { freshName, mappingOf } from './untraversed';

/** How the results of an aggregation for each parent are aggregated again. */
const MERGES: Record<string, string | undefined> = { SUM: 'SUM', COUNT: 'SUM', MIN: 'MIN', MAX: 'MAX' };

const addends = (syntax: Syntax): Syntax[] =>
  syntax.kind === 'arithmetic' && '+-'.includes(syntax.operator)
    ? [...addends(syntax.left), ...addends(syntax.right)]
    : [syntax];

const readsField = (node: unknown): boolean =>
  typeof node === 'object' &&
  node !== null &&
  (('kind' in node && node.kind === 'path') || Object.values(node).some(readsField));

/**
 * Turns the 1:N TRAVERSE that repeats a value into a FOLD, and has the projections aggregate what that gives.
 * There is no such fix if anything but a sum, count, minimum or maximum reads the children, or if it would
 * change a number that was not at fault. A constant counts once for each child, and so is folded with them.
 */
export function foldFix(builder: Builder, scope: Scope, { record, hop }: Visit, at: ValuePath): Fix | undefined {
  const { unit } = builder;
  const { morphisms = [], projections = [] } = mappingOf(builder) ?? {};
  const index = (hop?.stepIndex ?? 0) - 1;
  const step = morphisms[index];
  const [head] = record.path;
  if (at[0] !== 'projections' || hop?.cardinality !== '1:N' || step?.type !== 'TRAVERSE' || record.path.length !== 1)
    return undefined;
  const mentions = (text = ''): boolean =>
    tokenize(text).some((token) => token.kind !== 'string' && token.text === head);
  const texts = (value: unknown): string[] =>
    typeof value === 'object' && value ? Object.values(value).flatMap(texts) : [String(value)];
  if (morphisms.some((other, each) => each !== index && texts({ ...other, name: '' }).some(mentions))) return undefined;

  const taken = [
    ...scope.fields.keys(),
    ...(scope.visits.get('')?.entity.value.attributes.map(({ name }) => name) ?? []),
  ];
  const fields: ProjectionDocument[] = [];
  const changes: Change[] = [];
  for (const [each, { name, source, aggregation = '', where, per, with: more }] of projections.entries()) {
    const path = ['projections', each];
    const syntax = parseExpression(source ?? '').value;
    const countsRows = aggregation !== '' && !readsField(syntax);
    if (per !== 'ROW' && !countsRows && ![source, where, per, ...texts(more)].some(mentions)) continue;
    const terms = !syntax ? [] : aggregation === 'SUM' ? addends(syntax) : [syntax];
    const parts = terms.filter(({ start, end }) => mentions(source?.slice(start, end)));
    const others = terms.filter((term) => !parts.includes(term));
    const mixed = others.some(readsField);
    if (!MERGES[aggregation] || (per !== undefined && !mentions(per))) return undefined;
    if (mixed && (parts.length === 0 || mentions(where) || !others.every(readsField))) return undefined;
    const fold = (text: string | undefined): string => {
      const field = freshName(`${head}_${name}`, [...taken, ...fields.map((made) => made.name)]);
      fields.push({
        name: field,
        ...(text !== undefined && { source: text }),
        aggregation,
        ...(mentions(where) && { where }),
      });
      return quoteName(field);
    };
    const rewritten =
      mixed && source
        ? parts.reduceRight(
            (text, { start, end }) => text.slice(0, start) + fold(source.slice(start, end)) + text.slice(end),
            source,
          )
        : fold(source);
    changes.push(unit.set([...path, 'source'], rewritten), unit.set([...path, 'aggregation'], MERGES[aggregation]));
    if (mentions(where)) changes.push({ kind: 'remove', at: unit.at([...path, 'where']) });
    if (per !== undefined) changes.push({ kind: 'remove', at: unit.at([...path, 'per']) });
  }
  if (fields.length === 0) return undefined;
  const stale = (['cardinality', 'on_missing'] as const).filter((key) => step[key] !== undefined);
  changes.push(
    ...stale.map((key): Change => ({ kind: 'remove', at: unit.at(['morphisms', index, key]) })),
    unit.set(['morphisms', index, 'type'], 'FOLD'),
    unit.set(['morphisms', index, 'fields'], fields),
  );
  return { title: `Fold ${quotePath(record.path)} into each row instead`, changes };
}
