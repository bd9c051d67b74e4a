import clsx from 'clsx';
import type { ComponentProps } from 'react';
import { TONES, type Tone } from './styles';

export function Badge({ tone = 'neutral', className, ...rest }: ComponentProps<'span'> & { tone?: Tone }) {
  return (
    <span
      {...rest}
      className={clsx(
        'text-2xs inline-flex h-4.5 shrink-0 items-center gap-1 rounded px-1.5 font-medium whitespace-nowrap tabular-nums [&>svg]:size-3',
        TONES[tone],
        className,
      )}
    />
  );
}
