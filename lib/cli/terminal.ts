import { once } from 'node:events';
import type { Writable } from 'node:stream';
import type { Progress } from '../sources/source';
import { progressReporter } from './progress';

export type Stream = Writable & { isTTY?: boolean; columns?: number };

export interface Streams {
  stdout: Stream;
  stderr: Stream;
}

/** All that a command says, and the one thing that it hears. */
export interface Terminal {
  /** Whether `--json` was given. Standard output is then one JSON value and nothing else. */
  readonly json: boolean;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** Prints a command's answer: `value` with `--json`, else the text, to which a line end is added. */
  answer(value: unknown, text: () => string): Promise<void>;
  /** Writes a piece of a long answer as it is, and waits while the reader is behind. */
  write(text: string): Promise<void>;
  /** Prints a line on standard error. */
  note(line: string): void;
  /** Shows on standard error what a long command is doing. A quick command shows nothing. */
  progress(progress: Progress): void;
}

export interface OpenTerminal extends Terminal {
  /** Whether anything has gone to standard output. */
  hasAnswered(): boolean;
  close(): void;
}

export function openTerminal({ stdout, stderr }: Streams, json: boolean, signal: AbortSignal): OpenTerminal {
  const reporter = progressReporter(stderr);
  let answered = false;

  async function write(text: string): Promise<void> {
    reporter.clear();
    answered = true;
    if (!stdout.write(text)) await once(stdout, 'drain');
  }

  return {
    json,
    signal,
    write,
    answer: (value, text) => write(`${json ? JSON.stringify(value, null, 2) : printable(text())}\n`),
    note(line) {
      reporter.clear();
      stderr.write(`${printable(line)}\n`);
    },
    progress: (progress) => reporter.report({ ...progress, label: printable(progress.label) }),
    hasAnswered: () => answered,
    close: reporter.clear,
  };
}

/** Names and values come from users' files, and a control character in one must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}
