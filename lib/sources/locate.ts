/** From a binding's location to the files that it names. */
import { Refusal } from '../engine/refusal';
import { isTemporal, type Type } from '../expression/types';
import { headerKey } from './headers';
import type { DataFile } from './part';
import { baseName, formatOf, hivePartition, isHidden, normalPath, type Format, type Partition } from './paths';
import { overlap, periodOf } from './period';
import type { FileStore } from './source';

const EPOCH = '${epoch}';

export const isRemote = (location: string): boolean => /^(?!file:)(jdbc:|[a-z][a-z0-9+.-]+:\/\/)/i.test(location);

export const localPath = (location: string): string => normalPath(location.replace(/^file:(\/\/)?/i, ''));

export async function dataFile(
  store: FileStore,
  path: string,
  partition = hivePartition(path),
): Promise<DataFile | undefined> {
  const found = await store.stat(path);
  return found?.kind === 'file' ? { path, size: found.size, stamp: found.stamp, partition } : undefined;
}

/** Matches a file, or a folder above it. Its groups are what stands for `${epoch}`. */
function globMatcher(glob: string): RegExp {
  const literal = (text: string) =>
    text.replace(/[^\w/]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const pieces = glob.replace(/\$\{epoch\}|(?:\*\*\/)+|\*+|\?|\[!?[\w-]+\]|\{[^{}/]*\}|[^]/g, (token) => {
    if (token === EPOCH) return '([^/]+?)';
    if (token.startsWith('**/')) return '(?:.*/)?';
    if (token[0] === '*') return token.length > 1 ? '.*' : '[^/]*';
    if (token === '?') return '[^/]';
    if (token.length === 1) return literal(token);
    return token[0] === '[' ? token.replace('!', '^/') : `(?:${token.slice(1, -1).split(',').map(literal).join('|')})`;
  });
  try {
    return new RegExp(`^${pieces}(?<inside>/.*)?$`);
  } catch {
    throw new Refusal('INVALID_OPTION', `The location ${glob} has a range in brackets that is out of order.`);
  }
}

/** Whether the text that stands for `${epoch}` in a file's path lies in the run's epoch. */
function inEpoch(text: string, epoch: string): boolean {
  const [own, wanted] = [periodOf(text), periodOf(epoch)];
  return text === epoch || (own !== undefined && wanted !== undefined && overlap(own, wanted));
}

export interface Located {
  files: DataFile[];
  notices: string[];
}

/** With no epoch, `${epoch}` stands for every one. No files means that the location cannot be reached. */
export async function locate(store: FileStore, location: string, format: Format, epoch?: string): Promise<Located> {
  if (isRemote(location)) return { files: [], notices: [] };
  const pattern = localPath(location);
  if (pattern.includes(EPOCH) && epoch !== undefined && /[\\/]|^\.\.?$/.test(epoch)) {
    throw new Refusal(
      'INVALID_EPOCH',
      `The epoch "${epoch}" cannot stand in the location ${location}, because it is a path.`,
    );
  }
  const named = epoch === undefined ? pattern : pattern.replaceAll(EPOCH, () => epoch);
  const file = await dataFile(store, named);
  if (file) return { files: [file], notices: [] };

  const isFolder = (await store.stat(named))?.kind === 'folder';
  const parts = (isFolder ? named : pattern).split('/');
  const fixed = isFolder ? parts.length : parts.findIndex((part) => /[*?[{]/.test(part));
  if (fixed === -1) return { files: [], notices: [] };
  const base = parts.slice(0, fixed).join('/');
  const matcher = isFolder ? undefined : globMatcher(pattern);
  const depth = !isFolder && formatOf(pattern) && !pattern.includes('**') ? parts.length - fixed : undefined;

  const [files, strangers]: [DataFile[], string[]] = [[], []];
  for (const path of await store.list(base, depth)) {
    const match = matcher?.exec(path);
    if (match === null || isHidden(path.slice(base.length))) continue;
    if (match && epoch !== undefined && !match.slice(1, -1).every((text) => inEpoch(text, epoch))) continue;
    // A glob that ends in an extension has chosen its files itself.
    const chosen = match && !match.groups?.inside && /\.[\w{},]+$/.test(pattern);
    const fits = chosen || formatOf(path) === format || !baseName(path).includes('.');
    const found = fits ? await dataFile(store, path) : undefined;
    if (found) files.push(found);
    else strangers.push(path);
  }
  const some = strangers.slice(0, 3).join(', ') + (strangers.length > 3 ? ` and ${strangers.length - 3} more` : '');
  return { files, notices: strangers.length > 0 ? [`Left out of ${location}, as not ${format}: ${some}.`] : [] };
}

/** False only when a file's partition is surely outside the epoch: a null or unreadable value is in every epoch. */
export function mayHold(partition: Partition, column: string, type: Type, epoch: string): boolean {
  const value = [...partition].find(([name]) => headerKey(name) === headerKey(column))?.[1];
  if (value === undefined || value === null) return true;
  if (isTemporal(type)) {
    const time = type.kind === 'Timestamp' ? /[T ]([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?Z?$/ : /$/;
    const day = value.replace(time, '');
    return day.length !== 10 || !periodOf(day) || !periodOf(epoch) || inEpoch(day, epoch);
  }
  if (type.kind === 'String') return value.trim() === epoch.trim();
  const whole = /^-?\d{1,18}$/;
  return type.kind !== 'Integer' || !whole.test(value) || !whole.test(epoch) || BigInt(value) === BigInt(epoch);
}
