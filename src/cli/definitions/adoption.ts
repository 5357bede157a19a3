import type { Command } from 'commander';
import { DIRECTORY_HELP, inDirectory } from './directory';
import { allDashboards, format, grafana, organizations, stack, verbose, type Run } from './options';

/** The commands that hold the code and a server together. */
export function addAdoption(program: Command, run: Run): void {
  program
    .command('import')
    .description('write a live Grafana, or provisioning files, as TypeScript')
    .argument('[files...]', 'access-control provisioning files; without any, the Grafana at GRAFANA_URL')
    .option('--out <file>', 'write the code here instead of to standard output')
    .option('--force', 'overwrite the file of --out if it exists')
    .addOption(grafana('the Grafana version that the provisioning files are for'))
    .option(
      '--org <id>',
      'read the organization with this id, which needs user:password in GRAFANA_AUTH; may be repeated',
      organizations,
    )
    .option('--catalog <file>', 'a file from "grafana-rbac pull", for the code to use in place of the built-in catalog')
    .addOption(allDashboards())
    .addOption(format('typescript', 'json'))
    .action(run(async () => (await import('../commands/import.js')).importCommand));
  inDirectory(program.command('drift'), DIRECTORY_HELP)
    .description('compare the Grafana at GRAFANA_URL with the code')
    .addOption(stack())
    .addOption(allDashboards())
    .addOption(verbose())
    .addOption(format('text', 'markdown', 'json'))
    .action(run(async () => (await import('../commands/drift.js')).drift));
  inDirectory(program.command('preflight'), DIRECTORY_HELP)
    .description('say whether GRAFANA_AUTH can deploy the code to the Grafana at GRAFANA_URL')
    .addOption(stack())
    .option('--state <file>', 'the output of "terraform state pull", to tell what the stack manages already')
    .option('--require-remote-state', 'refuse a stack whose state is a local file')
    .option(
      '--write-missing <file>',
      'write the optional references that Grafana lacks to this .json file, for "terraform plan -var-file"',
    )
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/preflight.js')).preflight));
  inDirectory(program.command('remove-default-grants'), DIRECTORY_HELP)
    .description("list the default grants that the code calls 'removed' and the Grafana at GRAFANA_URL still has")
    .option('--stack <name>', 'only what this cdktf stack declares; STACK/INSTANCE for one of its instances')
    .option('--apply', 'remove the grants instead of listing them; no other command writes to Grafana')
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/remove-default-grants.js')).removeDefaultGrantsCommand));
  program
    .command('pull')
    .description('save the roles and actions of the Grafana at GRAFANA_URL as a catalog')
    .option('--out <file>', 'write the catalog here instead of to standard output')
    .option('--force', 'overwrite the file of --out even if it is not a catalog')
    .addOption(format('json'))
    .action(run(async () => (await import('../commands/pull.js')).pull));
}
