import { defineConfig } from 'vitest/config';

// These need a server, which `npm run test:spark` and `npm run test:postgres` start.
const exclude = ['**/node_modules/**', '**/*.spark.test.ts', '**/*.postgres.test.ts'];
// These keep state in modules or in the process, so each file gets a process of its own.
const stateful = ['{components,docs,lib/api,lib/cli,lib/studio}/**/*.test.{ts,tsx}'];

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    projects: [
      { extends: true, test: { name: 'isolated', include: stateful, exclude } },
      {
        extends: true,
        // Sharing a process spares loading and warming up the engines for each file.
        test: {
          name: 'shared',
          include: ['{lib,bench}/**/*.test.ts'],
          exclude: [...exclude, ...stateful],
          isolate: false,
        },
      },
    ],
    // The default leaves a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
