import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { startsWith } from '../places';
import { applyChanges, textEditsOf } from './apply';
import { keys, styledDocuments, values } from './testing/styled';
import { applyEdits } from './text-edits';

const RUNS = { seed: 7, numRuns: 300 };
const isCollection = (value) => typeof value === 'object' && value !== null;
const get = (value, path) => path.reduce((inner, part) => inner[part], value);
const pathsOf = (value, path = []) => [
  path,
  ...(isCollection(value) ? Object.keys(value) : []).flatMap((key) =>
    pathsOf(value[key], [...path, Array.isArray(value) ? Number(key) : key]),
  ),
];

const wishes = fc.record({
  kind: fc.constantFrom('set', 'add', 'remove', 'move', 'renameKey'),
  pick: fc.noBias(fc.nat(999)),
  index: fc.nat(9),
  key: keys,
  value: values,
});

/** A change that suits the value, made to it in place. */
function perform(body, { kind, pick, index, key, value }, file) {
  const suits = {
    add: (path) => isCollection(get(body, path)),
    move: (path) => typeof path.at(-1) === 'number',
    renameKey: (path) => typeof path.at(-1) === 'string' && !(key in get(body, path.slice(0, -1))),
  }[kind];
  const paths = pathsOf(body).filter(suits ?? ((path) => path.length > 0));
  fc.pre(paths.length > 0);
  let path = paths[pick % paths.length];
  if (kind === 'add') path = [...path, Array.isArray(get(body, path)) ? index % (get(body, path).length + 1) : key];
  const [parent, last, at] = [get(body, path.slice(0, -1)), path.at(-1), { file, document: 0, path }];
  if (kind === 'move') {
    const to = index % parent.length;
    parent.splice(to, 0, ...parent.splice(last, 1));
    return { kind, at, to };
  }
  if (kind === 'add' && Array.isArray(parent)) {
    parent.splice(last, 0, structuredClone(value));
    return { kind: 'insert', at, value };
  }
  if (kind === 'set' || kind === 'add') {
    // Text that spells what is there is no change, which the examples cover.
    fc.pre(!/"(-3|12\.5|true|false)"/.test(JSON.stringify(value)));
    parent[last] = structuredClone(value);
    return { kind: 'set', at, value };
  }
  if (kind === 'renameKey') parent[key] = parent[last];
  if (Array.isArray(parent)) parent.splice(last, 1);
  else delete parent[last];
  return { kind, at, name: key };
}

test.each([false, true])('changes give the value asked for, in YAML 1.2 and 1.1 (aliases: %s)', (aliases) => {
  fc.assert(
    fc.property(
      styledDocuments({ aliases }),
      fc.array(wishes, { minLength: 1, maxLength: 3 }),
      ({ value, text, lineBreak }, list) => {
        const body = structuredClone(value);
        const changes = list.map((wish) => perform(body, wish, 'a.yaml'));
        const after = applyChanges({ 'a.yaml': text }, changes)['a.yaml'];
        const story = `${text}\n${JSON.stringify(changes)}\n${after}`;
        for (const version of ['1.2', '1.1'])
          expect(parse(after, { version, maxAliasCount: -1 }), story).toEqual({ test: body });
        expect(after.replaceAll(lineBreak, ''), story).not.toMatch(/[\r\n]/);
        expect(applyEdits(text, textEditsOf({ 'a.yaml': text }, changes))).toBe(after);
      },
    ),
    RUNS,
  );
});

test('the lines of every other value are untouched and in order, and a move loses no comment', () => {
  fc.assert(
    fc.property(styledDocuments(), wishes, ({ value, text, lines, lineBreak }, wish) => {
      const change = perform(structuredClone(value), wish, 'a.yaml');
      const after = applyChanges({ 'a.yaml': text }, [change])['a.yaml'];
      const story = `${text}\n${JSON.stringify(change)}\n${after}`;
      const changed = change.kind === 'move' ? change.at.path.slice(0, -1) : change.at.path;
      const inside = (path) => change.kind !== 'insert' && startsWith(path, changed);
      // A line that opens a parent is shared with it: the key of a flow collection, or the dash before a first key.
      const shared = ({ path, text: line }) =>
        startsWith(changed, path) ||
        (/^ *- /.test(line) &&
          startsWith(path, changed.slice(0, -1)) &&
          path.length >= changed.length &&
          line.includes('- ') &&
          pathOpens(path, changed));
      const pathOpens = (path, target) =>
        path[target.length - 1] === Object.keys(get(value, target.slice(0, -1)))[0] || path[target.length - 1] === 0;
      // The last entry in brackets gains or loses a comma, and the next takes over a removed entry's dash.
      const bare = (line) => line.replace(/,(?=( {2}# note \d+)?$)/, '');
      const written = after.split(lineBreak).map(bare);
      let from = 0;
      for (const line of lines.filter((each) => each.text !== '' && !inside(each.path) && !shared(each))) {
        const kept = bare(line.text);
        const same = (each) =>
          each === kept || (change.kind === 'remove' && each.replaceAll('- ', '  ') === kept.replaceAll('- ', '  '));
        from = written.findIndex((each, index) => index >= from && same(each)) + 1;
        expect(from, `${line.text}\n${story}`).toBeGreaterThan(0);
      }
      const comments = (all) => (all.match(/# (note|about) \d+/g) ?? []).sort();
      if (['move', 'insert', 'renameKey'].includes(change.kind)) expect(comments(after), story).toEqual(comments(text));
    }),
    RUNS,
  );
});

test('a JSON file stays JSON', () => {
  fc.assert(
    fc.property(
      styledDocuments(),
      fc.constantFrom(0, 2, '\t'),
      fc.array(wishes, { minLength: 1, maxLength: 3 }),
      ({ value }, space, list) => {
        const text = JSON.stringify({ test: value }, null, space);
        const body = structuredClone(value);
        const changes = list.map((wish) => perform(body, wish, 'a.json'));
        expect(JSON.parse(applyChanges({ 'a.json': text }, changes)['a.json'])).toEqual({ test: body });
      },
    ),
    RUNS,
  );
});
