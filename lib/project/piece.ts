import { isMap, isScalar, type Document } from 'yaml';
import { SCHEMAS, type DocumentKind, type Place } from './documents';
import { LIMITS } from './limits';
import { advice, nearest } from './nearest';
import { blank, cursorAt, readValue, scalarText, type Reader, type ShapeProblem } from './shape';
import { parseDocuments, resolveAliases } from './syntax';

/** A document as it was read from a piece of a file. Its offsets count from the piece's start. */
export interface ReadDocument {
  content?: { kind: DocumentKind; value: unknown; place: Place };
  problems: ShapeProblem[];
}

const KINDS = Object.keys(SCHEMAS) as DocumentKind[];

function readContent(reader: Reader, document: Document.Parsed): ReadDocument['content'] {
  const top = document.contents;
  const complain = (range: readonly number[], message: string): undefined =>
    void reader.problems.push({ code: 'INVALID_CONFIG', message, path: [], start: range[0] ?? 0, end: range[1] ?? 0 });
  if (!top || (isScalar(top) && top.value === null)) return undefined;
  const [first, second] = isMap(top) ? top.items : [];
  if (!first || !isScalar(first.key))
    return complain(top.range, `A document starts with one of the keys ${KINDS.join(', ')}.`);
  const name = scalarText(first.key);
  const meant = KINDS.find((each) => each === name) ?? nearest(name, KINDS);
  const kind = KINDS.find((each) => each === meant);
  if (kind !== name) complain(first.key.range, `"${name}" is not a kind of document.${advice(meant, KINDS)}`);
  if (second)
    complain(
      second.key?.range ?? top.range,
      'A document has one top key. Indent this line, or put a line of --- above it.',
    );
  if (!kind) return undefined;
  const at = cursorAt(reader, first.value, [], false, first.key);
  const bare = kind === 'cdme' && (!at.node || (isScalar(at.node) && at.node.value === null));
  return {
    kind,
    value: (bare ? undefined : readValue(reader, at, SCHEMAS[kind])) ?? blank(SCHEMAS[kind]),
    place: at.place,
  };
}

function readDocument(text: string, document: Document.Parsed): ReadDocument {
  const aliases = text.includes('*') ? resolveAliases(document) : new Map();
  const reader: Reader = { text, aliases, budget: LIMITS.aliasValues, problems: [] };
  const content = readContent(reader, document);
  // After a slip in the syntax or a passed limit, the other problems are its echoes.
  const [error] = document.errors;
  if (error) {
    const message = `This is not valid YAML: ${error.message.replace(/\.?$/, '.')}`;
    return { content, problems: [{ code: 'YAML_SYNTAX', message, path: [], start: error.pos[0], end: error.pos[1] }] };
  }
  const limit = reader.problems.find((problem) => problem.code === 'LIMIT_EXCEEDED');
  return { content, problems: limit ? [{ ...limit, path: [] }] : reader.problems };
}

/** Reads the documents of a piece that `splitDocuments` cut. */
export function readPiece(text: string): ReadDocument[] {
  const parsed = parseDocuments(text);
  if (Array.isArray(parsed)) return parsed.map((document) => readDocument(text, document));
  const message = `YAML may be nested at most ${LIMITS.yamlDepth} levels deep.`;
  return [
    { problems: [{ code: 'LIMIT_EXCEEDED', message, path: [], start: parsed.tooDeepAt - 1, end: parsed.tooDeepAt }] },
  ];
}
