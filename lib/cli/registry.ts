import type { CliCommand } from './command';

/** Every command, in the order of `cdme --help`. Only the one that is called is loaded. */
export const COMMANDS: Record<string, () => Promise<{ default: CliCommand }>> = {
  init: () => import('./commands/init'),
  import: () => import('./commands/import'),
  studio: () => import('./commands/studio'),
  check: () => import('./commands/check'),
  test: () => import('./commands/test'),
  plan: () => import('./commands/plan'),
  run: () => import('./commands/run'),
  show: () => import('./commands/show'),
  trace: () => import('./commands/trace'),
  fate: () => import('./commands/fate'),
  diff: () => import('./commands/diff'),
  prune: () => import('./commands/prune'),
  verify: () => import('./commands/verify'),
  export: () => import('./commands/export'),
};
