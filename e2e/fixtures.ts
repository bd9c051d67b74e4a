import { test as base, expect } from '@playwright/test';
import { serveSite } from './support/site.mjs';

export { expect };

interface Guard {
  /** Lets through the console errors that a test causes on purpose. */
  allow(pattern: RegExp): void;
}

/** Serves the built site, and fails a test in which any page logs an error, throws, or asks another origin. */
export const test = base.extend<{ guard: Guard }, { site: string }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { url, close } = await serveSite();
      await use(url);
      close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site),
  guard: [
    async ({ context }, use) => {
      const faults: string[] = [];
      const allowed: RegExp[] = [];
      const visited = new Set<string>();
      context.on('console', (message) => {
        if (message.type() === 'error') faults.push(`console error: ${message.text()} (${message.location().url})`);
      });
      context.on('weberror', (error) => faults.push(`uncaught: ${error.error().stack ?? error.error().message}`));
      context.on('request', (request) => {
        const { origin, hostname, protocol } = new URL(request.url());
        if (request.isNavigationRequest() && ['127.0.0.1', 'localhost'].includes(hostname)) visited.add(origin);
        if (/^(http|ws)/.test(protocol) && !visited.has(origin)) faults.push(`foreign request: ${request.url()}`);
      });
      await use({ allow: (pattern) => void allowed.push(pattern) });
      expect(faults.filter((fault) => !allowed.some((pattern) => pattern.test(fault)))).toEqual([]);
    },
    { auto: true },
  ],
});
