import { addDocument } from '../../project/edit/documents';
import type { TestDocument } from '../../project/schema/test';
import { compiled } from '../compilation';
import { callEngine } from '../engine/client';
import { notify, notifyFailure } from '../notifications';
import { showSide } from '../panels';
import { usePreview } from '../preview';
import { edit } from '../project';
import { select, useSelection } from '../selection';

async function add(stem: string, test: Omit<TestDocument, 'name'>): Promise<string> {
  const { files, documents } = (await compiled()).project;
  const base = stem
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .slice(0, 60)
    .replace(/_$/, '');
  let name = base;
  for (let count = 2; documents.test.some(({ value }) => value.name === name); count += 1) name = `${base}_${count}`;
  edit(addDocument(files, 'test', { name, ...test }), { label: `Add the test ${name}` });
  await compiled();
  select({ view: 'tests', test: name });
  showSide('yaml');
  return name;
}

/** Saves output rows of a preview, or its first, as a test that passes. `about` goes into its name. */
export async function saveAsTest(run: string, rows?: number[] | 'all', about = 'example'): Promise<void> {
  try {
    const { test, reduced } = await callEngine('testOfRows', [run, rows]);
    const name = await add(`${test.mapping} ${about}`, test);
    const detail = reduced
      ? 'To stay small it has only the first few source rows, and expects what those give.'
      : undefined;
    notify({ tone: 'success', title: `Saved the test ${name}`, detail });
  } catch (error) {
    notifyFailure('The test was not saved', error);
  }
}

/** A test of the selected mapping: of its first row if it has one, and else with no rows yet. */
export async function newTest(): Promise<void> {
  const { mapping } = useSelection.getState();
  const { run, stale, epoch } = usePreview.getState();
  if (mapping === undefined)
    return void notify({ title: 'Make a mapping first', detail: 'A test says what one must give.' });
  if (run?.mapping === mapping && !stale && run.outputRows > 0) return saveAsTest(run.id);
  const source = (await compiled()).mappings.get(mapping)?.document.value.source.entity;
  await add(`${mapping} example`, {
    mapping,
    ...(epoch && { epoch }),
    given: source ? { [source]: [] } : {},
    expect: { output: [] },
  });
}
