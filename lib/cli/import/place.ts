import { constants, existsSync } from 'node:fs';
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { ProjectFiles } from '../../project/documents';
import type { Physical, SourceProposal } from '../../sources/infer/proposal';
import { locate } from '../../sources/locate';
import { baseName, folderOf } from '../../sources/paths';
import type { FileStore } from '../../sources/source';

/** Plans the copies that bring data into the project, where the studio can reach it. Nothing is overwritten. */
export function dataPlacer(root: string, store: FileStore, copies: boolean) {
  const placed = new Map<string, string>();
  const planned = new Map<string, string>();
  const taken = new Set<string>();

  function freePlace(name: string): string {
    let place = `data/${name}`;
    for (let count = 2; taken.has(place.toLowerCase()) || existsSync(path.join(root, place)); count++) {
      place = `data/${name.replace(/(\.[a-z]\w*)?(\.gz)?$/i, `-${count}$&`)}`;
    }
    taken.add(place.toLowerCase());
    return place;
  }

  async function plan({ name, physical: { location, type } }: SourceProposal): Promise<string> {
    const kind = (await store.stat(location))?.kind;
    const from = kind ? location : folderOf(location);
    // A folder `name=value` above the source gives it a column, so the copy goes below such a folder too.
    const partitions = (kind === 'file' ? folderOf(from) : from).split('/').filter((part) => /^[^=]+=/.test(part));
    // A glob gets a folder of its own, where it can match nothing else.
    const to =
      kind && (partitions.length === 0 || type === 'DELTA')
        ? freePlace(baseName(location))
        : [
            freePlace(name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '_')),
            ...partitions,
            ...(kind === 'file' ? [baseName(location)] : []),
          ].join('/');
    const files =
      type === 'DELTA'
        ? await store.list(location)
        : (await locate(store, location, type)).files.map((file) => file.path);
    for (const file of files) planned.set(to + file.slice(from.length), file);
    return to + location.slice(from.length);
  }

  return {
    /** The source's binding as it will be once `copy` has run. */
    async place(source: SourceProposal): Promise<Physical> {
      const { location } = source.physical;
      if (!copies || !path.isAbsolute(location)) return source.physical;
      if (!placed.has(location)) placed.set(location, await plan(source));
      return { ...source.physical, location: placed.get(location)! };
    },
    async copy(): Promise<void> {
      for (const [to, from] of planned) {
        await mkdir(path.dirname(path.join(root, to)), { recursive: true });
        await copyFile(from, path.join(root, to), constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      }
    },
  };
}

export type DataPlacer = ReturnType<typeof dataPlacer>;

/** Writes the documents that are new or changed, and gives their paths. */
export async function writeDocuments(root: string, before: ProjectFiles, after: ProjectFiles): Promise<string[]> {
  const changed = Object.entries(after).filter(([file, text]) => before[file] !== text);
  for (const [file, text] of changed) {
    await mkdir(path.dirname(path.join(root, file)), { recursive: true });
    await writeFile(path.join(root, file), text, { flag: file in before ? 'w' : 'wx' });
  }
  return changed.map(([file]) => file);
}
