/** New values by path. `undefined` removes the path. */
export type Patch<T> = Readonly<Record<string, T | undefined>>;
type Folder<T> = Readonly<Record<string, T>>;

/** A data file. Plain data, so that it can be handed to a worker. `stamp` changes whenever the content may have. */
export type DataFile = { size: number; stamp: string } & (
  | { blob: Blob }
  /** Fetched only when a run reads it. The URL is absolute, and on the page's own origin. */
  | { url: string; headers?: Record<string, string> }
);

/** All that a project holds, by path from its folder. */
export interface Content {
  /** The YAML and JSON documents. */
  files: Folder<string>;
  /** Text that is not the project's meaning, such as where nodes stand. */
  side: Folder<string>;
  data: Folder<DataFile>;
}

export interface Delta {
  files: Patch<string>;
  side: Patch<string>;
  data: Patch<DataFile>;
}

/** One undo step. It holds only the paths that it changed, so undoing it leaves other files alone. */
export interface Step {
  label: string;
  before: Delta;
  after: Delta;
  /** When it last grew, if later edits may still join it. */
  openSince?: number;
}

const own = <T>(folder: Folder<T>, path: string): T | undefined =>
  Object.hasOwn(folder, path) ? folder[path] : undefined;

export function patched<T>(folder: Folder<T>, patch: Patch<T> = {}): Folder<T> {
  if (Object.entries(patch).every(([path, value]) => own(folder, path) === value)) return folder;
  const entries = Object.entries({ ...folder, ...patch });
  return Object.fromEntries(entries.filter((entry): entry is [string, T] => entry[1] !== undefined));
}

function patchBetween<T>(from: Folder<T>, to: Folder<T>): Patch<T> {
  if (from === to) return {};
  const paths = [...new Set([...Object.keys(from), ...Object.keys(to)])];
  return Object.fromEntries(
    paths.filter((path) => own(from, path) !== own(to, path)).map((path) => [path, own(to, path)]),
  );
}

export const deltaBetween = (from: Content, to: Content): Delta => ({
  files: patchBetween(from.files, to.files),
  side: patchBetween(from.side, to.side),
  data: patchBetween(from.data, to.data),
});

export const applyDelta = (content: Content, delta: Delta): Content => ({
  files: patched(content.files, delta.files),
  side: patched(content.side, delta.side),
  data: patched(content.data, delta.data),
});

export const isEmpty = (delta: Delta): boolean => Object.values(delta).every((patch) => !Object.keys(patch).length);

const overlay = (under: Delta, over: Delta): Delta => ({
  files: { ...under.files, ...over.files },
  side: { ...under.side, ...over.side },
  data: { ...under.data, ...over.data },
});

export const joined = (first: Step, second: Step): Step => ({
  ...second,
  before: overlay(second.before, first.before),
  after: overlay(first.after, second.after),
});

/** The steps of a stack that can still be taken after a change from outside: any other would overwrite it. */
export function surviving(stack: readonly Step[], outside: Delta): readonly Step[] {
  const clashes = (step: Step): boolean =>
    (['files', 'data'] as const).some((part) =>
      Object.keys(outside[part]).some((path) => Object.hasOwn(step.after[part], path)),
    );
  return stack.slice(stack.findLastIndex(clashes) + 1);
}
