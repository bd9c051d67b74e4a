import { LIMITS } from './limits';

/** UTF-16 takes two bytes for each character that the loader allows. */
export const MOST_DOCUMENT_BYTES = LIMITS.fileLength * 2;

export type TextEncoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be';

/** YAML starts with a byte order mark or an ASCII character, so two bytes tell its encoding. */
export function encodingOf(bytes: Uint8Array): TextEncoding {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8-bom';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** A project file's text without its byte order mark, or nothing if the bytes are not Unicode text. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder(encodingOf(bytes).replace('-bom', ''), { fatal: true }).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The bytes to write, so that a file that is edited keeps the encoding it had. */
export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  const marked = encoding === 'utf-8' ? text : `\uFEFF${text}`;
  if (encoding.startsWith('utf-8')) return new TextEncoder().encode(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let at = 0; at < marked.length; at++) view.setUint16(at * 2, marked.charCodeAt(at), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}
