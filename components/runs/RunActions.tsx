import { Download, FileArchive, FileText, ShieldCheck, X } from 'lucide-react';
import { useState } from 'react';
import { findingsOf, type Verification } from '@/lib/evidence/verify/verification';
import { verifiedText } from '@/lib/evidence/words';
import { callEngine } from '@/lib/studio/engine/client';
import { notifyFailure } from '@/lib/studio/notifications';
import { filesOf, zipOf, type PastRun } from '@/lib/studio/runs/history';
import { Banner } from '../ui/Banner';
import { Button, IconButton } from '../ui/Button';
import { download } from '../ui/download';
import { Menu, MenuItem } from '../ui/Menu';

export function Verdict({ found, onClose }: { found: Verification; onClose(): void }) {
  const close = <IconButton icon={X} size="sm" label="Hide the verdict" onClick={onClose} />;
  return found.balanced ? (
    <Banner tone="ok" actions={close}>
      <strong className="font-semibold">Verified.</strong> {verifiedText(found)}
    </Banner>
  ) : (
    <Banner tone="danger" actions={close}>
      <strong className="font-semibold">This run does not verify.</strong>
      <ul className="max-h-32 overflow-y-auto">
        {findingsOf(found).map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </Banner>
  );
}

/** These read only the run's files, so they work on one that is too damaged to open. */
export function RunActions({ past, onVerified }: { past: PastRun; onVerified(found: Verification): void }) {
  const [busy, setBusy] = useState<'verify' | 'download'>();
  const name = `${past.facts.mapping}-${past.facts.run_id}`;
  const doing = (what: typeof busy, failure: string, work: () => Promise<void>) => () => {
    setBusy(what);
    void work()
      .catch((error) => notifyFailure(failure, error))
      .finally(() => setBusy(undefined));
  };
  const verify = doing('verify', 'The run could not be verified', async () =>
    onVerified(await callEngine('verifyStoredRun', [await filesOf(past)])),
  );
  const report = doing('download', 'The report was not made', async () =>
    download(`${name}.html`, await callEngine('reportOfRun', [await filesOf(past)]), 'text/html'),
  );
  const zip = doing('download', 'The run was not downloaded', async () => download(`${name}.zip`, await zipOf(past)));
  return (
    <>
      <Button size="sm" icon={ShieldCheck} busy={busy === 'verify'} onClick={verify}>
        Verify
      </Button>
      <Menu
        align="end"
        trigger={
          <Button size="sm" icon={Download} busy={busy === 'download'} aria-label="Download the run">
            Download
          </Button>
        }
      >
        <MenuItem icon={FileText} hint="one HTML file" onSelect={report}>
          Report
        </MenuItem>
        <MenuItem icon={FileArchive} hint="may hold source rows" onSelect={zip}>
          Run folder as a zip
        </MenuItem>
      </Menu>
    </>
  );
}
