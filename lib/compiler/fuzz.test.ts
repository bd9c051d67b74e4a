import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { parseExpression, parseOrdering, parsePath } from '../expression/parse';
import { parseType } from '../expression/type-syntax';
import { LIMITS } from '../project/limits';
import { loadProject } from '../project/load';
import { caseOf, genes } from '../run/testing/generate/cases';
import { EXPRESSION_PIECES, mixUps, slips, soup, YAML_PIECES } from '../run/testing/generate/damage';
import { PATIENCE, sweep } from '../run/testing/generate/sweep';
import { compile } from './compile';

/** Compiles, and checks that every diagnostic can be shown. */
function codesOf(yaml) {
  const { diagnostics, mappings } = compile(loadProject({ 'cdme_config.yaml': yaml }));
  for (const { message, span } of diagnostics) {
    expect(message).toMatch(/\w/);
    expect(message).not.toContain('[object Object]');
    expect(0 <= span.start && span.start <= span.end && span.end <= yaml.length, message).toBe(true);
  }
  for (const { name, plan, blockers } of mappings.values()) expect(Boolean(plan), name).toBe(blockers.length === 0);
  return [...new Set(diagnostics.map(({ code }) => code))];
}

const ENTITY = `entity:
  name: A
  grain: { key: [id] }
  attributes: [{ name: id, type: Integer }, { name: n, type: Integer }, { name: s, type: String }, { name: day, type: Date }]
  relationships: [{ name: r0, target: A, cardinality: "N:1", join_key: n }]
`;
const project = (...documents) => [ENTITY, ...documents.map((each) => JSON.stringify(each))].join('\n---\n');
const mapping = (parts) => ({
  mapping: {
    name: 'm',
    source: { entity: 'A' },
    target: { entity: 'T' },
    projections: [{ name: 'n', source: 'n' }],
    ...parts,
  },
});
const computing = (source) => project(mapping({ projections: [{ name: 'c', source }] }));
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('any text gives diagnostics, never an exception', { timeout: PATIENCE }, () => {
  const anyText = fc.string({ unit: 'binary', size: 'medium' });
  const projects = fc.noShrink(genes).map((each) =>
    caseOf(each)
      .yaml.split('\n---\n')
      .map((text) => JSON.parse(text)),
  );
  const write = (documents) => documents.map((each) => stringify(each)).join('---\n');
  const holds = (texts, runs) =>
    fc.assert(
      fc.property(texts, (yaml) => void codesOf(yaml)),
      sweep(runs),
    );

  it('in the parsers', () => {
    const parses = (text) => {
      for (const parse of [parseExpression, parseOrdering, parsePath, parseType]) {
        const { value, problem } = parse(text);
        if (value === undefined)
          expect(0 <= problem.start && problem.start <= problem.end && problem.end <= text.length).toBe(true);
      }
    };
    fc.assert(
      fc.property(fc.oneof(anyText, soup(EXPRESSION_PIECES), soup(EXPRESSION_PIECES, ' ')), parses),
      sweep(1500),
    );
  });

  it('as a file', () => holds(fc.oneof(anyText, soup(YAML_PIECES), soup(YAML_PIECES, ' ')), 1000));

  it('as an expression', () => holds(soup(EXPRESSION_PIECES, ' ').map(computing), 200));

  it('in a project that is being typed', () => {
    holds(
      fc.tuple(projects, slips).map(([documents, slip]) => slip(write(documents))),
      40,
    );
  });

  it('in a project whose values are mixed up', () => {
    const mixed = ([documents, mixUp]) => write(mixUp(documents));
    holds(fc.tuple(projects, mixUps).map(mixed), 40);
  });
});

describe('text far past a limit is refused', () => {
  const given = (row) => `test: { given: { A: [{ ${row} }] } }`;
  const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
  it.each(
    Object.entries({
      'a long file': () => `# ${'x'.repeat(LIMITS.fileLength)}`,
      'nested lists': () => `entity: ${nested('[', '', ']', 100_000)}`,
      'unclosed maps': () => `entity: ${'{a: '.repeat(100_000)}`,
      'nested block lists': () => `entity:\n${'- '.repeat(100_000)}x`,
      'aliases of aliases': () =>
        given(`a0: &a0 [x], ${many(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join(', ')}`),
      'an alias inside itself': () => given('a: &a [*a]'),
      'a long expression': () => computing(`'${'x'.repeat(LIMITS.expressionLength)}'`),
      brackets: () => computing(nested('(', 'n', ')', 20_000)),
      calls: () => computing(nested('ABS(', 'n', ')', 5000)),
      'a long sum': () => computing(many(20_000, () => 'n').join('+')),
      negations: () => computing(`${'NOT '.repeat(10_000)}TRUE`),
      'a nested type': () => project({ type: { name: 'T', base: nested('Array<', 'String', '>', 5000) } }),
      steps: () =>
        project(mapping({ morphisms: many(2000, (n) => ({ name: `s${n}`, type: 'FILTER', predicate: 'TRUE' })) })),
      hops: () =>
        project(mapping({ morphisms: [{ name: 's', type: 'TRAVERSE', path: many(5000, () => 'r0').join('.') }] })),
      'a line of mappings': () =>
        project(
          ...many(300, (n) =>
            mapping({ name: `m${n}`, source: { entity: n ? `T${n}` : 'A' }, target: { entity: `T${n + 1}` } }),
          ).reverse(),
        ),
    }),
  )('%s', (_, make) => expect(codesOf(make())).toContain('LIMIT_EXCEEDED'));
});

describe('text that doubles at each level ends', () => {
  const ends = (yaml) => expect(['LIMIT_EXCEEDED']).toEqual(expect.arrayContaining(codesOf(yaml)));
  const wrapped = (depth, wrap) => many(depth, () => wrap).reduce((inner, each) => each(inner), 'n');

  it('in derived fields', () => {
    const fields = many(200, (n) => ({ name: `d${n + 1}`, source: n ? `d${n} + d${n}` : 'n + id' }));
    const projections = [{ name: 'c', source: 'd200', aggregation: 'SUM' }];
    ends(project(mapping({ morphisms: [{ name: 's', type: 'DERIVE', fields }], projections })));
  });

  it('in BETWEEN and CASE, which use their subject several times', () => {
    ends(computing(wrapped(30, (inner) => `CAST(${inner} BETWEEN 0 AND 1 AS Integer)`)));
    ends(computing(wrapped(40, (inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 3 END`)));
  });

  it('in named types', () => {
    const types = many(60, (n) => ({ type: { name: `T${n + 1}`, base: n ? `Struct<a: T${n}, b: T${n}>` : 'String' } }));
    ends(project(...types, mapping({ projections: [{ name: 'c', source: 'CAST(NULL AS T60)' }] })));
  });

  it('in mappings that each feed the next twice', () => {
    const layer = (n) => [
      { entity: { name: `T${n + 1}`, attributes: [{ name: 'n', type: 'Integer' }] } },
      ...['a', 'b'].map((side) =>
        mapping({ name: `${side}${n}`, source: { entity: n ? `T${n}` : 'A' }, target: { entity: `T${n + 1}` } }),
      ),
    ];
    ends(project(...many(45, layer).flat()));
  });
});
