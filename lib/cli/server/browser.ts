import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

/**
 * Opens the user's browser, if there is one. Every local user can read a command line, so an address with a token
 * goes by way of a page that only this user can read, and that is removed when the process ends.
 */
export function openBrowser(url: string): void {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  if (opener === 'xdg-open' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  spawn(opener, [url.includes('#') ? privateRedirect(url) : url], { stdio: 'ignore', detached: true })
    // The address is printed too, so a machine without an opener loses nothing.
    .on('error', () => undefined)
    .unref();
}

function privateRedirect(url: string): string {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'cdme-open-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const page = path.join(folder, 'studio.html');
  const html = `<!doctype html><meta http-equiv="refresh" content="0;url=${url}"><a href="${url}">Open CDME Studio</a>`;
  writeFileSync(page, html, { mode: 0o600 });
  return page;
}
