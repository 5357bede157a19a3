import type { Command } from 'commander';
import {
  allDashboards,
  DIRECTORY_HELP,
  format,
  grafana,
  organizations,
  OUTPUT_DIRECTORY,
  stack,
  verbose,
  type Run,
} from './options';

/** The commands that hold the code and a server together. */
export function addAdoption(program: Command, run: Run): void {
  program
    .command('import')
    .description('write a live Grafana, or provisioning files, as TypeScript')
    .argument('[files...]', 'access-control provisioning files; without any, the Grafana at GRAFANA_URL')
    .option('--out <file>', 'write the code here instead of to standard output')
    .option('--force', 'overwrite that file')
    .addOption(grafana('the version that the files are for'))
    .option('--org <id>', 'read this organization, with basic auth; may be repeated', organizations)
    .option('--catalog <file>', 'a pulled catalog for the code to use')
    .addOption(allDashboards())
    .addOption(format('typescript', 'json'))
    .action(run(async () => (await import('../commands/import.js')).importCommand));
  program
    .command('drift')
    .description('compare the Grafana at GRAFANA_URL with the code')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .addOption(stack())
    .addOption(allDashboards())
    .addOption(verbose())
    .addOption(format('text', 'markdown', 'json'))
    .action(run(async () => (await import('../commands/drift.js')).drift));
  program
    .command('preflight')
    .description('say whether GRAFANA_AUTH can deploy the code to the Grafana at GRAFANA_URL')
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .addOption(stack())
    .option('--state <file>', 'the output of "terraform state pull", to tell what is ours already')
    .option('--require-remote-state', 'refuse a stack whose state is a local file')
    .option('--write-missing <file>', 'write the optional references that Grafana lacks, for "plan -var-file"')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/preflight.js')).preflight));
  program
    .command('remove-default-grants')
    .description("list the default grants that the code calls 'removed' and the Grafana at GRAFANA_URL still has")
    .argument('[dir]', DIRECTORY_HELP, OUTPUT_DIRECTORY)
    .option('--stack <name>', 'only what this stack, or this stack/instance, declares')
    .option('--apply', 'remove them; no other command writes to Grafana')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/remove-default-grants.js')).removeDefaultGrantsCommand));
  program
    .command('pull')
    .description('save the roles and actions of the Grafana at GRAFANA_URL as a catalog')
    .option('--out <file>', 'write the catalog here instead of to standard output')
    .option('--force', 'overwrite that file even if it is no catalog')
    .addOption(format('json'))
    .action(run(async () => (await import('../commands/pull.js')).pull));
}
