import { expect, test } from 'vitest';
import { compile } from '../compiler/compile';
import { loadProject } from '../project/load';
import { problemsOf } from './diagnostics';

test('a fix comes as edits that another editor can make', () => {
  const files = { 'a.yaml': 'type:\n  name: Tags\n  base: Array<Strng>\n' };
  expect(problemsOf(compile(loadProject(files)).diagnostics, files)[0].fixes).toEqual([
    {
      title: 'Change to "String"',
      edits: [{ file: 'a.yaml', line: 3, column: 15, end_line: 3, end_column: 20, text: 'String' }],
    },
  ]);
});
