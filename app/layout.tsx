import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import './globals.css';

export const metadata: Metadata = {
  title: 'CDME Studio',
  description:
    'Mappings that cannot double-count, runs that cannot lose a record, and numbers that show their sources.',
};

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <link rel="icon" href="./icon.svg" />
      </head>
      <body>{children}</body>
    </html>
  );
}
