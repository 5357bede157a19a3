import type { Command } from 'commander';
import { answering, SOURCE_HELP, format, OUTPUT_DIRECTORY, type Run } from './options';

/** The commands that show all access at once. */
export function addOverviews(program: Command, run: Run): void {
  answering(program.command('show'))
    .description('show who can do what')
    .argument('[dir]', SOURCE_HELP, OUTPUT_DIRECTORY)
    .option('--verbose', 'in text, every role and grant of each principal in place of the summary')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/show.js')).show));
  answering(program.command('report'))
    .description('write the audit page, or a CSV file for an access review')
    .argument('[dir]', SOURCE_HELP, OUTPUT_DIRECTORY)
    .requiredOption('--out <file>', 'the .html or .csv file to write')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/report.js')).report));
}
