import { Download, X } from 'lucide-react';
import { useState } from 'react';
import type { DownloadFormat } from '@/lib/sources/download/download';
import { callEngine } from '@/lib/studio/engine/client';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { notifyFailure } from '@/lib/studio/notifications';
import { Button, IconButton } from '../ui/Button';
import { download } from '../ui/download';
import { Menu, MenuItem } from '../ui/Menu';

const FORMATS: [DownloadFormat, string][] = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel'],
  ['parquet', 'Parquet'],
];

interface DownloadMenuProps {
  run: string;
  rows: Rows;
  /** The file's name, without its extension. */
  name: string;
  /** What the rows are, such as "the output". */
  what: string;
}

export function DownloadMenu({ run, rows, name, what }: DownloadMenuProps) {
  const [writing, setWriting] = useState<AbortController>();
  function save(format: DownloadFormat) {
    const stop = new AbortController();
    setWriting(stop);
    callEngine('fileOf', [run, rows, format], { signal: stop.signal })
      .then((file) => download(`${name}.${format}`, file))
      .catch((error: unknown) => notifyFailure(`Could not write ${what}`, error))
      .finally(() => setWriting(undefined));
  }
  if (writing) {
    return (
      <Button size="sm" variant="ghost" icon={X} aria-label="Cancel the download" onClick={() => writing.abort()}>
        Writing…
      </Button>
    );
  }
  return (
    <Menu align="end" trigger={<IconButton icon={Download} size="sm" label={`Download ${what}`} />}>
      {FORMATS.map(([format, label]) => (
        <MenuItem key={format} hint={`.${format}`} onSelect={() => save(format)}>
          {label}
        </MenuItem>
      ))}
    </Menu>
  );
}
