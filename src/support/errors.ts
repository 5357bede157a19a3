/** Input that the user can mend. The message names the place and the fix, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For the default of a switch. The compiler refuses the call while any case is missing. */
export function unreachable(value: never): never {
  throw new Error(`No case handles ${JSON.stringify(value)}.`);
}
