import { Suspense, type ReactNode } from 'react';
import { useCompilation } from '@/lib/studio/compilation';
import { ErrorBoundary } from '../ui/ErrorBoundary';

/** A part of the page that loads, and fails, on its own. After a failure it is tried again with each edit. */
export function Pane({ name, children }: { name: string; children: ReactNode }) {
  const compilation = useCompilation((state) => state.compilation);
  return (
    <ErrorBoundary name={name} resetKey={compilation}>
      <Suspense fallback={<div aria-busy className="h-full" />}>{children}</Suspense>
    </ErrorBoundary>
  );
}
