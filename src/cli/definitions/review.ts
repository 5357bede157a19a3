import { Option, type Command } from 'commander';
import { format, grafana, verbose, type Run } from './options';

/** The command that compares. */
export function addReview(program: Command, run: Run): void {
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
      'let new tokens, flows of data and what is not understood pass at these addresses; * is any text; may be repeated',
      (pattern: string, earlier: string[] = []) => [...earlier, pattern],
    )
    .option('--from-nothing', 'review one output directory as a first deploy')
    .addOption(verbose())
    .addOption(grafana('for a plan that does not say'))
    .option('--rules <file>', 'a JavaScript module that exports an array of your own risk rules')
    .addOption(format('text', 'markdown', 'json'))
    .action(run(async () => (await import('../commands/review.js')).reviewCommand));
}
