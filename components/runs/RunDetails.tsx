import { Fragment } from 'react';
import { entriesOf, type Manifest } from '@/lib/evidence/folder/manifest';
import { engineOf, lineageKeptBy } from '@/lib/evidence/words';
import { formatBytes, formatCount, formatDuration, plural } from '../ui/format';
import { Table } from '../ui/Table';

export function RunDetails({ manifest }: { manifest: Manifest }) {
  const facts = {
    Run: manifest.run_id,
    Engine: engineOf(manifest),
    Took: formatDuration(manifest.duration_ms),
    Lineage: lineageKeptBy(manifest),
    Stored: `${plural(manifest.files.length + 1, 'file')}, ${formatBytes(manifest.files.reduce((sum, { bytes }) => sum + bytes, 0))}`,
  };
  const inputs = entriesOf(manifest).flatMap((entry) =>
    entry.inputs.flatMap(({ entity, files }) => files.map((file) => ({ entity, ...file }))),
  );
  const rows = [...new Map(inputs.map((file) => [JSON.stringify(file), file])).values()].map(
    ({ entity, path, records, sha256 }) => [
      entity,
      path,
      formatCount(records),
      <code className="text-2xs text-muted font-mono break-all">{sha256}</code>,
    ],
  );
  return (
    <div className="h-full overflow-auto">
      <dl className="grid grid-cols-[auto_1fr] gap-x-6 gap-y-1.5 p-3 text-xs">
        {Object.entries(facts).map(([name, value]) => (
          <Fragment key={name}>
            <dt className="text-muted">{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      <Table label="Input files" headings={['Entity', 'File', '#Records', 'SHA-256']} rows={rows} />
    </div>
  );
}
