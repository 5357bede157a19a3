import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, lstatSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from './errors';

const BUFFERED_CHARACTERS = 1 << 16;
const WRITE_FAILURES = new Map([
  ['ENOENT', 'its directory does not exist'],
  ['ENOTDIR', 'its directory does not exist'],
  ['EISDIR', 'this is a directory'],
  ['EACCES', 'you may not write there'],
]);

/** Writes the whole file or leaves the old one as it was. Chunks are never all in memory at once. `flag` gave the path. */
export function writeWholeFile(path: string, text: string | Iterable<string>, flag = '--out'): void {
  const chunks = typeof text === 'string' ? [text] : text;
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    // A link or a device, such as /dev/stdout, is written through and not replaced.
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false)
      return writeAndClose(openSync(path, 'w'), chunks);
    writeAndClose(openSync(temporary, 'wx'), chunks);
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    // Making a chunk may fail too, and another path would not help then.
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    throw new InputError(`${path}: cannot be written: ${reasonOf(error)}. Give another ${flag}.`);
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

/** Whether anything is there, a link that leads nowhere too. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Writes all of them, with their directories, or leaves nothing behind. It replaces no file. */
export function writeNewFiles(files: ReadonlyMap<string, string | Buffer>): void {
  const made: string[] = [];
  for (const [path, content] of files) {
    try {
      const directory = mkdirSync(dirname(path), { recursive: true });
      if (directory !== undefined) made.push(directory);
      writeFileSync(path, '', { flag: 'wx' });
      made.push(path);
      writeFileSync(path, content);
    } catch (error) {
      for (const each of made) rmSync(each, { recursive: true, force: true });
      const { code, syscall } = error as NodeJS.ErrnoException;
      const isBlocked = syscall === 'mkdir' && (code === 'EEXIST' || code === 'ENOTDIR');
      const reason = isBlocked ? 'a file is where its directory would be' : reasonOf(error);
      throw new InputError(`${path}: cannot be written: ${reason}. Nothing was written.`);
    }
  }
}

function reasonOf(error: unknown): string {
  return WRITE_FAILURES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error);
}
