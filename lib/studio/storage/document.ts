import { Refusal } from '../../engine/refusal';
import { LIMITS } from '../../project/limits';
import { decodeText, MOST_DOCUMENT_BYTES } from '../../project/text';

/** Refuses a project file by its size, before it is read. */
export function requireDocumentSize(file: string, bytes: number): void {
  if (bytes <= MOST_DOCUMENT_BYTES) return;
  throw new Refusal('LIMIT_EXCEEDED', `${file} is over the ${LIMITS.fileLength} characters of a project file.`);
}

export function documentText(file: string, bytes: Uint8Array): string {
  const text = decodeText(bytes);
  if (text !== undefined) return text;
  throw new Refusal('YAML_SYNTAX', `${file} is binary, or text in an encoding other than UTF-8 and UTF-16.`);
}
