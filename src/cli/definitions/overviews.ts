import type { Command } from 'commander';
import { inDirectory, SOURCE_HELP } from './directory';
import { answering, format, type Run } from './options';

/** The commands that show all access at once. */
export function addOverviews(program: Command, run: Run): void {
  answering(inDirectory(program.command('show'), SOURCE_HELP))
    .description('show who can do what')
    .option('--verbose', 'in text output, list every role and grant of each principal in place of the summary')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/show.js')).show));
  answering(inDirectory(program.command('report'), SOURCE_HELP))
    .description('write the audit page, or a CSV file for an access review')
    .requiredOption('--out <file>', 'the .html or .csv file to write')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/report.js')).report));
}
