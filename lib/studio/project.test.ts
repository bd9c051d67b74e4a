import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { applyEdit } from './changes';
import { useNotices } from './notifications';
import { dataFileOf, edit, editAside, openProject, redo, undo, useProject } from './project';

const state = () => useProject.getState();
const content = () => ({ files: state().files, side: state().side, data: state().data });
const write = (path, text, options = {}) => edit({ ...state().files, [path]: text }, { label: 'Type', ...options });

beforeEach(() => openProject({ id: 'p', name: 'P', files: { 'a.yaml': 'a', 'b.yaml': 'b' } }));

test('text, positions and data that changed together are undone together', () => {
  const before = content();
  const file = dataFileOf(new Blob(['x']));
  edit({ 'a.yaml': 'A' }, { label: 'Import', side: { layout: '1' }, data: { 'x.csv': file } });
  undo();
  expect(content()).toEqual(before);
  redo();
  expect(content()).toEqual({ files: { 'a.yaml': 'A' }, side: { layout: '1' }, data: { 'x.csv': file } });
});

test('typing is one step until a pause, another gesture or an undo', () => {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(0);
  const type = (text) => write('a.yaml', text, { undo: 'merge' });
  ['a1', 'a12'].forEach(type);
  clock.mockReturnValue(5000);
  type('a123');
  editAside({ label: 'Move', side: { layout: '1' } });
  undo();
  type('a1234');
  clock.mockRestore();
  const seen = state().past.map(() => (undo(), state().files['a.yaml']));
  expect(seen).toEqual(['a123', 'a12', 'a']);
});

test('undo never overwrites a change from outside, and still takes back edits of other files', () => {
  write('a.yaml', 'mine');
  write('b.yaml', 'mine');
  write('a.yaml', 'from disk', { undo: 'none' });
  undo();
  undo();
  expect(state().files).toEqual({ 'a.yaml': 'from disk', 'b.yaml': 'b' });
});

test('an edit that changes nothing is no step, and moving a node leaves the text untouched', () => {
  const { files } = state();
  write('a.yaml', 'a');
  expect(state().past).toEqual([]);
  editAside({ label: 'Move', side: { layout: '1' } });
  expect(state().files).toBe(files);
});

test('a change that cannot be made says why and changes nothing', () => {
  const at = { file: 'gone.yaml', document: 0, path: ['name'] };
  expect(applyEdit([{ kind: 'set', at, value: 'x' }], { label: 'Rename' })).toBe(false);
  expect(useNotices.getState().notices.at(-1).detail).toContain('gone.yaml');
  expect(state().past).toEqual([]);
});

test('undoing every step gives the project as opened, and redoing them all gives it back', () => {
  const folder = fc.dictionary(fc.constantFrom('a.yaml', 'b.yaml', 'constructor'), fc.string(), {
    noNullPrototype: true,
  });
  const edits = fc.array(fc.tuple(folder, folder, fc.constantFrom('step', 'merge')));
  const property = fc.property(folder, edits, (files, steps) => {
    openProject({ id: 'p', name: 'P', files });
    const first = content();
    for (const [next, side, how] of steps) edit(next, { label: 'Edit', undo: how, side });
    const last = content();
    steps.forEach(undo);
    expect(content()).toEqual(first);
    steps.forEach(redo);
    expect(content()).toEqual(last);
  });
  fc.assert(property, { seed: 1 });
});
