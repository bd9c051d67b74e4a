import fc from 'fast-check';

const words = (text: string): string[] => text.split(' ');

export const YAML_PIECES = [
  ...words(
    '--- ... - : ? # | >- [ ] { } , " \' \\ &a *a *b <<: !!int !!binary !x %YAML ~ null 1e999 -0 0x1F .nan \0 \ud800 \ufeff',
  ),
  ...words(
    'cdme: entity: binding: type: aggregator: mapping: test: name: source: path: fields: key: __proto__: constructor:',
  ),
  ...['\n', '\n  ', '\n- ', '\r\n', '\t', ' '],
];

export const EXPRESSION_PIECES = [
  ...words("( ) , . + - * / % || = <> < >= ' \" '' 'a' 'month' 0 1 1.50 1e999 99999999999999999999 -- \\ ; 😀 \0"),
  ...words('AND OR NOT IS NULL IN BETWEEN LIKE CASE WHEN THEN ELSE END CAST AS DATE TIMESTAMP TRUE ASC DESC'),
  ...words('Integer Decimal(38,38) Array< Struct< > : COALESCE( ROUND( DIVIDE( MATCHES( DATE_ADD( SUM( SPLIT('),
  ...words('id n s day r0 r0.id A value constructor __proto__'),
];

export const soup = (pieces: string[], separator = ''): fc.Arbitrary<string> =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: 'max' }).map((chosen) => chosen.join(separator));

const position = fc.noBias(fc.nat(1_000_000));

/** What typing does to a text: some of it is cut out and something else is put in. */
export const slips = fc
  .array(fc.tuple(position, fc.nat(12), fc.constantFrom('', ...YAML_PIECES, ...EXPRESSION_PIECES)), {
    minLength: 1,
    maxLength: 4,
  })
  .map(
    (edits) => (text: string) =>
      edits.reduce((result, [at, cut, piece]) => {
        const start = at % (result.length + 1);
        return result.slice(0, start) + piece + result.slice(start + cut);
      }, text),
  );

type Tree = Record<string, unknown>;
const placesIn = (tree: Tree): [Tree, string][] =>
  Object.entries(tree).flatMap(([key, value]): [Tree, string][] => [
    [tree, key],
    ...(typeof value === 'object' && value !== null ? placesIn(value as Tree) : []),
  ]);

const oddValue = fc.oneof(
  fc.constantFrom(undefined, null, '', 'constructor', [], {}, -1, true),
  soup(EXPRESSION_PIECES, ' '),
);

/** Keeps the YAML sound but makes no sense of it: values are replaced by odd ones, or by others of the project. */
export const mixUps = fc
  .array(
    fc.tuple(
      position,
      fc.oneof(
        position.map((from) => ({ from })),
        oddValue.map((value) => ({ value })),
      ),
    ),
    { minLength: 1, maxLength: 5 },
  )
  .map((edits) => (documents: Tree[]): Tree[] => {
    const result = structuredClone(documents);
    const places = result.flatMap(placesIn);
    for (const [at, change] of edits) {
      const [parent, key] = places[at % places.length] as [Tree, string];
      const kin = places.filter(([, other]) => other === key || typeof parent[key] === 'string');
      const [donor, donorKey] = kin[('from' in change ? change.from : 0) % kin.length] as [Tree, string];
      parent[key] = structuredClone('from' in change ? donor[donorKey] : change.value);
    }
    return result;
  });
