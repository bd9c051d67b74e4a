import type { Progress } from '../sources/source';
import type { Stream } from './terminal';

/** A command that is done sooner than this prints no progress. */
const QUIET_MS = 700;
const REDRAW_MS = 200;
/** A log file gets a line this often while one stage lasts. */
const LOG_MS = 10_000;
const ERASE_LINE = '\r\x1b[2K';

/** On a terminal, one line that is redrawn. Elsewhere, a line for each stage that lasts. */
export function progressReporter(stream: Stream): { report(progress: Progress): void; clear(): void } {
  const startedAt = Date.now();
  let current: Progress | undefined;
  let shown: { label: string; at: number } | undefined;
  let timer: NodeJS.Timeout | undefined;

  function draw(): void {
    const now = Date.now();
    if (!current || now - startedAt < QUIET_MS) return;
    const pause = stream.isTTY ? REDRAW_MS / 2 : shown?.label === current.label ? LOG_MS : QUIET_MS;
    if (shown && now - shown.at < pause) return;
    shown = { label: current.label, at: now };
    const share = current.fraction === undefined ? '' : ` ${Math.floor(current.fraction * 100)}%`;
    const line = `[${((now - startedAt) / 1000).toFixed(1)}s] ${current.label}${share}`;
    // A line that wraps could not be erased.
    stream.write(stream.isTTY ? ERASE_LINE + line.slice(0, (stream.columns || 80) - 1) : `${line}\n`);
  }

  return {
    report(progress) {
      current = progress;
      timer ??= setInterval(draw, REDRAW_MS).unref();
      draw();
    },
    clear() {
      clearInterval(timer);
      if (shown && stream.isTTY) stream.write(ERASE_LINE);
      current = shown = timer = undefined;
    },
  };
}
