import { Option, type Command } from 'commander';
import { OUTPUT_DIRECTORY, SOURCE_HELP } from './directory';
import { answering, format, grafana, type Run } from './options';

const ACTION_HELP =
  'an ability on a folder: view-dashboards, edit-dashboards, read-rules, edit-rules, provision-rules, see-alerts, silence or ' +
  'change-permissions; one on another resource: view, edit, query, act-as, read-secrets or change-permissions; or an action, such as alert.rules:write';
const SCOPE_HELP =
  "for an ability, a folder's uid or title, or dashboard:, data-source:, service-account:, contact-point: or policy-tree: with a uid or name; " +
  'for an action, a scope such as folders:uid:payments, or none for anything at all';

/** The commands that answer one question. */
export function addQuestions(program: Command, run: Run): void {
  const asking = (name: string): Command =>
    answering(program.command(name))
      .option('--dir <dir>', SOURCE_HELP, OUTPUT_DIRECTORY)
      .addOption(format('text', 'json'));

  program
    .command('roles')
    .description('list the fixed and basic roles, or show one with its permissions')
    .argument('[name]', 'such as fixed:alerting.rules:writer or Viewer')
    .addOption(grafana('the Grafana version whose roles to show'))
    .addOption(format('text', 'json'))
    .action(run(async () => (await import('../commands/roles.js')).roles));
  asking('can')
    .description('decide whether a principal may do something, and say why')
    .argument(
      '<principal>',
      'team:NAME, user:EMAIL, service-account:NAME, group:NAME, anonymous:visitor, or a basic role such as Viewer',
    )
    .argument('<action>', ACTION_HELP)
    .argument('[scope]', SCOPE_HELP)
    .addOption(
      new Option('--expect <answer>', 'exit 0 only on this answer, and never on an undecided one').choices([
        'allowed',
        'denied',
      ]),
    )
    .action(run(async () => (await import('../commands/can.js')).can));
  asking('who-can')
    .description('list who may do something, and why')
    .argument('<action>', ACTION_HELP)
    .argument('[scope]', SCOPE_HELP)
    .action(run(async () => (await import('../commands/who-can.js')).whoCanCommand));
}
