import { Option, type Command } from 'commander';
import { inDirectory } from './directory';
import { format, type Run } from './options';

export function addInit(program: Command, run: Run): void {
  inDirectory(program.command('init'), 'the directory to write the project to', '.')
    .description('start a project: an app, its test and a workflow; overwrites nothing')
    .requiredOption('--grafana <version>', 'the version of your Grafana: major.minor or "cloud"')
    .addOption(
      new Option(
        '--edition <edition>',
        'the edition of your Grafana; with "oss", the app uses nothing that needs a licence',
      )
        .choices(['enterprise', 'oss'])
        .default('enterprise'),
    )
    .addOption(
      new Option('--tool <tool>', 'the tool that the GitHub workflow deploys with')
        .choices(['terraform', 'opentofu'])
        .default('terraform'),
    )
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/init.js')).init));
}
