import clsx from 'clsx';
import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { TONES, type Tone } from './styles';

const ICONS: Partial<Record<Tone, LucideIcon>> = { ok: CircleCheck, warn: TriangleAlert, danger: CircleAlert };

interface BannerProps {
  tone?: Tone;
  icon?: LucideIcon;
  actions?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** A line of news about the panel that it stands in. */
export function Banner({ tone = 'neutral', icon, actions, className, children }: BannerProps) {
  const Icon = icon ?? ICONS[tone] ?? Info;
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={clsx('flex min-h-8 shrink-0 items-center gap-2 px-3 py-1 text-xs', TONES[tone], className)}
    >
      <Icon />
      <div className="min-w-0 flex-1 break-words">{children}</div>
      {actions}
    </div>
  );
}
