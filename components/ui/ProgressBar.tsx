import clsx from 'clsx';

interface ProgressBarProps {
  label: string;
  /** From 0 to 1. Without it the bar sweeps. */
  fraction?: number;
  className?: string;
}

export function ProgressBar({ label, fraction, className }: ProgressBarProps) {
  const percent = fraction === undefined ? undefined : Math.round(fraction * 100);
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className={clsx('bg-hover h-1 overflow-hidden rounded-full', className)}
    >
      <div
        className={clsx(
          'bg-accent h-full rounded-full',
          percent === undefined ? 'animate-sweep' : 'transition-[width]',
        )}
        style={{ width: `${percent ?? 33}%` }}
      />
    </div>
  );
}
