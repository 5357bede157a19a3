import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../support/errors';

export const OUTPUT_DIRECTORY = 'cdktf.out';
export const SOURCE_HELP = "cdktf's output directory, or a file with a Terraform plan or state as JSON";
export const DIRECTORY_HELP = "cdktf's output directory";

/** The directory that an argument or `--dir` names. Both may, if they agree. */
export function oneDirectory(argument: string | undefined, flag: string | undefined): string | undefined {
  if (argument === undefined || flag === undefined || resolve(argument) === resolve(flag)) return argument ?? flag;
  throw new InputError(
    `The directory is given twice: as ${JSON.stringify(argument)} and as --dir ${JSON.stringify(flag)}. Leave one out.`,
  );
}

/** Gives a command its only argument, a directory, which `--dir` may name instead. The action gets it as the argument. */
export function inDirectory(command: Command, help: string, fallback = OUTPUT_DIRECTORY): Command {
  return command
    .argument('[dir]', help, fallback)
    .option('--dir <dir>', `${help}; the same as the argument`)
    .hook('preAction', () => {
      command.processedArgs[0] = oneDirectory(command.args[0], command.opts<{ dir?: string }>().dir) ?? fallback;
    });
}
