import type { ValuePath } from '../../project/diagnostic';
import type { Unit } from '../unit';

export const LEVELS = ['ATOMIC', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'QUARTERLY', 'YEARLY'];

/** Reports a level that is finer than the current one, or cannot be built from it. Other names than LEVELS are unordered. */
export function checkLevel(unit: Unit, path: ValuePath, from: string, to: string): void {
  const [current, wanted] = [LEVELS.indexOf(from), LEVELS.indexOf(to)];
  if (current < 0 || wanted < 0 || current === wanted) return;
  const fixes = [{ title: `Change to ${from}`, changes: [unit.set(path, from)] }];
  if (wanted < current)
    unit.report('GRAIN_VIOLATION', `${to} is finer than the rows here, which are ${from}.`, { path }, fixes);
  else if (from === 'WEEKLY')
    unit.report(
      'GRAIN_VIOLATION',
      `${to} cannot be built from WEEKLY rows: a week can lie in two of them.`,
      { path },
      fixes,
    );
}
