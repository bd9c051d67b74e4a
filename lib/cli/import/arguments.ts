import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { Refusal } from '../../engine/refusal';
import { binding, type ReadOptions } from '../../project/schema/binding';
import type { Reach } from '../../sources/dataset';
import type { SourceProposal } from '../../sources/infer/proposal';
import { entityName, findSources } from '../../sources/infer/sources';
import { freeName } from '../../sources/infer/words';
import { isRemote } from '../../sources/locate';
import { normalPath } from '../../sources/paths';
import { checkNoCredentials } from '../../sources/postgres/address';
import { WrongCall } from '../command';
import { isInside } from '../walk';

export interface SourceOptions {
  option?: string[];
  table?: string[];
  name?: string;
}

const READ_OPTIONS = binding.shape.physical.shape.options.unwrap();

function readOptions(pairs: string[]): ReadOptions {
  const stated: Record<string, unknown> = {};
  for (const pair of pairs) {
    const [, name = '', text = ''] = /^(\w+)=(.*)$/s.exec(pair) ?? [];
    if (!Object.hasOwn(READ_OPTIONS.shape, name)) {
      throw new WrongCall(
        `--option takes NAME=VALUE, and "${pair}" names none of ${Object.keys(READ_OPTIONS.shape).join(', ')}.`,
      );
    }
    const typed = {
      skip_rows: Number(text),
      trim: { true: true, false: false }[text] ?? text,
      null_values: text.split(','),
    };
    stated[name] = typed[name as keyof typeof typed] ?? text;
    const problem = READ_OPTIONS.safeParse(stated).error?.issues[0];
    if (problem) throw new WrongCall(`--option ${pair}: ${problem.message}.`);
  }
  return stated;
}

/** From the project's folder for what is in it, else absolute. */
function storePath(root: string, input: string): string {
  if (!existsSync(input)) throw new Refusal('FILE_NOT_FOUND', `${input} does not exist.`);
  const absolute = path.join(realpathSync(path.dirname(path.resolve(input))), path.basename(path.resolve(input)));
  return normalPath(isInside(root, absolute) ? path.relative(root, absolute) : absolute);
}

export async function sourcesOf(
  reach: Reach,
  root: string,
  inputs: string[],
  { option = [], table = [], name }: SourceOptions,
) {
  const stated = readOptions(option);
  if (name?.trim() === '') throw new WrongCall('--name takes the name of an entity, and is empty.');
  const [database, ...more] = inputs.filter(isRemote);
  for (const address of inputs.filter(isRemote)) checkNoCredentials(address);
  if (database !== undefined && !/^(jdbc:|postgres)/i.test(database)) {
    throw new WrongCall(
      `${database} is not on this machine. Import a sample of it, and then change the binding's location.`,
    );
  }
  if (more.length > 0 || (database === undefined) !== (table.length === 0)) {
    throw new WrongCall('Give one database address together with a --table for each of its tables.');
  }

  const found = await findSources(
    reach,
    inputs.filter((input) => !isRemote(input)).map((input) => storePath(root, input)),
  );
  const sources: SourceProposal[] = found.sources;
  for (const each of table) {
    const own = freeName(
      entityName(each.split('.').at(-1)!),
      sources.map((source) => source.name),
      '',
    );
    sources.push({ name: own, physical: { type: 'JDBC', location: database!, table: each } });
  }
  if (sources.length === 0)
    throw new Refusal('NO_DATA', `No CSV, JSON, Parquet, XLSX or Delta data is in ${inputs.join(', ')}.`);
  if (name !== undefined && sources.length > 1 && stated.sheet === undefined) {
    throw new WrongCall(`--name takes one source, and these are ${sources.length}.`);
  }

  const isChosen = ({ physical: { options } }: SourceProposal) =>
    stated.sheet === undefined ||
    options?.sheet === undefined ||
    options.sheet.toLowerCase() === stated.sheet.toLowerCase();
  const chosen = sources.some(isChosen) ? sources.filter(isChosen) : sources.slice(0, 1);
  return {
    ignored: found.ignored,
    sources: chosen.map(({ name: own, physical }) => ({
      name: name ?? own,
      physical: { ...physical, options: { ...physical.options, ...stated } },
    })),
  };
}
