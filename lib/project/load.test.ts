import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { selectProjectFiles } from './layout';
import { loadProject } from './load';
import { locate, spanOf } from './places';

const load = (text) => loadProject({ 'cdme_config.yaml': text });
const problems = (text) => load(text).diagnostics.map((d) => [d.code, text.slice(d.span.start, d.span.end)]);
const mapping = (step) =>
  `mapping:\n  name: m\n  source: {entity: A}\n  target: {entity: B}\n  projections: []\n  morphisms:\n  - ${step}\n`;

test('numbers keep the digits they were written with where text is expected', () => {
  const { documents, diagnostics } = load(
    'cdme: {version: 1.0}\n---\ntype: {name: T, base: String, allowed_values: [007, 1.50, NO, NULL]}',
  );
  expect(diagnostics).toEqual([]);
  expect(documents.type[0].value.allowed_values).toEqual(['007', '1.50', 'NO', 'NULL']);
});

test('a misspelt key is one problem, and is read as what was meant', () => {
  const text = mapping('{name: f, type: FILTER, predicat: a > 1}');
  expect(problems(text)).toEqual([['INVALID_CONFIG', 'predicat']]);
  expect(load(text).diagnostics[0].message).toContain('"predicate"');
  expect(load(text).documents.mapping[0].value.morphisms[0].predicate).toBe('a > 1');
});

test('a value cut at a comma inside braces is named whole', () => {
  expect(problems('type: {name: T, base: Decimal(18,2)}')).toEqual([['INVALID_CONFIG', 'Decimal(18,2)']]);
});

test('a slip in one document leaves the others whole and numbered as YAML numbers them', () => {
  const text = '# note\n---\ntype: {name: A, base: [\n---\n---\ntype: {name: B, base: String}\n';
  const project = load(text);
  expect(project.diagnostics.map((d) => d.code)).toEqual(['YAML_SYNTAX']);
  expect(project.documents.type.at(-1)).toMatchObject({ index: parseAllDocuments(text).length - 1, problems: [] });
});

test.each([
  ['nesting', `test: ${'['.repeat(100_000)}`],
  ['size', '#'.repeat(2_000_001)],
  ['an alias of itself', 'test: {name: t, mapping: m, expect: {}, given: {A: [{x: &a [*a, *a]}]}}'],
])('%s past the limit is refused', (_, text) => {
  expect(load(text).diagnostics.map((d) => d.code)).toEqual(['LIMIT_EXCEEDED']);
});

test.each([`'a = ''x'' AND total > 1'`, `"a = \\"x\\" AND total > 1"`, `>-\n      a = 'x'\n      AND total > 1`])(
  'a range of a value is found in the text %s',
  (written) => {
    const text = mapping(`name: f\n    type: FILTER\n    predicate: ${written}`);
    const project = load(text);
    const span = spanOf(project.documents.mapping[0], ['morphisms', 0, 'predicate'], { start: 12, end: 17 });
    expect(text.slice(span.start, span.end)).toBe('total');
    expect(locate(project, 'cdme_config.yaml', span.start)).toMatchObject({
      path: ['morphisms', 0, 'predicate'],
      offset: 12,
    });
  },
);

test('registry folders default to beside the config', () => {
  const paths = [
    'config/cdme_config.yaml',
    'config/mappings/m.yaml',
    'model/e.json',
    'config/ldm/x.yaml',
    'data/d.json',
  ];
  expect(selectProjectFiles(paths, 'cdme: {registry: {ldm_path: ./model}}')).toEqual(paths.slice(0, 3));
});
