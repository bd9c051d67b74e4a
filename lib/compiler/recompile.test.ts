import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { readProjectFolder } from '../cli/project-folder';
import { loadProject } from '../project/load';
import { caseOf, genes } from '../run/testing/generate/cases';
import { mixUps } from '../run/testing/generate/damage';
import { PATIENCE, sweep } from '../run/testing/generate/sweep';
import { compile } from './compile';
import { recompiler } from './recompile';

const sorted = (list) => list.map((each) => JSON.stringify(each)).sort();
const comparable = ({ entities, mappings, diagnostics, references }) => ({
  entities: sorted([...entities]),
  mappings: sorted([...mappings].map(([name, { document, ...rest }]) => [name, document.value, rest])),
  order: [...entities.keys(), ...mappings.keys()],
  diagnostics: sorted(diagnostics),
  references: sorted(references),
});

/** Gives how many of the compilations kept a mapping of the one before. */
function followEdits(versions) {
  const recompile = recompiler();
  let [last, reused] = [undefined, 0];
  for (const files of versions) {
    const project = loadProject(files);
    const next = recompile(project);
    expect(comparable(next)).toEqual(comparable(compile(project)));
    if ([...next.mappings].some(([name, mapping]) => last?.mappings.get(name) === mapping)) reused += 1;
    last = next;
  }
  return reused;
}

test('generated projects compile alike as their values are mixed up and mended', { timeout: PATIENCE }, () => {
  const filesOf = (documents) =>
    Object.fromEntries(documents.map((each, index) => [`ldm/${index}.yaml`, stringify(each)]));
  const property = fc.property(fc.noShrink(genes), fc.array(mixUps, { minLength: 3, maxLength: 3 }), (each, edits) => {
    const documents = () =>
      caseOf(each)
        .yaml.split('\n---\n')
        .map((text) => JSON.parse(text));
    followEdits([documents(), ...edits.map((mixUp) => mixUp(documents())), documents()].map(filesOf));
  });
  fc.assert(property, sweep(12));
});

test.each(['orders', 'airline'])(
  'the %s example compiles alike when any word takes the place of another',
  { timeout: PATIENCE },
  async (name) => {
    const start = await readProjectFolder(`public/examples/${name}`);
    const words = Object.entries(start).flatMap(([file, text]) =>
      [...text.matchAll(/(?<=: )\w+/g)].map((match) => ({ file, match })),
    );
    const pairs = fc.sample(fc.tuple(fc.constantFrom(...words), fc.constantFrom(...words)), sweep(80));
    const versions = pairs.map(([{ file, match }, other]) => ({
      ...start,
      [file]: start[file].slice(0, match.index) + other.match[0] + start[file].slice(match.index + match[0].length),
    }));
    expect(followEdits([start, ...versions])).toBeGreaterThan(name === 'orders' ? 10 : 0);
  },
);
