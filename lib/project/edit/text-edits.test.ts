import { expect, test } from 'vitest';
import { applyEdits, editsBetween } from './text-edits';

test('very many differences still give small edits, or else one that is right', () => {
  const before = Array.from({ length: 400 }, (_, index) => `name: n${index}\ntarget: Old\n`).join('');
  const after = before.replaceAll('Old', 'New');
  const edits = editsBetween(before, after);
  expect(edits.map(({ text }) => text)).toEqual(Array(400).fill('New'));
  expect(applyEdits(before, edits)).toBe(after);
  expect(applyEdits(before, editsBetween(before, `${after}more\n`))).toBe(`${after}more\n`);
});
