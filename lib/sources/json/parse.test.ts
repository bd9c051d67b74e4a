import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jsonText, parseJson } from './parse';

it('agrees with JSON.parse on sound and on damaged texts', () => {
  const edit = fc.constantFrom('', ' ', '"', ',', '\\', '0', '.', '}', ']', '\n');
  const property = fc.property(fc.json({ maxDepth: 4 }), fc.nat(), edit, (sound, place, mark) => {
    const at = place % (sound.length + 1);
    const text = sound.slice(0, at) + mark + sound.slice(at);
    const parsed = parseJson(text);
    if (parsed === undefined) expect(() => JSON.parse(text)).toThrow();
    else expect(JSON.parse(jsonText(parsed))).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
