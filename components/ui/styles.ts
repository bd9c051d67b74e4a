/** Class lists that several controls share, so that they look like one family. */

export const CONTROL =
  'h-7 min-w-0 rounded-md border border-line-strong bg-surface px-2 text-sm text-ink placeholder:text-faint ' +
  'disabled:opacity-50 aria-invalid:border-danger';

export const FLOATING = 'z-50 animate-appear rounded-lg border bg-raised text-sm text-ink shadow-pop outline-none';

export const OPTION =
  'flex min-h-7 cursor-pointer select-none items-center gap-2 rounded-md px-2 outline-none ' +
  'data-highlighted:bg-hover data-[selected=true]:bg-hover aria-disabled:cursor-default aria-disabled:opacity-50';

export const HEADING = 'text-2xs font-medium uppercase tracking-wide text-faint';

export type Tone = 'neutral' | 'accent' | 'ok' | 'warn' | 'danger' | 'trace';

export const TONES: Record<Tone, string> = {
  neutral: 'bg-hover text-muted',
  accent: 'bg-accent-soft text-accent',
  ok: 'bg-ok-soft text-ok',
  warn: 'bg-warn-soft text-warn',
  danger: 'bg-danger-soft text-danger',
  trace: 'bg-trace-soft text-trace',
};
