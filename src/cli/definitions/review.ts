import { Option, type Command } from 'commander';
import { InputError } from '../../support/errors';
import { oneDirectory } from './directory';
import { format, grafana, verbose, type Run } from './options';

/** The command that compares. */
export function addReview(program: Command, run: Run): void {
  program
    .command('review')
    .description('say who gains and loses what, in a plan or between two synthesized outputs')
    .argument(
      '[plan-or-before]',
      '"terraform show -json" of a plan, "-" for standard input, or the earlier output directory',
    )
    .argument('[after]', 'the later output directory')
    .option('--dir <dir>', 'the later output directory, or the only one with --from-nothing; the same as the argument')
    .addOption(
      new Option(
        '--fail-on <level>',
        'exit 1 on any gain of access ("widening"), or on a risk of this severity or higher that the code does not acknowledge',
      ).choices(['widening', 'medium', 'high', 'critical']),
    )
    .option(
      '--accept <pattern>',
      'at Terraform addresses that match, let new tokens, flows of data and changes that are not understood pass --fail-on; * is any text; may be repeated',
      (pattern: string, earlier: string[] = []) => [...earlier, pattern],
    )
    .option('--from-nothing', 'review one output directory as a first deploy')
    .addOption(verbose())
    .addOption(grafana('the Grafana version, for Terraform that does not state one'))
    .option('--rules <file>', 'a JavaScript module that exports an array of your own risk rules')
    .addOption(format('text', 'markdown', 'json'))
    .hook('preAction', placeDirectory)
    .action(run(async () => (await import('../commands/review.js')).reviewCommand));
}

/** Puts `--dir` where the argument that it stands for would be. */
function placeDirectory(command: Command): void {
  const { dir, fromNothing } = command.opts<{ dir?: string; fromNothing?: boolean }>();
  const position = fromNothing ? 0 : 1;
  command.processedArgs[position] = oneDirectory(command.args[position], dir);
  if (command.processedArgs[0] === undefined)
    throw new InputError(
      'Give what to review: a plan as JSON, two output directories with the earlier one first, or --from-nothing and one.',
    );
}
