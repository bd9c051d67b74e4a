import { languages, type editor, type IDisposable, type IPosition } from 'monaco-editor/editor';
import { caretAt } from '@/lib/compiler/assist/caret';
import { callAt } from '@/lib/compiler/assist/expression';
import type { Suggestion } from '@/lib/compiler/assist/suggestion';
import { completeText } from '@/lib/compiler/assist/text';
import { signatureOf } from '@/lib/expression/functions/table';
import { useCompilation } from '@/lib/studio/compilation';
import { bufferAt, LANGUAGE } from './buffers';

const { CompletionItemKind: Kind, CompletionItemInsertTextRule: Rule } = languages;

const KINDS: Record<Suggestion['kind'], languages.CompletionItemKind> = {
  field: Kind.Field,
  path: Kind.Reference,
  entity: Kind.Struct,
  type: Kind.TypeParameter,
  function: Kind.Function,
  keyword: Kind.Keyword,
  value: Kind.EnumMember,
  key: Kind.Property,
  snippet: Kind.Snippet,
};

function caretIn(model: editor.ITextModel, position: IPosition) {
  const buffer = bufferAt(model.uri);
  const offset = buffer?.positions.offsetOf(position) ?? 0;
  const caret = buffer && caretAt(buffer.text, offset);
  return buffer && caret && { buffer, offset, caret };
}

/** It reads the one document under the caret, and takes the rest from the last compilation, so it never waits. */
const completions: languages.CompletionItemProvider = {
  triggerCharacters: ['.', ' ', "'", '(', '[', '<'],
  provideCompletionItems(model, position, { triggerCharacter }) {
    const { good } = useCompilation.getState();
    const here = caretIn(model, position);
    const found = good && here && completeText(good, here.caret, here.buffer.text, here.offset);
    if (!found) return undefined;
    const before = here.buffer.text.slice(Math.max(0, here.offset - 2), here.offset);
    // A space opens the list only where something is plainly awaited.
    if (triggerCharacter === ' ' && !/^[-:=>] $/.test(before)) return undefined;
    const replace = here.buffer.positions.rangeOf(found);
    const insert = { ...replace, endColumn: position.column };
    if (replace.startLineNumber !== replace.endLineNumber) return undefined;
    const opening = /^[\\"']*/.exec(here.buffer.text.slice(found.start, here.offset))?.[0] ?? '';
    // The quote that ends a text awaits nothing.
    if (triggerCharacter === "'" && found.start + opening.length < here.offset) return undefined;
    const suggestions = found.items.map(({ label, kind, text = label, detail, help, continues }, index) => ({
      label: { label, description: detail },
      kind: KINDS[kind],
      documentation: help,
      insertText: text,
      insertTextRules: Rule.InsertAsSnippet | Rule.KeepWhitespace,
      filterText: opening + label.replace(/^["']/, ''),
      sortText: String(index).padStart(6, '0'),
      // A word typed in front of another leaves it be. A closing quote, or the rest of a whole value, has to go.
      range: { replace, insert: opening || ['value', 'entity', 'type'].includes(kind) ? replace : insert },
      command: continues ? { id: 'editor.action.triggerSuggest', title: 'Suggest' } : undefined,
    }));
    return { suggestions };
  },
};

const signatures: languages.SignatureHelpProvider = {
  signatureHelpTriggerCharacters: ['(', ','],
  provideSignatureHelp(model, position) {
    const caret = caretIn(model, position)?.caret;
    const call = caret && callAt(caret.text, caret.offset);
    if (!call) return undefined;
    const { definition, parameter } = call;
    const parameters = definition.parameters.map(({ name, accepts }) => ({
      label: name,
      documentation: `Takes ${accepts.text}.`,
    }));
    const signature = { label: signatureOf(definition), documentation: definition.help, parameters };
    return {
      value: { signatures: [signature], activeSignature: 0, activeParameter: parameter },
      dispose: () => undefined,
    };
  },
};

export const offerCompletions = (): IDisposable[] => [
  languages.registerCompletionItemProvider(LANGUAGE, completions),
  languages.registerSignatureHelpProvider(LANGUAGE, signatures),
];
