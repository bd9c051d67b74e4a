import { describe, expect, it } from 'vitest';
import { baskets, MONTHLY } from '../../run/testing/baskets';
import { compileFiles, entity, mapping } from '../../run/testing/fixture';
import { sparkJob } from './job';

const jobOf = async (files) =>
  JSON.parse((await sparkJob({ compilation: compileFiles(files), mapping: 'm' }))['job.json']);
const one = (model, source = 'id') => ({ 'cdme_config.yaml': model + mapping('A', [], [], [['id', source]]) });

describe('an exported job', () => {
  it('adds up only counts that its steps make', async () => {
    const [{ steps, sums, checks }] = (await jobOf(baskets(MONTHLY))).runs;
    const counting = steps.flatMap(({ count }) => count ?? []).join('\n');
    const used = [...Object.values(sums), ...checks.map(({ sum }) => sum)].flatMap(Object.keys);
    const named = new Set(used.map((name) => name.replace('run0_', '').replace(/^(fate|verdict)_.*/, '$1_')));
    expect(named).toContain('children0');
    // The last stage has no boundary whose members could be miscounted.
    expect([...named].filter((name) => !counting.includes(`'${name}'`))).toEqual(['miscounted_4']);
  });

  it('keeps the output only if the run does not fail', async () => {
    const [{ passed, failed }] = (await jobOf(baskets(MONTHLY))).runs;
    const outputs = (ending) => ending.tables.filter(({ path }) => path.startsWith('data/')).length;
    expect([outputs(passed), outputs(failed)]).toEqual([1, 0]);
  });

  it("has a database's login only as holes", async () => {
    const physical = '"type":"JDBC","location":"jdbc:postgresql://localhost/shop","table":"a"';
    const job = await jobOf(one(entity('A', { id: 'String' }).replace('"type":"CSV","location":"A.csv"', physical)));
    expect(JSON.stringify(job)).toContain('user ⟦env_PGUSER⟧, password ⟦env_PGPASSWORD⟧');
    expect(job.needs_root).toBe(false);
  });

  it('is refused for a workbook, and for text that it would take for a hole', async () => {
    const model = entity('A', { id: 'String' });
    await expect(jobOf(one(model.replace('"CSV"', '"XLSX"')))).rejects.toThrow('workbook');
    await expect(jobOf(one(model, "'⟦epoch⟧'"))).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });
});
