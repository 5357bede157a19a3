import { Option, type Command } from 'commander';
import { format, type Run } from './options';

export function addInit(program: Command, run: Run): void {
  program
    .command('init')
    .description('start a project: an app, its test and a workflow; overwrites nothing')
    .argument('[dir]', 'where to write it', '.')
    .requiredOption('--grafana <version>', 'the version of your Grafana: major.minor or "cloud"')
    .addOption(
      new Option('--edition <edition>', 'with "oss", the app needs no licence')
        .choices(['enterprise', 'oss'])
        .default('enterprise'),
    )
    .addOption(
      new Option('--tool <tool>', 'what the workflow deploys with')
        .choices(['terraform', 'opentofu'])
        .default('terraform'),
    )
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/init.js')).init));
}
