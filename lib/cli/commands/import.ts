import { existsSync } from 'node:fs';
import path from 'node:path';
import { compile } from '../../compiler/compile';
import { openNativeEngine } from '../../engine/native';
import { Refusal } from '../../engine/refusal';
import { loadProject } from '../../project/load';
import { diskStore } from '../../sources/disk-store';
import { addProposal } from '../../sources/infer/documents';
import { proposeModel } from '../../sources/infer/propose';
import { starterMapping } from '../../sources/infer/starter';
import { PROJECT_OPTION, repeated, type CliCommand } from '../command';
import { sourcesOf, type SourceOptions } from '../import/arguments';
import { dataPlacer, writeDocuments } from '../import/place';
import { rebind } from '../import/rebind';
import { driftText, proposalJson, proposalText } from '../import/report';
import { projectRoot, readDocuments } from '../project-folder';

interface Options extends SourceOptions {
  project: string;
  rebind?: string;
  copy: boolean;
  mapping: boolean;
  dryRun?: boolean;
}

const importFiles: CliCommand<[inputs: string[]], Options> = {
  summary: 'Infer entities, keys and relationships from data, and write them into a project',
  examples: [
    'cdme import exports/ --project my-project',
    'cdme import orders.csv customers.xlsx --option date_format=DD/MM/YYYY',
    'cdme import orders-new.csv --rebind Order --dry-run',
    'cdme import jdbc:postgresql://localhost/sales --table orders --table customers',
  ],
  declare: (command) =>
    command
      .argument('<files...>', 'files, folders, or the address of a PostgreSQL database')
      .option(...PROJECT_OPTION)
      .option(
        '--option <name=value>',
        'a read option, such as date_format or encoding, in place of detecting it',
        repeated,
      )
      .option('--table <name>', 'a table of the database', repeated)
      .option('--name <entity>', "the entity's name, when there is one source")
      .option('--rebind <entity>', 'point an entity at newer data, and show how that differs')
      .option('--no-copy', 'refer to files outside the project where they are, and do not copy them into data/')
      .option('--no-mapping', 'write no starter mapping')
      .option('--dry-run', 'show what would be written, and write nothing'),

  async run([inputs], options, terminal) {
    const exists = existsSync(options.project);
    const root = exists ? projectRoot(options.project) : path.resolve(options.project);
    const { files, unreadable } = exists ? readDocuments(root) : { files: {}, unreadable: [] };
    if (unreadable[0]) throw new Refusal(unreadable[0].code, unreadable[0].message);
    const compilation = compile(loadProject(files));
    const { entities, mappings } = compilation;
    const engine = await openNativeEngine();
    const shop = { engine, store: diskStore(root), signal: terminal.signal, onProgress: terminal.progress };
    const placer = dataPlacer(root, shop.store, options.copy);
    try {
      const { sources, ignored } = await sourcesOf(shop, root, inputs, options);

      const { rebind: name, dryRun } = options;
      if (name !== undefined) {
        const drift = await rebind(name, sources, { root, compilation, shop, placer, dryRun });
        await terminal.answer(drift, () => driftText(name, drift, dryRun));
        return drift.missing.length > 0 ? 1 : 0;
      }

      const known = sources.filter(({ name }) => entities.has(name));
      const fresh = sources.filter((source) => !known.includes(source));
      const proposal = await proposeModel({ ...shop, sources: fresh, existing: [...entities.values()] });
      for (const source of known) {
        const message = `The project has an entity ${source.name} already. Import ${source.physical.location} alone, with --rebind ${source.name} or with another --name.`;
        proposal.problems.push({ ...source, code: 'ALREADY_EXISTS', message });
      }
      for (const entity of proposal.entities) entity.physical = await placer.place(entity);
      const mapping =
        options.mapping && mappings.size === 0 ? starterMapping(proposal, [...entities.keys()]) : undefined;
      let written: string[] = [];
      if (proposal.entities.length > 0 && !dryRun) {
        const after = addProposal(files, proposal, mapping);
        await placer.copy();
        written = await writeDocuments(root, files, after);
      }

      for (const { code, message } of proposal.problems) terminal.note(`${code}: ${message}`);
      const outcome = { proposal, ignored, written, mapping: mapping?.name, project: options.project };
      await terminal.answer(proposalJson(outcome), () => proposalText(outcome));
      return proposal.problems.length > 0 ? 1 : 0;
    } finally {
      await engine.close();
    }
  },
};

export default importFiles;
