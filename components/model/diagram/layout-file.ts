import * as z from 'zod';
import type { Point, Positions } from './geometry';

export const LAYOUT_FILE = '.cdme/layout.json';
const VERSION = 1;

const coordinate = z.number().min(-1e7).max(1e7);
const versioned = z.object({ version: z.int().min(1) });
const stored = z.object({ positions: z.record(z.string(), z.tuple([coordinate, coordinate])) });

interface StoredLayout {
  positions: Positions;
  /** Why the file could not be used. */
  problem?: string;
  /** True when writing would destroy what a newer version of the studio stored. */
  readOnly?: boolean;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readLayout(text: string | undefined): StoredLayout {
  const none = new Map<string, Point>();
  if (text === undefined) return { positions: none };
  const value = parseJson(text);
  const version = versioned.safeParse(value).data?.version;
  if (version !== undefined && version > VERSION) {
    const problem = `${LAYOUT_FILE} is from a newer CDME Studio (format ${version}). It is left as it is, so moved cards are not saved.`;
    return { positions: none, problem, readOnly: true };
  }
  const layout = stored.safeParse(value).data;
  if (version === undefined || !layout) {
    return { positions: none, problem: `${LAYOUT_FILE} could not be read. Moving a card writes it afresh.` };
  }
  return { positions: new Map(Object.entries(layout.positions).map(([id, [x, y]]) => [id, { x, y }])) };
}

/** One sorted line for each card, so that moving one is a one-line diff. */
export function writeLayout(positions: Positions): string {
  const lines = [...positions]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, { x, y }]) => `    ${JSON.stringify(id)}: [${Math.round(x)}, ${Math.round(y)}]`);
  return `{\n  "version": ${VERSION},\n  "positions": {\n${lines.join(',\n')}\n  }\n}\n`;
}
