'use client';

import dynamic from 'next/dynamic';
import { startEngine } from '@/lib/studio/engine/client';
import { connectToWorker } from '@/lib/studio/engine/connect';

// The first result waits for the engine, so that does not wait for the studio's own code.
if (typeof document !== 'undefined') startEngine(connectToWorker);

const Studio = dynamic(() => import('@/components/shell/Studio').then((module) => module.Studio), {
  ssr: false,
  loading: () => (
    <p className="text-faint grid h-full place-content-center">
      Opening CDME Studio…<noscript>It needs JavaScript.</noscript>
    </p>
  ),
});

export default function Page() {
  return <Studio />;
}
