import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError, messageOf } from '../support/errors';
import { note, type Outcome } from './outcome';

const OUTPUT_DIRECTORY = 'cdktf.out';
const DIRECTORY_HELP = "cdktf's output directory";

const format = (...choices: string[]): Option =>
  new Option('--format <format>', 'form of the result').choices(choices).default(choices[0]);
const stack = (): Option => new Option('--stack <name>', 'only the Grafana of this stack, or of this stack/instance');
const verbose = (): Option => new Option('--verbose', 'in text, every change with its exact permissions');
const grafana = (what: string): Option =>
  new Option('--grafana <version>', `${what}: major.minor or "cloud" (default: the newest)`);

function organizations(value: string, earlier: number[] = []): number[] {
  if (!/^[1-9]\d{0,14}$/.test(value)) throw new InvalidArgumentError("An organization's id is a whole number from 1.");
  return [...earlier, Number(value)];
}

/** The options of the commands that answer from synthesized code, or from a server. */
function answering(command: Command): Command {
  return command
    .addOption(stack().conflicts('live'))
    .option('--org <id>', 'only this organization; may be repeated', organizations)
    .option('--live', 'ask the Grafana at GRAFANA_URL, with GRAFANA_AUTH, instead of the code');
}

// Each command is loaded only when it runs, so that none pays for another's dependencies.
function addCommands(program: Command, finish: (outcome: Outcome) => void): void {
  const run =
    <Arguments extends unknown[]>(load: () => Promise<(...args: Arguments) => Outcome | Promise<Outcome>>) =>
    async (...args: unknown[]): Promise<void> =>
      finish(await (await load())(...(args as Arguments)));
  const asking = (name: string): Command =>
    answering(program.command(name))
      .option('--dir <dir>', DIRECTORY_HELP, OUTPUT_DIRECTORY)
      .addOption(format('text', 'json'));

  program
    .command('roles')
    .description('list the fixed and basic roles, or show one with its permissions')
    .argument('[name]', 'such as fixed:alerting.rules:writer or basic:viewer')
    .addOption(grafana('whose catalog to show'))
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('./commands/roles.js')).roles));
  answering(program.command('show'))
    .description('show who holds what')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('./commands/show.js')).show));
  asking('can')
    .description('decide whether a principal may do something, and say why')
    .argument('<principal>', 'team:NAME, user:EMAIL, service-account:NAME or basic:Viewer')
    .argument('<action>', 'such as alert.rules:write')
    .argument('[scope]', 'such as folders:uid:payments; without it, on anything at all')
    .action(run(async () => (await import('./commands/can.js')).can));
  asking('who-can')
    .description('list who may do something, and why')
    .argument('<action>', 'such as alert.rules:delete')
    .argument('[scope]', 'such as folders:uid:payments; without it, on anything at all')
    .action(run(async () => (await import('./commands/who-can.js')).whoCanCommand));
  program
    .command('review')
    .description('say who gains and loses what, in a plan or between two synthesized outputs')
    .argument(
      '<plan-or-before>',
      '"terraform show -json" of a plan, "-" for standard input, or the earlier output directory',
    )
    .argument('[after]', 'the later output directory')
    .addOption(
      new Option('--fail-on <level>', 'exit 1 on any gain, or on a risk this grave').choices([
        'widening',
        'high',
        'critical',
      ]),
    )
    .option(
      '--accept <pattern>',
      'let changes that are not understood pass at these addresses; * is any text; may be repeated',
      (pattern: string, earlier: string[] = []) => [...earlier, pattern],
    )
    .addOption(verbose())
    .addOption(grafana('for a plan that does not say'))
    .option('--rules <file>', 'a JavaScript module that exports an array of your own risk rules')
    .addOption(format('text', 'markdown', 'json'))
    .action(run(async () => (await import('./commands/review.js')).reviewCommand));
  answering(program.command('report'))
    .description('write the audit page')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .requiredOption('--out <file>', 'the HTML file to write')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('./commands/report.js')).report));
  program
    .command('import')
    .description('write a live Grafana, or provisioning files, as TypeScript')
    .argument('[files...]', 'access-control provisioning files; without any, the Grafana at GRAFANA_URL')
    .option('--out <file>', 'write the code here instead of to standard output')
    .option('--force', 'overwrite that file')
    .addOption(grafana('the version that the files are for'))
    .option('--org <id>', 'read this organization, with basic auth; may be repeated', organizations)
    .option('--catalog <file>', 'a pulled catalog for the code to use')
    .addOption(format('typescript', 'json'))
    .action(run(async () => (await import('./commands/import.js')).importCommand));
  program
    .command('drift')
    .description('compare the Grafana at GRAFANA_URL with the code')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .addOption(stack())
    .addOption(verbose())
    .addOption(format('text', 'markdown', 'json'))
    .action(run(async () => (await import('./commands/drift.js')).drift));
  program
    .command('preflight')
    .description('say whether GRAFANA_AUTH can deploy the code to the Grafana at GRAFANA_URL')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .addOption(stack())
    .option('--state <file>', 'the output of "terraform state pull", to tell what is ours already')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('./commands/preflight.js')).preflight));
  program
    .command('pull')
    .description('save the roles and actions of the Grafana at GRAFANA_URL as a catalog')
    .option('--out <file>', 'write the catalog here instead of to standard output')
    .option('--force', 'overwrite that file even if it is no catalog')
    .addOption(format('json'))
    .action(run(async () => (await import('./commands/pull.js')).pull));
}

/** Returns the exit code. */
export async function runCommandLine(args: readonly string[], write: (text: string) => void): Promise<0 | 1 | 2> {
  const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as { version: string };
  const program = new Command('grafana-rbac')
    .description('Who can do what in Grafana: in your code, in a plan, and on the server.')
    .version(version)
    .addHelpText(
      'after',
      '\nExit 0: fine. 1: denied, gate tripped, drift found or not deployable. 2: bad input or a failure.',
    )
    .configureOutput({ writeOut: write, writeErr: (text) => note(text.trimEnd()) })
    .exitOverride();
  let code: 0 | 1 = 0;
  addCommands(program, ({ output, negative }) => {
    write(output);
    code = negative ? 1 : 0;
  });
  try {
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    note(
      `grafana-rbac: ${error instanceof InputError ? '' : 'unexpected failure, please report it: '}${messageOf(error)}`,
    );
    return 2;
  }
}
