import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../compiler/compile';
import { loadProject } from '../project/load';
import { receiver, sender } from './difference';
import { largeProject } from './testing/large-project';

test('any series of values arrives as it was sent', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'constructor');
  const value = fc.anything({ key, values: [fc.constantFrom(0, 1, '', null, undefined)], maxDepth: 3, withMap: true });
  const lists = fc.array(fc.array(fc.array(fc.nat(1), { maxLength: 2 })));
  const property = fc.property(fc.oneof(fc.array(value), lists), (series) => {
    const [send, receive] = [sender(), receiver()];
    for (const each of series) expect(receive(structuredClone(send(each)))).toEqual(each);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('an edit of one mapping leaves the other mappings and the entities as they were', () => {
  const [send, receive] = [sender(), receiver()];
  const files = largeProject(10, 5);
  const before = receive(structuredClone(send(compile(loadProject(files)))));
  const edited = compile(
    loadProject({ ...files, 'mappings/m2.yaml': files['mappings/m2.yaml'].replace('status', 'stat') }),
  );
  const after = receive(structuredClone(send(edited)));
  expect(after).toEqual(edited);
  expect(after.diagnostics).toHaveLength(1);
  expect(after.mappings.get('m3')).toBe(before.mappings.get('m3'));
  expect(after.entities.get('E2')).toBe(before.entities.get('E2'));
});
