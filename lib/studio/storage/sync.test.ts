import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { applyDelta, deltaBetween, patched } from '../history';
import { dataFileOf } from '../project';
import { browserHome, removeProject } from './browser-home';
import { EMPTY } from './home';
import { dropJournal, recover, writeJournal } from './journal';
import { randomId } from './local';
import { startSync } from './sync';

beforeEach(() => {
  const methods = {
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => (storage[key] = value),
    removeItem: (key) => delete storage[key],
  };
  const storage = Object.create(methods);
  vi.stubGlobal('localStorage', storage);
});

async function storedProject(files) {
  const id = randomId();
  await browserHome(id, { id, name: id, openedAt: 0, changedAt: 0 }).write(
    EMPTY,
    deltaBetween(EMPTY, { ...EMPTY, files }),
  );
  return { id, stored: async () => (await browserHome(id).read(EMPTY)).files };
}

/** A tab that hears of no change until it looks. `around` stands between it and each write. */
async function openTab(id, around = (write) => write()) {
  const home = browserHome(id);
  const { content, knowledge, keys } = recover(id, await home.read(EMPTY));
  keys.forEach(dropJournal);
  const tab = {
    content,
    state: undefined,
    type: (path, text) => (tab.content = { ...tab.content, files: patched(tab.content.files, { [path]: text }) }),
    close() {
      writeJournal({ project: id, name: id }, tab.content, tab.sync.knowledge());
      tab.sync.stop();
    },
    sync: startSync(
      { read: home.read, write: (...args) => around(() => home.write(...args), args[1]), watch: () => () => undefined },
      {
        content: () => tab.content,
        take: (delta) => (tab.content = applyDelta(tab.content, delta)),
        report: (state) => (tab.state = state),
      },
      knowledge,
    ),
  };
  await tab.sync.refresh();
  return tab;
}

test.each([
  ['mine', 'second'],
  ['theirs', 'first'],
])('two tabs merge different files, and ask about one file: keep %s', async (keep, winner) => {
  const { id, stored } = await storedProject({ a: 'a', b: 'b', c: 'c' });
  const [first, second] = [await openTab(id), await openTab(id)];
  first.type('a', 'first');
  first.type('b', undefined);
  await first.sync.save();
  second.type('a', 'second');
  second.type('c', 'second');
  await second.sync.save();

  expect(await stored()).toEqual({ a: 'first', c: 'second' });
  expect(second.content.files).toEqual({ a: 'second', c: 'second' });
  expect(second.state).toEqual({ pending: true, conflicts: [{ part: 'files', path: 'a', theirs: 'first' }] });
  await second.sync.resolve(second.state.conflicts[0], keep);
  expect([await stored(), second.content.files]).toEqual(Array(2).fill({ a: winner, c: 'second' }));
  expect(second.state).toEqual({ pending: false, conflicts: [] });
});

test('a data file that cannot be saved holds no text back, and is saved later', async () => {
  const { id, stored } = await storedProject({ a: 'a' });
  let full = true;
  const tab = await openTab(id, (write, delta) =>
    full && delta.data.big ? Promise.reject(new Error('full')) : write(),
  );
  tab.content = { ...tab.content, files: { a: 'typed' }, data: { big: dataFileOf(new Blob(['rows'])) } };
  await tab.sync.save();
  expect([await stored(), tab.state]).toMatchObject([{ a: 'typed' }, { pending: true, failure: { message: 'full' } }]);
  expect(writeJournal({ project: id, name: id }, tab.content, tab.sync.knowledge())).toBe(false);
  expect(recover(id, await browserHome(id).read(EMPTY)).lostData).toEqual(['big']);

  full = false;
  await tab.sync.save();
  expect(tab.state).toEqual({ pending: false, conflicts: [] });
  expect(await (await browserHome(id).read(EMPTY)).data.big.blob.text()).toBe('rows');
});

test('a project that is deleted elsewhere stays in the tab, and is not made again in part', async () => {
  const { id, stored } = await storedProject({ a: 'a', b: 'b' });
  const tab = await openTab(id);
  await removeProject(id);
  tab.type('a', 'typed');
  await tab.sync.save();
  await tab.sync.refresh();
  expect([tab.content.files, tab.state.failure.code]).toEqual([{ a: 'typed', b: 'b' }, 'PROJECT_GONE']);
  await expect(stored()).rejects.toMatchObject({ code: 'PROJECT_GONE' });
});

test('what a closed tab had not saved is a conflict if the file has changed since', async () => {
  const { id, stored } = await storedProject({ a: 'a' });
  const [closing, other] = [await openTab(id), await openTab(id)];
  closing.type('a', 'unsaved');
  closing.close();
  other.type('a', 'later');
  await other.sync.save();
  const reopened = await openTab(id);
  expect([await stored(), reopened.content.files]).toEqual([{ a: 'later' }, { a: 'unsaved' }]);
  expect(reopened.state.conflicts).toHaveLength(1);
});

test('one tab loses nothing and is asked nothing, however its writes fail and whenever it reloads', async () => {
  const typing = fc.tuple(fc.constantFrom('a', 'b'), fc.constantFrom('1', '2', '3', undefined));
  const step = fc.oneof(typing, fc.constantFrom('saved', 'refused', 'unanswered', 'reload'));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 16, size: 'max' }), async (steps) => {
      const { id, stored } = await storedProject({ a: '1' });
      let [outcome, wanted] = ['saved', { a: '1' }];
      async function around(write) {
        const result = outcome === 'refused' ? undefined : await write();
        if (outcome !== 'saved') throw new Error(outcome);
        return result;
      }
      let tab = await openTab(id, around);
      for (const step of [...steps, 'reload', 'saved']) {
        if (step === 'reload') {
          tab.close();
          tab = await openTab(id, around);
        } else if (Array.isArray(step)) {
          tab.type(...step);
          wanted = patched(wanted, { [step[0]]: step[1] });
        } else {
          outcome = step;
          await tab.sync.save();
        }
        expect([tab.content.files, tab.state.conflicts]).toEqual([wanted, []]);
      }
      expect(await stored()).toEqual(wanted);
    }),
    { seed: 4, numRuns: 300 },
  );
});
