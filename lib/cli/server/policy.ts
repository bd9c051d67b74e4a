import { createHash } from 'node:crypto';

/** Nothing comes from or goes to another origin, and the only inline scripts are those that the build wrote. */
export function contentSecurityPolicy(html = ''): string {
  const inline = [...html.matchAll(/<script\b[^>]*>([^]*?)<\/script>/g)].flatMap(([, script]) =>
    script ? [`'sha256-${createHash('sha256').update(script).digest('base64')}'`] : [],
  );
  return [
    "default-src 'self'",
    ["script-src 'self' 'wasm-unsafe-eval'", ...new Set(inline)].join(' '),
    // The editor and the canvas position their parts with inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "connect-src 'self' data: blob:",
    "worker-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
