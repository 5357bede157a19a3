import { printableLines } from '../support/printable';

/** What a command gives back. Bad input and failures are thrown instead, and exit 2. */
export interface Outcome {
  /** For standard output, already made safe for its format. */
  readonly output: string;
  /** Denied, gate tripped, drift found, a grant left or not deployable: exit 1. */
  readonly negative?: boolean;
}

/** Anything that is not the result goes to standard error. */
export function note(message: string): void {
  process.stderr.write(`${printableLines(message)}\n`);
}

export function usesColour(): boolean {
  return process.stdout.isTTY === true && process.stdout.hasColors();
}
