import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: ['{lib,components,bench,docs}/**/*.test.{ts,tsx}'],
    // These need a server, which `npm run test:spark` and `npm run test:postgres` start.
    exclude: ['**/node_modules/**', '**/*.spark.test.ts', '**/*.postgres.test.ts'],
    // The default leaves a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
