import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Refusal } from '../../engine/refusal';
import { shellWord, type CliCommand } from '../command';
import { starterFiles } from '../starter';

const init: CliCommand<[dir: string]> = {
  summary: 'Write a small starter project, with data',
  examples: ['cdme init my-project', 'cdme init'],
  declare: (command) => command.argument('[dir]', 'the folder to write it in', '.'),

  async run([dir], _options, terminal) {
    const folder = path.resolve(dir);
    const exists = (file: string) => existsSync(path.join(folder, file));
    const files = Object.entries(starterFiles(path.basename(folder))).filter(
      ([file]) => !(file === '.gitignore' && exists(file)),
    );
    const taken = [...files.map(([file]) => file), 'config/cdme_config.yaml'].find(exists);
    if (taken) {
      throw new Refusal('ALREADY_EXISTS', `${path.join(dir, taken)} exists already, so nothing was written.`);
    }

    for (const [file, text] of files) {
      await mkdir(path.dirname(path.join(folder, file)), { recursive: true });
      await writeFile(path.join(folder, file), text, { flag: 'wx' });
    }
    const word = shellWord(dir);
    await terminal.answer({ project: folder, files: files.map(([file]) => file) }, () =>
      [
        `Wrote a starter project in ${folder}. Next:`,
        `  cdme studio ${word}`,
        `  cdme run order_summary --project ${word}`,
      ].join('\n'),
    );
    return 0;
  },
};

export default init;
