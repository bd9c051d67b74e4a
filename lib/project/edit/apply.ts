import type { Change } from '../diagnostic';
import type { ProjectFiles } from '../documents';
import { splitDocuments } from '../syntax';
import { editDocument } from './draft';
import { EditRefused } from './refused';
import { editsBetween, type TextEdit } from './text-edits';

export interface FileEdit extends TextEdit {
  file: string;
}

function groupBy<K>(changes: readonly Change[], keyOf: (change: Change) => K): Map<K, Change[]> {
  const groups = new Map<K, Change[]>();
  for (const change of changes) {
    const group = groups.get(keyOf(change)) ?? [];
    group.push(change);
    groups.set(keyOf(change), group);
  }
  return groups;
}

function editFile(file: string, text: string, changes: Change[]): string {
  const pieces = splitDocuments(text);
  for (const [index, group] of groupBy(changes, (change) => change.at.document)) {
    // Text that could not be cut is one piece with all the documents.
    const piece = Math.min(index, pieces.length - 1);
    pieces[piece] = editDocument(file, pieces[piece] ?? '', index - piece, group);
  }
  return pieces.join('');
}

/**
 * Makes the changes in order, each by the smallest splice of text. Missing parents are made, and `set` with
 * undefined removes. Throws `EditRefused` if a document's text is broken or lacks what is to be moved or renamed.
 */
export function applyChanges(files: ProjectFiles, changes: readonly Change[]): ProjectFiles {
  const edited: Record<string, string> = {};
  for (const [file, group] of groupBy(changes, (change) => change.at.file)) {
    const text = files[file];
    if (text === undefined) throw new EditRefused(`The project no longer has the file ${file}.`);
    const after = editFile(file, text, group);
    if (after !== text) edited[file] = after;
  }
  return Object.keys(edited).length === 0 ? files : { ...files, ...edited };
}

/** What `applyChanges` does, as edits whose offsets count in the texts as they are now. */
export function textEditsOf(files: ProjectFiles, changes: readonly Change[]): FileEdit[] {
  return Object.entries(applyChanges(files, changes)).flatMap(([file, text]) =>
    editsBetween(files[file] ?? '', text).map((edit) => ({ file, ...edit })),
  );
}
