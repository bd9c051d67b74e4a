import { create } from 'zustand';

export interface Notice {
  id: number;
  tone: 'info' | 'success' | 'error';
  title: string;
  detail?: string;
  action?: { label: string; run(): void };
}

const MAX_SHOWN = 4;
let lastId = 0;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

/** Shows a toast. An error stays until it is dismissed. */
export function notify(notice: Omit<Notice, 'id' | 'tone'> & Partial<Pick<Notice, 'tone'>>): number {
  const id = ++lastId;
  useNotices.setState(({ notices }) => {
    const others = notices.filter(({ title, detail }) => title !== notice.title || detail !== notice.detail);
    return { notices: [...others, { tone: 'info' as const, ...notice, id }].slice(-MAX_SHOWN) };
  });
  return id;
}

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const isAbort = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

/** Tells the user that something failed, unless they cancelled it. */
export function notifyFailure(title: string, error: unknown): void {
  if (!isAbort(error)) notify({ tone: 'error', title, detail: messageOf(error) });
}
