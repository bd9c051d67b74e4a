import { test as base, expect } from '@playwright/test';
import { serveSite } from './support/site.mjs';
import { serveFolder } from './support/studio-server';

export { expect };

interface Guard {
  /** Lets through the console errors that a test causes on purpose. */
  allow(pattern: RegExp): void;
}

/**
 * Serves the built site, and with `serve` a folder until the test ends. A test fails if any page logs an error, throws,
 * or asks another origin.
 */
export const test = base.extend<{ guard: Guard; serve: typeof serveFolder }, { site: string }>({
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
  // eslint-disable-next-line no-empty-pattern -- as above
  async serve({}, use) {
    const servers = [];
    await use(async (...args) => servers[servers.push(await serveFolder(...args)) - 1]);
    for (const server of servers) await server.stop();
  },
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
