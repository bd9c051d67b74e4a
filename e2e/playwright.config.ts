import { defineConfig } from '@playwright/test';
import { findBrowser } from './support/browser.mjs';

const browser = await findBrowser();

export default defineConfig({
  testDir: '.',
  outputDir: '../test-results',
  // Each page runs a database; more than one at a time only makes them all slow.
  workers: 1,
  timeout: 150_000,
  expect: { timeout: 30_000 },
  forbidOnly: !!process.env.CI,
  // A shared machine can stall. A test that passes only the second time is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    // With no graphics card, each frame of a fade or a spinner takes time from the page.
    contextOptions: { reducedMotion: 'reduce' },
    launchOptions: { ...browser, args: [...browser.args, '--disable-gpu'] },
  },
});
