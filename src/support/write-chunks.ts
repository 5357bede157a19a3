import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, lstatSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { InputError } from './errors';

const BUFFERED_CHARACTERS = 1 << 16;
const WRITE_FAILURES = new Map([
  ['ENOENT', 'its directory does not exist'],
  ['ENOTDIR', 'its directory does not exist'],
  ['EISDIR', 'this is a directory'],
  ['EACCES', 'you may not write there'],
]);

/** Writes the whole file or leaves the old one as it was, and never holds all of it in memory. */
export function writeChunks(path: string, chunks: Iterable<string>): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    // A link or a device, such as /dev/stdout, is written through and not replaced.
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false)
      return writeAndClose(openSync(path, 'w'), chunks);
    writeAndClose(openSync(temporary, 'wx'), chunks);
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    const { code, message } = error as NodeJS.ErrnoException;
    // Making a chunk may fail too, and another path would not help then.
    if (code === undefined) throw error;
    throw new InputError(`${path}: cannot be written: ${WRITE_FAILURES.get(code) ?? message}. Give another --out.`);
  }
}

function writeAndClose(file: number, chunks: Iterable<string>): void {
  try {
    let buffered = '';
    for (const chunk of chunks) {
      buffered += chunk;
      if (buffered.length < BUFFERED_CHARACTERS) continue;
      writeFileSync(file, buffered);
      buffered = '';
    }
    writeFileSync(file, buffered);
  } finally {
    closeSync(file);
  }
}
