import { readFileSync } from 'node:fs';
import { parse, stringify } from 'yaml';

export const readPage = (name: string): string => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');

export interface Example {
  /** The page and line at which it stands. */
  place: string;
  yaml: string;
  /** The diagnostic that it is an example of, from a fence such as `yaml error=FAN_OUT`. */
  expected?: { severity: string; code: string };
}

/** An example that starts at one of a mapping's keys stands for a mapping of orders with those keys. */
function complete(yaml: string, id: string): string {
  if (!/^(source|target|morphisms|projections|execution):/.test(yaml)) return yaml;
  const defaults = {
    name: id,
    source: { entity: 'Order' },
    target: { entity: id, grain: { key: [] } },
    projections: [{ name: 'rows', aggregation: 'COUNT' }],
  };
  return stringify({ mapping: { ...defaults, ...parse(yaml) } });
}

export function examplesOn(page: string): Example[] {
  const text = readPage(page);
  return [...text.matchAll(/^```yaml(?: (\w+)=(\w+))?\n(.*?)^```/gms)].map((match) => {
    const [, severity, code, yaml = ''] = match;
    const place = `${page}:${text.slice(0, match.index).split('\n').length}`;
    return {
      place,
      yaml: complete(yaml, place.replace(/\W/g, '_')),
      expected: severity && code ? { severity, code } : undefined,
    };
  });
}

/** The rows of a page's tables that have this header, without the marks around code. */
export function rowsUnder(page: string, header: string): string[][] {
  return readPage(page)
    .split('\n\n')
    .filter((block) => block.startsWith(header))
    .flatMap((table) => table.trim().split('\n').slice(2))
    .map((row) =>
      row
        .slice(2, -2)
        .split(' | ')
        .map((cell) => cell.replaceAll('`', '').replaceAll('\\|', '|')),
    );
}
