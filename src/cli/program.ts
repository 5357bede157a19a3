import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../support/errors';
import { addAdoption } from './definitions/adoption';
import { addInit } from './definitions/init';
import type { Run } from './definitions/options';
import { addOverviews } from './definitions/overviews';
import { addQuestions } from './definitions/questions';
import { addReview } from './definitions/review';
import { note, type Outcome } from './outcome';
import { ownManifest } from './own-package';

export function addCommands(program: Command, finish: (outcome: Outcome) => void): void {
  const run: Run =
    (load) =>
    async (...args) =>
      finish(await (await load())(...(args as never)));
  for (const add of [addInit, addOverviews, addQuestions, addReview, addAdoption]) add(program, run);
}

/** Returns the exit code. */
export async function runCommandLine(args: readonly string[], write: (text: string) => void): Promise<0 | 1 | 2> {
  const program = new Command('grafana-rbac')
    .description('Who can do what in Grafana: in your code, in a plan, and on the server.')
    .version(ownManifest().version)
    .addHelpText(
      'after',
      '\nExit 0: fine. 1: denied, gate tripped, drift found, a grant left or not deployable. 2: bad input or a failure.',
    )
    .configureOutput({ writeOut: write, writeErr: (text) => note(text.trimEnd()) })
    .exitOverride();
  let code: 0 | 1 = 0;
  addCommands(program, ({ output, negative }) => {
    write(output);
    code = negative ? 1 : 0;
  });
  try {
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    note(
      `grafana-rbac: ${error instanceof InputError ? '' : 'unexpected failure, please report it: '}${messageOf(error)}`,
    );
    return 2;
  }
}
