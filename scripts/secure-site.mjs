// Writes the local server's Content Security Policy into the page, so that it holds on any file server too.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const root = path.resolve(import.meta.dirname, '..');
const page = path.join(root, 'out/index.html');

const { outputFiles } = await build({
  entryPoints: [path.join(root, 'lib/cli/server/policy.ts')],
  format: 'esm',
  write: false,
});
const { contentSecurityPolicy } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const html = readFileSync(page, 'utf8');
// Only a header can forbid framing.
const policy = contentSecurityPolicy(html).replace(/; frame-ancestors [^;]*/, '');
writeFileSync(
  page,
  html.replace(/<meta charset="[^"]*"\/>/i, `$&<meta http-equiv="Content-Security-Policy" content="${policy}"/>`),
);
