'use client';

import dynamic from 'next/dynamic';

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
