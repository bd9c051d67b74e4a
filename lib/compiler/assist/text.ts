import * as z from 'zod';
import { lineStart } from '../../project/edit/lines';
import { printText } from '../../project/edit/scalars';
import { descriptionOf, fieldsOf, required, schemaWithin, variantsOf } from '../../project/schema/walk';
import type { Compilation } from '../compilation';
import { isMapSchema, type Caret } from './caret';
import { completeValue, namesForKeys } from './complete';
import type { Site } from './scope';
import { asItem, isListSchema, mapSkeleton, numbered, pairSkeleton } from './snippets';
import type { Suggestion, Suggestions } from './suggestion';

/** Text as a snippet must spell it. */
const literally = (text: string): string => text.replace(/[$\\}]/g, '\\$&');

function siteOf({ content, path }: Caret): Site | undefined {
  // The loader made the value from the schema of its kind.
  return content && ({ kind: content.kind, value: content.value, path: path.slice(1) } as Site);
}

function keySuggestions(compilation: Compilation, caret: Caret, margin: string): Suggestion[] {
  const { schema, path, inFlow, needsDash } = caret;
  const { siblings = [], type } = caret.key ?? {};
  // Between quotes, as in JSON, there is room for the name alone.
  const quoted = caret.style !== 'PLAIN';
  const needsColon = !quoted && caret.key?.needsColon !== false;
  const spread = (lines: string[]): string => numbered((needsDash ? asItem(lines) : lines).join(`\n${margin}`));
  if (path.length === 0 && siblings.length > 0) {
    return needsColon
      ? [{ label: '---', kind: 'snippet', text: '---\n', detail: 'start another document', continues: true }]
      : [];
  }
  const fresh = needsColon && !inFlow && siblings.length === 0;
  const steps = (fresh && schema ? variantsOf(required(schema)) : []).map((variant): Suggestion => {
    const label = String(variant.shape.type.value);
    return { label, kind: 'snippet', text: spread(mapSkeleton(variant)), detail: 'step', help: descriptionOf(variant) };
  });
  const keys = [...fieldsOf(schema, type)].sort(
    ([, a], [, b]) => Number(a instanceof z.ZodOptional) - Number(b instanceof z.ZodOptional),
  );
  const known = keys.map(([label, field]): Suggestion => {
    const lines = inFlow || required(field) instanceof z.ZodLiteral ? [`${label}: `] : pairSkeleton(label, field);
    const detail = field instanceof z.ZodOptional ? undefined : 'required';
    return {
      label,
      kind: path.length === 0 ? 'snippet' : 'key',
      text: needsColon ? spread(lines) : label,
      detail,
      help: descriptionOf(field),
      continues: needsColon,
    };
  });
  const site = siteOf(caret);
  const named = (site ? namesForKeys(compilation, site) : []).map((item): Suggestion => {
    const key = literally(quoted ? escapeFor(caret, item.label) : printText(item.label, inFlow));
    return { ...item, text: needsColon ? spread([`${key}: `]) : key };
  });
  return [...steps, ...known, ...named].filter(({ label }) => !siblings.includes(label));
}

function escapeFor({ style }: Caret, text: string): string {
  if (style === 'QUOTE_DOUBLE') return text.replace(/["\\]/g, '\\$&');
  return style === 'QUOTE_SINGLE' ? text.replaceAll("'", "''") : text;
}

function valueSuggestions(compilation: Compilation, caret: Caret, at: number): Suggestions | undefined {
  const site = siteOf(caret);
  if (!site) return undefined;
  const { text, offset, style, inFlow } = caret;
  const { start, end, items } = completeValue(compilation, site, text, offset);
  const isBoolean = !!caret.schema && required(caret.schema) instanceof z.ZodBoolean;
  const spell = ({ label, text: before = label, after = '' }: Suggestion): string => {
    const whole = before + after;
    // A value that YAML would read as something else, such as 1:1, gets its quotes.
    if (style === 'PLAIN' && !isBoolean && start === 0 && end === text.length && printText(whole, inFlow) !== whole) {
      const quoted = literally(printText(whole, inFlow));
      return before.endsWith('.') || after ? quoted.replace(/.$/, '$$0$&') : quoted;
    }
    return literally(escapeFor(caret, before)) + (after && `$0${literally(after)}`);
  };
  return {
    start: at - escapeFor(caret, text.slice(start, offset)).length,
    end: at + escapeFor(caret, text.slice(offset, end)).length,
    items: items.map((item) => ({ ...item, text: (caret.needsDash ? '- ' : '') + spell(item), after: undefined })),
  };
}

/** What may be typed at a caret in a file. Each suggestion's `text` is a snippet, with `$1` for where the caret stops. */
export function completeText(
  compilation: Compilation,
  caret: Caret,
  text: string,
  at: number,
): Suggestions | undefined {
  const start = at - caret.offset;
  const word = { start, end: start + caret.text.length };
  const margin = ' '.repeat(Math.max(0, start - lineStart(text, start)));
  const alone = /^\s*$/.test(text.slice(lineStart(text, start), start));
  // The first item of a list has nothing before it to show that it is one.
  if (!caret.key && alone && isListSchema(caret.schema)) {
    const item = { ...caret, path: [...caret.path, 0], schema: schemaWithin(caret.schema, 0), needsDash: true };
    return completeText(compilation, item, text, at);
  }
  if (caret.key || (!caret.inFlow && alone && isMapSchema(caret.schema))) {
    return caret.text.includes(':') ? undefined : { ...word, items: keySuggestions(compilation, caret, margin) };
  }
  return valueSuggestions(compilation, caret, at);
}
