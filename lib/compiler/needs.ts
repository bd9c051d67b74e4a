import type { Lazy } from './lazy';

/** A part of a project that is compiled as a whole. An entity has its binding, and `links` are its relationships. */
export type Part = `${'entity' | 'links' | 'mapping' | 'test'} ${string}`;

/** Notes which parts each part asked for while it was compiled. */
export class Needs {
  readonly asked = new Map<Part, Set<Part>>();
  private readonly asking: Part[] = [];

  while<T>(part: Part, make: () => T): T {
    this.asking.push(part);
    const made = make();
    this.asking.pop();
    return made;
  }

  of<T>(part: Part, lazy: Lazy<T>, key: string, make: () => T): T {
    const asker = this.asking.at(-1);
    if (asker) {
      const asked = (this.asked.get(asker) ?? new Set<Part>()).add(part);
      // A plan holds its entities whole, with the relationships that it does not follow.
      if (asker.startsWith('mapping ') && part.startsWith('entity '))
        asked.add(`links ${part.slice('entity '.length)}`);
      this.asked.set(asker, asked);
    }
    return lazy.get(key, () => this.while(part, make));
  }
}
