// `npm run bench` measures every section; `npm run bench -- tpch process` just those. See docs/performance.md.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from 'esbuild';

const root = path.resolve(import.meta.dirname, '..');
const options = { absWorkingDir: root, bundle: true, format: 'esm', target: 'es2023', logLevel: 'warning' };
// The helpers of the browser tests find their files from where they are, so they are not bundled.
const inPlace = {
  name: 'in-place',
  setup: (builder) =>
    builder.onResolve({ filter: /e2e\/support\/.*\.mjs$/ }, (file) => ({
      path: path.resolve(file.resolveDir, file.path),
      external: true,
    })),
};
await build({
  ...options,
  entryPoints: ['bench/main.ts'],
  outfile: '.cache/bench/main.mjs',
  platform: 'node',
  packages: 'external',
  plugins: [inPlace],
});
await build({
  ...options,
  entryPoints: ['bench/summary/worker.ts', 'bench/summary/bare.ts'],
  outdir: '.cache/bench/site',
});
process.exit(
  spawnSync(process.execPath, ['.cache/bench/main.mjs', ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' })
    .status ?? 1,
);
