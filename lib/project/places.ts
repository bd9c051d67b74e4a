import type { Address, Span, ValuePath } from './diagnostic';
import type { AnyDocument, Place, Project } from './documents';

/** Offsets within a value's text, as the value has it and not as the file spells it. */
export interface Range {
  start: number;
  end: number;
}

export const addressOf = (document: AnyDocument, path: ValuePath = []): Address => ({
  file: document.file,
  document: document.index,
  path,
});

export const allDocuments = (project: Project): AnyDocument[] => Object.values<AnyDocument[]>(project.documents).flat();

export function documentAt(project: Project, at: Pick<Address, 'file' | 'document'>): AnyDocument | undefined {
  return allDocuments(project).find((document) => document.file === at.file && document.index === at.document);
}

export const startsWith = (path: ValuePath, prefix: ValuePath): boolean =>
  prefix.every((part, index) => part === path[index]);

export function valueAt(document: Pick<AnyDocument, 'value'>, path: ValuePath): unknown {
  let value: unknown = document.value;
  for (const part of path)
    value =
      typeof value === 'object' && value !== null && Object.hasOwn(value, part) ? Reflect.get(value, part) : undefined;
  return value;
}

export function placeAt(document: AnyDocument, path: ValuePath): Place | undefined {
  return path.reduce<Place | undefined>((place, part) => place?.children?.get(part), document.place);
}

/** For each offset in a scalar's value, and its end, the offset in its text, past quotes, escapes and folded lines. */
export function alignment(raw: string, value: string): number[] {
  const quote = raw[0] === "'" || raw[0] === '"' ? raw[0] : '';
  let at = /^[|>]/.test(raw) ? raw.indexOf('\n') + 1 : quote.length;
  const blank = (character = ''): boolean => /\s/.test(character);
  const offsets: number[] = [];
  for (let index = 0; index < value.length; index += 1) {
    if (!blank(value[index])) while (blank(raw[at])) at += 1;
    offsets.push(Math.min(at, raw.length));
    if (quote === '"' && raw[at] === '\\') at += { x: 4, u: 6, U: 10 }[raw[at + 1] ?? ''] ?? 2;
    else if (quote === "'" && raw[at] === "'") at += 2;
    else if (!blank(value[index]) || blank(raw[at])) at += 1;
  }
  return [...offsets, Math.min(at, raw.length)];
}

/** Where a value, or a range of its text, stands. A value that is not written falls to the nearest one around it. */
export function spanOf(document: AnyDocument, path: ValuePath, range?: Range): Span {
  const { file } = document;
  const place = placeAt(document, path);
  if (!place) return spanOf(document, path.slice(0, -1));
  const value = valueAt(document, path);
  if (range && place.raw !== undefined && typeof value === 'string') {
    const offsets = alignment(place.raw, value);
    const [start = 0, end = place.raw.length] = [offsets[range.start], offsets[range.end]];
    return {
      file,
      start: place.start + start,
      end: place.start + Math.max(start, place.raw.slice(0, end).trimEnd().length),
    };
  }
  // A map is known by its name or key: underlining all of it would hide the problems inside.
  const { start, end } = place.children ? (place.children.get('name') ?? place.key ?? place) : place;
  return { file, start, end };
}

export interface Location {
  document: AnyDocument;
  path: ValuePath;
  onKey: boolean;
  /** The offset in the value, if it is text. */
  offset?: number;
}

/** The innermost value at an offset of a file. */
export function locate(project: Project, file: string, offset: number): Location | undefined {
  const from = (place: Place): number => (place.key ?? place).start;
  const inFile = allDocuments(project).filter((each) => each.file === file && from(each.place) <= offset);
  const document = inFile.sort((a, b) => a.index - b.index).at(-1);
  if (!document) return undefined;
  const path: (string | number)[] = [];
  let place = document.place;
  for (;;) {
    const inner = [...(place.children ?? [])].findLast(([, child]) => from(child) <= offset && offset <= child.end);
    if (!inner) break;
    path.push(inner[0]);
    place = inner[1];
  }
  const onKey = place.key !== undefined && offset <= place.key.end;
  const value = valueAt(document, path);
  if (onKey || place.raw === undefined || typeof value !== 'string') return { document, path, onKey };
  const within = alignment(place.raw, value).findIndex((each) => each >= offset - place.start);
  return { document, path, onKey, offset: within === -1 ? value.length : within };
}
