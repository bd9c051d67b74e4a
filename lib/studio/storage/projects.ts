// What a user can do with whole projects. Nothing here overwrites one: whatever is opened from outside is a new project.
import { create } from 'zustand';
import { findConfig } from '../../project/layout';
import { loadExample } from '../examples';
import { deltaBetween, type Content } from '../history';
import { notify } from '../notifications';
import { edit, renameProject, useProject, type OpenedProject } from '../project';
import { browserHome, listProjects, removeProject, updateProject } from './browser-home';
import type { ProjectRecord } from './database';
import { connectFolder, isFolderId } from './folder-home';
import { EMPTY } from './home';
import { dropJournal, dropJournalsOf, readJournals, recover } from './journal';
import { randomId, remember } from './local';
import { portableContent } from './portable';
import { beginSession, endSession, requireSaved, saveNow, useSaving, type Opening } from './session';

/** In sessionStorage, so that each tab comes back to its own project. */
export const OPEN_PROJECT_KEY = 'cdme-open-project';

const NEW_FILES = { 'cdme_config.yaml': 'cdme:\n  version: "1.0"\n' };

/** `unstored` marks a project that the database had no room for, and that only a journal holds. */
type ListedProject = ProjectRecord & { unstored?: boolean };

/** The browser's projects, the last opened first. */
export const useProjects = create<{ projects: ListedProject[] }>(() => ({ projects: [] }));

export async function refreshProjects(): Promise<ListedProject[]> {
  // A database that cannot be opened shows as a failed save, with its cause.
  const stored = await listProjects().catch(() => []);
  const noted = new Map([...readJournals().values()].map(({ project, name }) => [project, name]));
  const unstored = [...noted]
    .filter(([id]) => !isFolderId(id) && !stored.some((project) => project.id === id))
    .map(([id, name]) => ({ id, name, openedAt: Date.now(), changedAt: Date.now(), unstored: true }));
  const projects = [...unstored, ...stored];
  useProjects.setState({ projects });
  const { id, name } = useProject.getState();
  const open = projects.find((project) => project.id === id);
  if (open && open.name !== name) renameProject(open.name);
  return projects;
}

function freeName(wanted: string): string {
  const taken = new Set(useProjects.getState().projects.map(({ name }) => name));
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted} ${count}`;
  return name;
}

type Source = Pick<Opening, 'place' | 'home' | 'example' | 'recovered'> & Pick<OpenedProject, 'id' | 'name' | 'start'>;

function show({ id, name, start, ...source }: Source, content: Content, knowledge: Opening['knowledge']): void {
  beginSession({ ...source, knowledge, project: { ...content, id, name, start } });
  remember('sessionStorage', OPEN_PROJECT_KEY, id);
  void refreshProjects();
}

/** Opens what a home holds, with whatever an earlier page could not save to it. */
async function resume(source: Source, stored: Content): Promise<void> {
  await requireSaved();
  const { content, knowledge, keys, lostData, example = source.example } = recover(source.id, stored);
  // Where there was no room for an example's data, the site still has it.
  const isBare = source.example !== undefined && Object.keys(stored.data).length === 0;
  const spare =
    example && (isBare || lostData.length > 0) ? await loadExample(example).catch(() => undefined) : undefined;
  const refetched = Object.entries(spare?.data ?? {}).filter(([path]) => isBare || lostData.includes(path));
  const data = { ...content.data, ...Object.fromEntries(refetched) };
  keys.forEach(dropJournal);
  show({ ...source, example, recovered: keys.length > 0 }, { ...content, data }, knowledge);

  const lost = lostData.filter((path) => !Object.hasOwn(data, path));
  if (lost.length === 0) return;
  notify({ tone: 'error', title: 'Some data files were not saved', detail: `Add them again: ${lost.join(', ')}.` });
}

export async function openStored({ unstored, ...record }: ListedProject): Promise<void> {
  const { id, name, example, start } = record;
  if (id === useProject.getState().id) return;
  const home = browserHome(id, unstored ? record : undefined);
  await resume({ id, name, place: 'browser', home, example, start }, await home.read(EMPTY));
  // Only the order of the list depends on this, so a full quota must not keep the project shut.
  await updateProject(id, { openedAt: Date.now() }).catch(() => undefined);
}

export async function openFolder(): Promise<void> {
  const { id, name, home } = await connectFolder();
  await resume({ id, name, place: 'folder', home }, await home.read(EMPTY));
  if (findConfig(Object.keys(useProject.getState().files))) return;
  // A folder that is only looked at is left as it is. The first edit makes it a project.
  const stop = useProject.subscribe(({ id: open, files, past }) => {
    if (open === id && past.length === 0) return;
    stop();
    if (open !== id || findConfig(Object.keys(files))) return;
    edit({ ...files, ...NEW_FILES }, { label: 'Start the project', undo: 'none' });
  });
}

function freshRecord(name: string, more: Partial<ProjectRecord> = {}): ProjectRecord {
  return { id: randomId(), name: freeName(name), openedAt: Date.now(), changedAt: Date.now(), ...more };
}

async function begin(record: ProjectRecord, content: Content, leave: () => Promise<unknown>): Promise<void> {
  const home = browserHome(record.id, record);
  // Stored whole before it is shown, so that a reload finds all of it or none. If that fails it opens all the same,
  // and the session says why it is not saved.
  const stored = await home
    .write(EMPTY, deltaBetween(EMPTY, content))
    .then(() => home.read(EMPTY))
    .catch(() => undefined);
  await leave();
  show({ ...record, place: 'browser', home }, stored ?? content, { base: stored ?? EMPTY });
}

/** Makes a project in the browser and opens it. A name that is taken gets a number. */
export async function createProject(project: Omit<OpenedProject, 'id'>, example?: string): Promise<void> {
  const { name, start, files, side = {}, data = {} } = project;
  await requireSaved();
  await begin(freshRecord(name, { example, start }), { files, side, data }, requireSaved);
}

export const newProject = (name = 'My project'): Promise<void> => createProject({ name, files: NEW_FILES });

/** Opens a copy of an example: the one that is there already, if it is unchanged. */
export async function openExample(id: string): Promise<void> {
  await requireSaved();
  const copy = (await refreshProjects()).find(({ example }) => example === id);
  await (copy ? openStored(copy) : createProject(await loadExample(id), id));
}

export async function openZip(zip: File): Promise<void> {
  const { unpackProject } = await import('./archive');
  const content = await unpackProject(zip, zip.name);
  await createProject({ name: zip.name.replace(/\.zip$/i, '') || 'My project', ...content });
}

/** Copies the open project as the page has it, saved or not, and opens the copy. */
export async function duplicateProject(): Promise<void> {
  const { id, name } = useProject.getState();
  const isGone = useSaving.getState().failure?.code === 'PROJECT_GONE';
  await begin(freshRecord(isGone ? name : `${name} copy`), portableContent(), saveNow);
  if (isGone) dropJournalsOf(id);
}

export async function renameStored(id: string, name: string): Promise<void> {
  await updateProject(id, { name, example: undefined });
  await refreshProjects();
}

/** Deletes a project with its data and runs. If it is the open one, `openAnother` is called. */
export async function deleteProject(id: string, openAnother: () => Promise<void>): Promise<void> {
  await removeProject(id);
  const wasOpen = id === useProject.getState().id;
  if (wasOpen) endSession();
  dropJournalsOf(id);
  await refreshProjects();
  await (wasOpen ? openAnother() : saveNow());
}
