import { LIMITS } from '../project/limits';
import type { Site, Unit } from './unit';

/** Makes each value once. `pending` holds the names that are being made, so that a cycle can be told. */
export class Lazy<T> {
  readonly done = new Map<string, T>();
  readonly pending: string[] = [];

  get(name: string, make: () => T): T {
    const known = this.done.get(name);
    if (known !== undefined) return known;
    this.pending.push(name);
    const made = make();
    this.pending.pop();
    this.done.set(name, made);
    return made;
  }

  /** Reports why `name` cannot be asked for now, if it cannot. */
  refuses(name: string, what: string, user: Unit, site: Site): boolean {
    const from = this.pending.indexOf(name);
    if (from >= 0)
      user.report('CYCLE', `These ${what} need one another: ${[...this.pending.slice(from), name].join(' → ')}.`, site);
    else if (this.pending.length < LIMITS.upstreamDepth || this.done.has(name)) return false;
    else user.report('LIMIT_EXCEEDED', `At most ${LIMITS.upstreamDepth} ${what} may build on one another.`, site);
    return true;
  }
}
