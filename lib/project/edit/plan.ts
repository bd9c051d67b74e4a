import type { Change, ValuePath } from '../diagnostic';
import { schemaWithin } from '../schema/walk';
import { detachAliases } from './aliases';
import { addToBlock, removeFromBlock } from './block';
import { addToFlow, removeFromFlow } from './flow';
import { moveItem } from './move';
import { inSchemaOrder, placeForKey, typeOf } from './order';
import { EditRefused } from './refused';
import { replaceScalar, replaceValue } from './replace';
import type { Source } from './source';
import { insertion, type TextEdit } from './text-edits';
import { follow, type Trail } from './trail';
import { indexOf, isEmpty, keyOf } from './tree';
import { differences, holds, valueOf } from './values';

/** Edits to make, and then changes that remain to be made to the result. */
export interface Plan {
  edits?: TextEdit[];
  then?: Change[];
}

const gone = (change: Change): EditRefused =>
  new EditRefused(`${change.at.file} no longer has "${change.at.path.join('.')}", which was to be changed.`);

/** The value within the maps and lists that a path names. */
const nest = (path: ValuePath, value: unknown): unknown =>
  path.reduceRight((inner, part) => (typeof part === 'number' ? [inner] : { [part]: inner }), value);

/** Adds what `rest` names, with any parents that are missing, to the last value on the trail. */
function add(source: Source, { parent, entry, schema }: Trail, rest: ValuePath, value: unknown): TextEdit[] {
  const [part = 0, ...deeper] = rest;
  const node = entry.value;
  const kind = typeof part === 'number' ? 'list' : 'map';
  if ('entries' in node && node.kind === kind && node.entries.length > 0) {
    const ordered = inSchemaOrder(schemaWithin(schema, part, typeOf(node)), nest(deeper, value));
    const addition =
      typeof part === 'number'
        ? { index: Math.min(part, node.entries.length), key: keyOf(entry) ?? '', value: ordered }
        : { index: placeForKey(schema, node, part), key: part, value: ordered };
    return (node.flow ? addToFlow : addToBlock)(source, node, addition);
  }
  if ('entries' in node && node.entries.length > 0) {
    throw new EditRefused(`"${keyOf(entry) ?? 'An item'}" must be a ${kind} for this change. Mend its text first.`);
  }
  // One item written without brackets becomes a list when it gets a second.
  const single = typeof part === 'number' && node.kind === 'scalar' && !isEmpty(node);
  const whole = single ? [valueOf(node)].toSpliced(part, 0, nest(deeper, value)) : nest(rest, value);
  return replaceValue(source, parent, entry, inSchemaOrder(schema, whole));
}

function remove(source: Source, { parent, entry, levels }: Trail): TextEdit[] {
  if (parent.flow) return removeFromFlow(source, parent, entry);
  if (parent.entries.length > 1) return removeFromBlock(source, parent, entry);
  const outer = levels.at(-2);
  return outer ? replaceValue(source, outer.parent, outer.entry, parent.kind === 'map' ? {} : []) : [];
}

export function renameKey(source: Source, { parent, entry }: Trail, name: string): TextEdit | undefined {
  if (entry.key?.kind !== 'scalar' || indexOf(parent, name) !== -1) return undefined;
  return replaceScalar(source, entry.key, name, parent.flow);
}

function editsFor(source: Source, change: Change, trail: Trail): TextEdit[] {
  const { parent, entry, rest, schema } = trail;
  switch (change.kind) {
    case 'insert':
      return add(source, trail, [...rest, ...change.at.path.slice(-1)], change.value);
    case 'set':
      if (rest.length > 0) return add(source, trail, rest, change.value);
      return replaceValue(source, parent, entry, inSchemaOrder(schema, change.value));
    case 'remove':
      return remove(source, trail);
    case 'move': {
      if (parent.kind !== 'list') throw gone(change);
      const to = Math.max(0, Math.min(change.to, parent.entries.length - 1));
      return moveItem(source.text, parent, parent.entries.indexOf(entry), to);
    }
    case 'renameKey': {
      const edit = renameKey(source, trail, change.name);
      if (!edit) throw new EditRefused(`There is already a "${change.name}" there.`);
      return [edit];
    }
  }
}

/** The next thing to do about a change. */
export function planChange(source: Source, change: Change): Plan {
  const { at } = change;
  if (change.kind === 'set' && change.value === undefined) return { then: [{ kind: 'remove', at }] };
  const trail = follow(source, change.kind === 'insert' ? at.path.slice(0, -1) : at.path);
  const { rest, entry } = trail;
  const node = entry.value;
  const found = rest.length === 0;

  // Where one item may stand for a list of one, index 0 names the item itself.
  if (change.kind !== 'insert' && rest.length === 1 && rest[0] === 0 && node.kind === 'scalar' && !isEmpty(node)) {
    return change.kind === 'move' ? {} : { then: [{ ...change, at: { ...at, path: at.path.slice(0, -1) } }] };
  }
  if (found && change.kind === 'set') {
    const smaller = holds(node, change.value) ? [] : differences(node, change.value, at);
    if (smaller) return { then: smaller };
  }
  if (found && change.kind === 'renameKey' && keyOf(entry) === change.name) return {};
  if (!found && node.kind !== 'alias') {
    if (change.kind === 'remove') return {};
    if (change.kind === 'move' || change.kind === 'renameKey') throw gone(change);
  }

  // In brackets, a map of one key may be written without braces. It needs them before it can change.
  const bare = [...trail.levels.map((level) => level.parent), node].find(
    (each) => each.kind === 'map' && each.flow && source.text[each.start] !== '{',
  );
  const first = bare ? [insertion(bare.start, '{'), insertion(bare.end, '}')] : detachAliases(source, change, trail);
  return first.length > 0 ? { edits: first, then: [change] } : { edits: editsFor(source, change, trail) };
}
