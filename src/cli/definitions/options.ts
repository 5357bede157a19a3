import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Outcome } from '../outcome';

/** Makes a command's action. Each command is loaded only when it runs, so that none pays for another's dependencies. */
export type Run = <Arguments extends unknown[]>(
  load: () => Promise<(...args: Arguments) => Outcome | Promise<Outcome>>,
) => (...args: unknown[]) => Promise<void>;

export const format = (...choices: string[]): Option =>
  new Option('--format <format>', 'the format of standard output').choices(choices).default(choices[0]);
export const stack = (): Option =>
  new Option(
    '--stack <name>',
    'only the Grafana server that this cdktf stack declares; STACK/INSTANCE if it declares several',
  );
export const verbose = (): Option =>
  new Option('--verbose', 'in text output, list every change with its exact permissions');
export const allDashboards = (): Option =>
  new Option(
    '--all-dashboards',
    "read every dashboard's grants from the server, which takes one request for each dashboard",
  );
export const grafana = (what: string): Option =>
  new Option('--grafana <version>', `${what}: major.minor or "cloud" (default: the newest)`);

export function organizations(value: string, earlier: number[] = []): number[] {
  if (!/^[1-9]\d{0,14}$/.test(value)) throw new InvalidArgumentError("An organization's id is a whole number from 1.");
  return [...earlier, Number(value)];
}

/** The options of the commands that answer from synthesized code, a plan, a state or a server. */
export function answering(command: Command): Command {
  return command
    .addOption(stack().conflicts('live'))
    .option('--org <id>', 'only the organization with this id; may be repeated', organizations)
    .option('--live', 'ask the Grafana at GRAFANA_URL, with GRAFANA_AUTH, instead of the code')
    .addOption(allDashboards())
    .addOption(grafana('the Grafana version that a plan or a state is for'));
}
