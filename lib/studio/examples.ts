import { dataFileOf, type OpenedProject } from './project';
import { fetchOk, siteUrl } from './site';

export interface Example {
  id: string;
  name: string;
  description: string;
  mapping: string;
  epoch?: string;
  files: string[];
}

const read = (path: string): Promise<Response> => fetchOk(siteUrl(`examples/${path}`), `the example file ${path}`);

export const listExamples = async (): Promise<Example[]> => (await read('index.json')).json();

/** An example's content. With no id, it is the one that a first visit shows. */
export async function loadExample(id?: string): Promise<Omit<OpenedProject, 'id'>> {
  const example = (await listExamples()).find((each) => id === undefined || each.id === id);
  if (!example) throw new Error(`There is no example called ${id}.`);
  const blobs = await Promise.all(
    example.files.map(async (path) => [path, await (await read(`${example.id}/${path}`)).blob()] as const),
  );
  const texts = blobs.filter(([path]) => path.endsWith('.yaml'));
  const data = blobs.filter((entry) => !texts.includes(entry));
  return {
    name: example.name,
    files: Object.fromEntries(await Promise.all(texts.map(async ([path, blob]) => [path, await blob.text()]))),
    data: Object.fromEntries(data.map(([path, blob]) => [path, dataFileOf(blob)])),
    start: { mapping: example.mapping, epoch: example.epoch },
  };
}
