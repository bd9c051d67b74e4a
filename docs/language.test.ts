import { describe, expect, it } from 'vitest';
import { compile } from '../lib/compiler/compile';
import { ERROR_CODES, WARNING_CODES } from '../lib/project/diagnostic';
import { LIMITS } from '../lib/project/limits';
import { loadProject } from '../lib/project/load';
import { examplesOn, rowsUnder } from './testing/examples';

const examples = ['language-model.md', 'language.md', 'diagnostics.md'].flatMap(examplesOn);
const sound = examples.filter(({ expected }) => !expected);
const faulty = examples.filter(({ expected }) => expected);

function diagnosticsWith(yaml = '') {
  const files = { 'cdme_config.yaml': sound.map((each) => each.yaml).join('---\n'), 'mappings/example.yaml': yaml };
  return compile(loadProject(files)).diagnostics.map(({ severity, code, message }) => ({ severity, code, message }));
}

describe('the language reference', () => {
  it('has examples that compile as one project', () => {
    expect(sound.length).toBeGreaterThan(10);
    expect(diagnosticsWith()).toEqual([]);
  });

  it.each(faulty)('shows $expected.code at $place', ({ yaml, expected }) => {
    expect(diagnosticsWith(yaml)).toMatchObject([expected]);
  });

  it('has an example of every diagnostic', () => {
    const shown = examplesOn('diagnostics.md').map(({ expected }) => expected.code);
    expect(shown.sort()).toEqual([...ERROR_CODES, ...WARNING_CODES].sort());
  });

  it('states every limit', () => {
    const stated = rowsUnder('language-model.md', '| What | At most |').map(([, most]) =>
      Number(most.replaceAll(',', '')),
    );
    expect(stated).toEqual(Object.values(LIMITS));
  });
});
