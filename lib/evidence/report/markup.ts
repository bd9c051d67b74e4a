/** HTML in which every value is escaped unless it is itself `Markup`. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | Content[];

function print(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(print).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const markup = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.map((part, at) => part + print(values[at])).join(''));

/** A heading that starts with `#` is that of a column of numbers. */
export function table(headings: string[], rows: Content[][]): Markup {
  const kind = (at: number): string => (headings[at]?.startsWith('#') ? 'number' : 'text');
  const head = headings.map((heading, at) => markup`<th class="${kind(at)}">${heading.replace(/^#/, '')}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, at) => markup`<td class="${kind(at)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
