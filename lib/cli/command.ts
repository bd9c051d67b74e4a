import { InvalidArgumentError, type Command } from 'commander';
import { Refusal } from '../engine/refusal';
import type { Terminal } from './terminal';

/** The call itself is wrong, whatever the project holds. The process ends with status 2. */
export class WrongCall extends Refusal {
  constructor(message: string) {
    super('WRONG_CALL', message);
  }
}

/** One command of `cdme`. Each file in `commands/` exports one as its default, and `registry.ts` lists them. */
export interface CliCommand<Args extends unknown[] = unknown[], Options = unknown> {
  /** One line for `cdme --help`. */
  summary: string;
  /** Whole command lines, shown under the command's own `--help`. */
  examples: string[];
  /** Declares the arguments and options. `--json` is added to every command. */
  declare(command: Command): void;
  /** Gives 0 when done, and 1 when it has reported a fault of the project, the data or the run. */
  run(args: Args, options: Options, terminal: Terminal): Promise<0 | 1>;
}

/** The `--project` option, which means the same to every command. */
export const PROJECT_OPTION = ['-p, --project <dir>', "the project's folder", '.'] as const;

/** Reads an option that is a count: `.option('--keep <runs>', '...', wholeNumber)`. */
export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It takes a whole number.');
  return Number(text);
}

/** Gathers an option that may be given several times: `.option('--data <entity=path>', '...', repeated)`. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** `NAME=VALUE` as its two parts. */
export function splitPair(text: string, option: string, form: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new WrongCall(`${option} takes ${form}, not "${text}".`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** A path as one word of a command that is printed for the user to run. */
export const shellWord = (text: string): string => (/^[\w./-]+$/.test(text) ? text : `"${text}"`);
