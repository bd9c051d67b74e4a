import type { z } from 'zod';
import type { Address } from '../diagnostic';
import { SCHEMAS, type DocumentKind, type ProjectFiles } from '../documents';
import { findConfig, isJsonFile, registryFolders, type RegistryFolder } from '../layout';
import { parseDocuments, splitDocuments } from '../syntax';
import { lineStart } from './lines';
import { inSchemaOrder } from './order';
import { DEFAULT_STYLE, printPair } from './print';
import { EditRefused } from './refused';

export type DocumentValue<K extends DocumentKind> = z.input<(typeof SCHEMAS)[K]>;

const FOLDERS: Record<Exclude<DocumentKind, 'cdme'>, RegistryFolder> = {
  entity: 'ldm',
  binding: 'pdm',
  type: 'types',
  aggregator: 'types',
  mapping: 'mappings',
  test: 'tests',
};

export function printDocument<K extends DocumentKind>(kind: K, value: DocumentValue<K>): string {
  return `${printPair(kind, inSchemaOrder(SCHEMAS[kind], value), DEFAULT_STYLE).join('\n')}\n`;
}

/** A name that every file system takes: `OrderLine` gives `order_line`. */
function fileStem(name: string, fallback: string): string {
  const words = name
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [fallback];
  const stem = [...words.join('_')].slice(0, 50).join('');
  // Windows keeps these names for devices, and a project has one config.
  return /^(con|prn|aux|nul|com\d|lpt\d|cdme_config)$/.test(stem) ? `${stem}_${fallback}` : stem;
}

/** The file that `addDocument` would make: one in the kind's folder whose name is free, whatever its case. */
export function fileFor(files: ProjectFiles, kind: DocumentKind, name: string): string {
  const config = findConfig(Object.keys(files));
  if (kind === 'cdme') return config ?? 'cdme_config.yaml';
  const base = registryFolders(config, config && files[config])[FOLDERS[kind]] + fileStem(name, kind);
  const taken = new Set(Object.keys(files).map((file) => file.toLowerCase()));
  let file = `${base}.yaml`;
  for (let count = 2; taken.has(file.toLowerCase()); count += 1) file = `${base}_${count}.yaml`;
  return file;
}

/** Like `addDocument`, and says where the document went. */
export function placeDocument<K extends DocumentKind>(
  files: ProjectFiles,
  kind: K,
  value: DocumentValue<K>,
): { files: ProjectFiles; at: Address } {
  const name = 'entity' in value ? value.entity : 'name' in value ? value.name : undefined;
  const file = fileFor(files, kind, String(name ?? kind));
  const before = files[file] ?? '';
  if (before.trim() !== '' && isJsonFile(file)) throw new EditRefused(`${file} already holds a document.`);
  // Only the config file can be there already. It may hold other documents, whose indexes must stay.
  const earlier = parseDocuments(before);
  const index = Array.isArray(earlier) ? earlier.length : 1;
  const head = before.replace(/[^\n]$/, '$&\n') + (index > 0 ? '---\n' : '');
  return { files: { ...files, [file]: head + printDocument(kind, value) }, at: { file, document: index, path: [] } };
}

/** Adds a document in a file of its own, in the registry folder of its kind. */
export function addDocument<K extends DocumentKind>(
  files: ProjectFiles,
  kind: K,
  value: DocumentValue<K>,
): ProjectFiles {
  return placeDocument(files, kind, value).files;
}

/** The text cut so that each piece is one document. */
function piecesOf(text: string): string[] {
  const pieces = splitDocuments(text);
  const parsed = pieces.length === 1 ? parseDocuments(text) : undefined;
  if (!Array.isArray(parsed)) return pieces;
  const starts = parsed.map((each, index) => (index === 0 ? 0 : lineStart(text, each.range[0])));
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

/** Removes a document, and its file if no other is in it. The file's later documents move up by one index. */
export function removeDocument(files: ProjectFiles, file: string, index: number): ProjectFiles {
  const pieces = piecesOf(files[file] ?? '');
  const removed = pieces[index];
  if (removed === undefined) return files;
  const rest = pieces.toSpliced(index, 1).join('');
  if (/^(?!---\s*$|\.\.\.)\s*[^\s#]/m.test(rest) || file === findConfig(Object.keys(files))) {
    // Comments above a first `---`, or parted from the first document by a blank line, are about the file.
    const heading = index === 0 ? (/^(?:[#%].*\r?\n)+(?:\r?\n|(?=---))/.exec(removed)?.[0] ?? '') : '';
    return { ...files, [file]: heading + rest };
  }
  return Object.fromEntries(Object.entries(files).filter(([path]) => path !== file));
}
