import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { baskets, BY_CITY } from '../../run/testing/baskets';
import { cdme, tempFolder } from '../testing/cli';

test.each(['BASIC', 'KEY_DERIVABLE'])(
  '%s runs of an edited mapping differ by the records and the line that explain it',
  async (mode) => {
    const { 'm.yaml': text, ...rest } = baskets(
      BY_CITY.replace('"error_threshold":1', `"error_threshold":1,"lineage_mode":"${mode}"`),
    );
    const project = tempFolder({ ...rest, 'mappings/m.yaml': text });
    const run = async () => (await cdme('run', 'm', '-p', project, '--json')).json.folder;
    const before = await run();
    writeFileSync(path.join(project, 'mappings/m.yaml'), text.replace('fee > 0', 'fee > 1'));
    const after = await run();
    const { stdout, stderr } = await cdme('diff', before, after);
    expect(stdout, stderr).toMatch(/0 added, 0 removed, 1 changed, 1 unchanged[^]*Oslo +3 -> 2[^]*\n\+.*fee > 1/);
    expect((await cdme('diff', before, after, '-w', 'city=Oslo', '-c', 'fees', '--json')).json.cell).toMatchObject({
      difference: '-1',
      records: [
        {
          key: 'A',
          change: 'left',
          contribution: '-1',
          why: 'Now: filtered at step1. It did not meet fee > 1 (1 > 1).',
        },
      ],
    });
    expect((await cdme('diff', before, after, '-w', 'city=Rome', '-c', 'fees', '--json')).json.error.code).toBe(
      'NO_SUCH_ROW',
    );
  },
  60_000,
);
