// A page that is closing cannot wait for a database or a server. What is not saved by then is noted in
// localStorage, which answers at once and has a quota of its own, and the next page takes it from there.
import * as z from 'zod';
import { applyDelta, deltaBetween, type Content } from '../history';
import { heldAt, slotsOf } from './home';
import { keysStarting, randomId, recall, remember } from './local';
import type { Knowledge } from './sync';

const PREFIX = 'cdme-unsaved:';
/** Each page has its own key, so that two tabs do not overwrite each other's notes. */
const OWN_KEY = PREFIX + randomId();

const text = z.string().nullable();
const journal = z.object({
  version: z.literal(1),
  project: z.string(),
  name: z.string(),
  /** The example that the project began as, whose data can be fetched again. */
  example: z.string().optional(),
  texts: z.array(
    z.object({ part: z.enum(['files', 'side']), path: z.string(), text, base: text, sent: text.optional() }),
  ),
  /** The data files that were not saved. They are too large to note. */
  data: z.array(z.string()),
});
export type Journal = z.infer<typeof journal>;

/** Notes what is not saved, and says whether all of it would survive the page. */
export function writeJournal(
  about: Pick<Journal, 'project' | 'name' | 'example'>,
  content: Content,
  { base, sent }: Knowledge,
): boolean {
  const key = `${OWN_KEY}:${about.project}`;
  const unsaved = deltaBetween(base, content);
  // A change that was undone while it was being written must be undone in the home too.
  const touched = { files: { ...sent?.files, ...unsaved.files }, side: { ...sent?.side, ...unsaved.side }, data: {} };
  const texts = slotsOf(touched).map((slot) => ({
    ...slot,
    text: heldAt(content, slot) ?? null,
    base: heldAt(base, slot) ?? null,
    sent: sent && Object.hasOwn(sent[slot.part], slot.path) ? (heldAt(sent, slot) ?? null) : undefined,
  }));
  const data = Object.keys(unsaved.data).filter((path) => unsaved.data[path]);
  if (texts.length + data.length === 0) {
    dropJournal(key);
    return true;
  }
  return remember('localStorage', key, JSON.stringify({ version: 1, ...about, texts, data })) && data.length === 0;
}

/** The notes that pages have left, by key. One of a newer version is left alone for the studio that wrote it. */
export function readJournals(): Map<string, Journal> {
  const found = new Map<string, Journal>();
  for (const key of keysStarting('localStorage', PREFIX)) {
    try {
      found.set(key, journal.parse(JSON.parse(recall('localStorage', key) ?? '')));
    } catch {
      continue;
    }
  }
  return found;
}

export const dropJournal = (key: string): void => void remember('localStorage', key, undefined);

export function dropJournalsOf(project: string): void {
  for (const [key, noted] of readJournals()) if (noted.project === project) dropJournal(key);
}

export interface Recovery {
  content: Content;
  knowledge: Knowledge;
  /** The notes that were taken in. */
  keys: string[];
  lostData: string[];
  example?: string;
}

/** Puts a page back where the pages before it were, given what the project's home holds now. */
export function recover(project: string, stored: Content): Recovery {
  const recovery: Recovery = { content: stored, knowledge: { base: stored }, keys: [], lostData: [] };
  const noted = new Set<string>();
  for (const [key, { project: owner, example, texts, data }] of readJournals()) {
    // Where two tabs left different texts of one file, the second waits for the next opening, and is a conflict then.
    if (owner !== project || texts.some(({ part, path }) => part === 'files' && noted.has(path))) continue;
    for (const entry of texts) {
      const found = heldAt(stored, entry) ?? null;
      const set = (value: string | null) => ({
        files: {},
        side: {},
        data: {},
        [entry.part]: { [entry.path]: value ?? undefined },
      });
      // The page had come back to its base, and someone else has changed the file since.
      if (entry.text === entry.base && found !== entry.sent) continue;
      noted.add(entry.path);
      recovery.content = applyDelta(recovery.content, set(entry.text));
      if (found !== entry.sent) recovery.knowledge.base = applyDelta(recovery.knowledge.base, set(entry.base));
    }
    recovery.keys.push(key);
    recovery.example ??= example;
    recovery.lostData.push(...data.filter((path) => !Object.hasOwn(stored.data, path)));
  }
  return recovery;
}
