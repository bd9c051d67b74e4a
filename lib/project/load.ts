import type { Address, Diagnostic, DiagnosticCode, Fix } from './diagnostic';
import type { AnyDocument, Place, Project, ProjectFiles } from './documents';
import { LIMITS } from './limits';
import { CONFIG_PATHS } from './paths';
import { readPiece, type ReadDocument } from './piece';
import type { ShapeProblem } from './shape';
import { splitDocuments } from './syntax';

interface LoadedFile {
  text: string;
  pieces: Map<string, ReadDocument[]>;
  documents: AnyDocument[];
  diagnostics: Diagnostic[];
}

/** Each file as it was last loaded, so that a keystroke parses only the document that it is in. */
const remembered = new Map<string, LoadedFile>();
const MOST_REMEMBERED = 5000;

function shift(place: Place, by: number): Place {
  if (by === 0) return place;
  const moved: Place = { start: place.start + by, end: place.end + by };
  if (place.raw !== undefined) moved.raw = place.raw;
  if (place.key) moved.key = { start: place.key.start + by, end: place.key.end + by };
  if (place.children) {
    moved.children = new Map();
    for (const [name, child] of place.children) moved.children.set(name, shift(child, by));
  }
  return moved;
}

function fixesOf({ remedy }: ShapeProblem, at: Address): Fix[] {
  if (!remedy) return [];
  if ('rename' in remedy)
    return [{ title: `Change to "${remedy.rename}"`, changes: [{ kind: 'renameKey', at, name: remedy.rename }] }];
  const strays = remedy.remove.map((key) => ({
    kind: 'remove' as const,
    at: { ...at, path: [...at.path.slice(0, -1), key] },
  }));
  const title = strays.length > 0 ? 'Add the quotes' : `Change to "${remedy.set}"`;
  return [{ title, changes: [...strays, { kind: 'set', at, value: remedy.set }] }];
}

function refusalOf(text: string): [DiagnosticCode, string] | undefined {
  if (text.length > LIMITS.fileLength)
    return ['LIMIT_EXCEEDED', `A project file may have at most ${LIMITS.fileLength} characters. Split it.`];
  return text.includes('\0') ? ['YAML_SYNTAX', 'This file is binary, not YAML text.'] : undefined;
}

function loadFile(file: string, text: string): LoadedFile {
  const before = remembered.get(file);
  if (before?.text === text) return before;
  const loaded: LoadedFile = { text, pieces: new Map(), documents: [], diagnostics: [] };
  const refusal = refusalOf(text);
  if (refusal) {
    loaded.diagnostics.push({
      code: refusal[0],
      severity: 'error',
      message: refusal[1],
      span: { file, start: 0, end: 0 },
      fixes: [],
    });
    return loaded;
  }
  let [offset, index] = [0, 0];
  for (const piece of splitDocuments(text)) {
    const read = loaded.pieces.get(piece) ?? before?.pieces.get(piece) ?? readPiece(piece);
    loaded.pieces.set(piece, read);
    for (const { content, problems: found } of read) {
      const problems = found.map((problem): Diagnostic => {
        const at = { file, document: index, path: problem.path };
        const span = { file, start: problem.start + offset, end: Math.min(problem.end, piece.length) + offset };
        return {
          code: problem.code,
          severity: 'error',
          message: problem.message,
          span,
          at: content && at,
          fixes: fixesOf(problem, at),
        };
      });
      for (const problem of problems) loaded.diagnostics.push(problem);
      // `readValue` made the value from the schema of its kind.
      if (content)
        loaded.documents.push({
          ...content,
          file,
          index,
          place: shift(content.place, offset),
          problems,
        } as AnyDocument);
      index += 1;
    }
    offset += piece.length;
  }
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(file, loaded);
  return loaded;
}

/** Reads a project's texts as documents. It never throws: what is wrong is in the diagnostics. */
export function loadProject(files: ProjectFiles): Project {
  const configFile = CONFIG_PATHS.find((path) => Object.hasOwn(files, path));
  const documents: Project['documents'] = {
    cdme: [],
    entity: [],
    binding: [],
    type: [],
    aggregator: [],
    mapping: [],
    test: [],
  };
  const paths = Object.keys(files).sort(
    (a, b) => Number(b === configFile) - Number(a === configFile) || (a < b ? -1 : 1),
  );
  const loaded = paths.map((path) => loadFile(path, files[path] ?? ''));
  for (const document of loaded.flatMap((file) => file.documents))
    (documents[document.kind] as AnyDocument[]).push(document);
  return { files, configFile, documents, diagnostics: loaded.flatMap((file) => file.diagnostics) };
}
