import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';

/** @type {(phase: string) => import('next').NextConfig} */
const config = (phase) => ({
  output: 'export',
  // There is one page and every URL in it is relative, so the same files work under any path.
  assetPrefix: phase === PHASE_DEVELOPMENT_SERVER ? undefined : '.',
  // `npm run typecheck` does this, for the command line too.
  typescript: { ignoreBuildErrors: true },
  devIndicators: false,
  turbopack: { root: import.meta.dirname },
  experimental: { cpus: 1, turbopackSourceMaps: false, turbopackInputSourceMaps: false },
});

export default config;
