import { ProgressBar } from '@/components/ui/ProgressBar';
import type { Progress } from '@/lib/sources/source';

export function Working({ progress }: { progress?: Progress }) {
  const label = progress?.label ?? 'Reading…';
  return (
    <div className="flex w-full max-w-md flex-col gap-1.5 text-left">
      <p className="text-muted truncate text-xs">{label}</p>
      <ProgressBar label={label} fraction={progress?.fraction} />
    </div>
  );
}
