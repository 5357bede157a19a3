import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { captureCallSite, locationOf, ownLocationOf } from '../../../support/call-site';
import { InputError } from '../../../support/errors';
import { printable, printableLines } from '../../../support/printable';

/** Its message has the file and line already. */
export class LocatedError extends InputError {}

/** In the form of a compiler's message, which terminals and editors turn into a link. */
export function atLocation(location: string | undefined, text: string): string {
  return location === undefined ? text : `${printable(location)}: ${text}`;
}

/** The error for a mistake in the call that is running now. */
export function mistake(message: string): InputError {
  reportMistakesPlainly();
  return new LocatedError(atLocation(locationOf(captureCallSite(mistake, 16)), message));
}

/** From now on, an `InputError` that nothing catches ends the process with its message, and not with a crash report. */
export function reportMistakesPlainly(): void {
  // A worker's errors are for the thread that started it.
  if (isMainThread && !process.listeners('uncaughtExceptionMonitor').includes(onUncaught))
    process.on('uncaughtExceptionMonitor', onUncaught);
}

// A monitor only watches. The handler is added at the last moment, for this one error, and only if there is no other.
function onUncaught(error: unknown): void {
  const isHandled = process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (isHandled || !(error instanceof InputError)) return;
  process.once('uncaughtException', () => {
    const location = error instanceof LocatedError ? undefined : ownLocationOf(error);
    writeBeforeExit(`${printableLines(atLocation(location, error.message))}\n`);
    process.exit(1);
  });
}

/** `process.stderr` would lose whatever does not fit a pipe at once. */
function writeBeforeExit(text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(process.stderr.fd, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
