import type { CliCommand } from './command';

/** Every command, in the order of `cdme --help`. Only the one that is called is loaded. */
export const COMMANDS: Record<string, () => Promise<{ default: CliCommand }>> = {
  init: () => import('./commands/init'),
  studio: () => import('./commands/studio'),
  check: () => import('./commands/check'),
};
