import { useEffect, useMemo, useState } from 'react';
import type { Page, PageRequest } from '@/lib/run/result';
import { isAbort, messageOf } from '@/lib/studio/notifications';

/** Gives a grid its rows. A grid reloads when it is handed another function, so memoise it. */
export type PageSource = (request: PageRequest) => Promise<Page>;
export type Sort = PageRequest['sort'];

const PAGE_SIZE = 200;
const PAGES_KEPT = 8;

interface Loaded {
  query: object;
  pages: ReadonlyMap<number, Page>;
  /** The first page to arrive, which gives the columns and the total. */
  head?: Page;
  error?: string;
}

/**
 * The pages that hold rows `first` to `end`. One is asked for at a time, so dragging the scrollbar over a million
 * rows queues nothing up. The rows of the last source stay until the next one answers.
 */
export function usePages(source: PageSource, sort: Sort, first: number, end: number) {
  const query = useMemo(() => ({ source, sort, busy: new Set<number>() }), [source, sort]);
  const [loaded, setLoaded] = useState<Loaded>({ query: {}, pages: new Map() });
  const [answer, setAnswer] = useState<{ query: object; index: number; page?: Page; error?: string }>();
  const current = loaded.query === query;

  if (answer?.query === query) {
    const kept = current ? [...loaded.pages].slice(-PAGES_KEPT) : [];
    const pages = new Map(answer.page ? [...kept, [answer.index, answer.page]] : kept);
    setLoaded({ query, pages, head: (current && loaded.head) || answer.page, error: answer.error });
    setAnswer(undefined);
  }

  const wanted = [first, Math.max(first, end - 1)].map((row) => Math.floor(row / PAGE_SIZE));
  const missing = current && loaded.error ? undefined : wanted.find((index) => !current || !loaded.pages.has(index));

  useEffect(() => {
    if (missing === undefined || query.busy.size) return;
    query.busy.add(missing);
    const settle = (result: { page?: Page; error?: string }) => {
      if (query.busy.delete(missing)) setAnswer({ query, index: missing, ...result });
    };
    query.source({ offset: missing * PAGE_SIZE, limit: PAGE_SIZE, sort: query.sort }).then(
      (page) => settle({ page }),
      // A source is cancelled when a newer one is on its way.
      (error: unknown) => (isAbort(error) ? query.busy.clear() : settle({ error: messageOf(error) })),
    );
  }, [query, missing, loaded]);
  useEffect(() => () => query.busy.clear(), [query]);

  return {
    head: loaded.head,
    error: current ? loaded.error : undefined,
    loading: !current,
    rowAt: (row: number) => loaded.pages.get(Math.floor(row / PAGE_SIZE))?.rows[row % PAGE_SIZE],
  };
}
