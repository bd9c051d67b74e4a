import { Command, CommanderError } from 'commander';
import { PRODUCT_VERSION } from '../project/version';
import { describeFailure } from './failure';
import { COMMANDS } from './registry';
import { openTerminal, type Streams, type Terminal } from './terminal';

const JSON_OPTION = ['--json', 'print one JSON value on standard output, and nothing else'] as const;

const OVERVIEW = `
Examples:
  cdme init shop && cd shop
  cdme run order_summary --out runs/first
  cdme trace runs/first --where customer_id=C1 --column revenue
  cdme studio .

Exit status: 0 done; 1 the project, the data or the run is at fault; 2 a wrong call.
Each command has its own --help, with examples.`;

/** Runs one call of `cdme`, given the words after its name, and gives the exit status. It never throws. */
export async function runProgram(words: string[], streams: Streams, signal: AbortSignal): Promise<number> {
  // Known before parsing, because a call that does not parse is answered in JSON too.
  const json = words.slice(0, words.includes('--') ? words.indexOf('--') : undefined).includes('--json');
  const terminal = openTerminal(streams, json, signal);
  try {
    return await dispatch(words, streams, terminal);
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    const { code, message, status } = describeFailure(error, signal);
    terminal.note(`${code}: ${message}`);
    if (status === 2) terminal.note(`See cdme ${[...calledCommand(words), '--help'].join(' ')}`);
    if (json && !terminal.hasAnswered()) await terminal.answer({ error: { code, message } }, () => '');
    return status;
  } finally {
    terminal.close();
  }
}

/** The name of the command that the words call, as a list of one, or of none. */
function calledCommand(words: string[]): string[] {
  const name = words.find((word) => word !== '--json') ?? '';
  return Object.hasOwn(COMMANDS, name) ? [name] : [];
}

async function dispatch(words: string[], streams: Streams, terminal: Terminal): Promise<number> {
  const program = new Command('cdme')
    .description('Data mappings that cannot double-count, runs that lose no record, numbers that show their sources.')
    .option(...JSON_OPTION)
    .option('-V, --version', 'print the version')
    .enablePositionalOptions()
    .addHelpText('after', OVERVIEW)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: () => undefined,
    });

  const called = calledCommand(words);
  if (called.length === 0 && words.some((word) => word === '--version' || word === '-V')) {
    await terminal.answer({ version: PRODUCT_VERSION }, () => PRODUCT_VERSION);
    return 0;
  }

  let status = 0;
  for (const [name, load] of Object.entries(COMMANDS)) {
    if (called.length > 0 && !called.includes(name)) continue;
    const { default: definition } = await load();
    const command = program.command(name).description(definition.summary);
    definition.declare(command);
    command
      .option(...JSON_OPTION)
      .addHelpText('after', ['\nExamples:', ...definition.examples].join('\n  '))
      .action(async () => {
        status = await definition.run(command.processedArgs, command.opts(), terminal);
      });
  }
  await program.parseAsync(words, { from: 'user' });
  return status;
}
