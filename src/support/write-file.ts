import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from './errors';

const WRITE_FAILURES = new Map([
  ['ENOENT', 'its directory does not exist'],
  ['ENOTDIR', 'its directory does not exist'],
  ['EISDIR', 'this is a directory'],
  ['EACCES', 'you may not write there'],
]);

/** Writes the whole file or leaves the old one as it was. */
export function writeWholeFile(path: string, text: string): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    // A link or a device, such as /dev/stdout, is written through and not replaced.
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, text);
    writeFileSync(temporary, text, { flag: 'wx' });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    const reason = WRITE_FAILURES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error);
    throw new InputError(`${path}: cannot be written: ${reason}. Give another --out.`);
  }
}
