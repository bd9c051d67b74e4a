import type { Page } from '@playwright/test';

/**
 * The time from the key or click that `act` makes until the text of `selector` is new and not empty. It is taken in the
 * page, so that driving the browser is no part of it.
 */
export async function timeToChange(page: Page, selector: string, act: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle((wanted) => {
    const text = () => document.querySelector(wanted)?.textContent;
    const before = text();
    let start = 0;
    for (const type of ['keydown', 'click'])
      addEventListener(type, (event) => (start = event.timeStamp), { capture: true, once: true });
    const ms = new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        if (!text() || text() === before) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    });
    return { ms };
  }, selector);
  await act();
  return watch.evaluate(({ ms }) => ms);
}

/** The time from the start of navigation until something matches `selector`. */
export async function timeToFirst(page: Page, url: string, selector: string): Promise<number> {
  await page.goto(url, { waitUntil: 'commit' });
  return page.evaluate(async (wanted) => {
    while (!document.querySelector(wanted)?.textContent) await new Promise((resolve) => setTimeout(resolve, 10));
    return performance.now();
  }, selector);
}

/** The page's own heap in megabytes, without its workers'. */
export async function pageHeap(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  return Math.round((await session.send('Runtime.getHeapUsage')).usedSize / 1e6);
}
