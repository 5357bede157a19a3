import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, readlinkSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from './errors';
import { undoingOnInterrupt } from './interrupt';

const BUFFERED_CHARACTERS = 1 << 16;
const PERMISSION_BITS = 0o7777;
const WRITE_FAILURES = new Map([
  ['ENOENT', 'its directory does not exist'],
  ['ENOTDIR', 'its directory does not exist'],
  ['EISDIR', 'this is a directory'],
  ['EACCES', 'you may not write there'],
  ['EROFS', 'its file system is read-only'],
  ['ELOOP', 'it is a loop of links'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'your quota of the disk is used up'],
  ['EFBIG', 'it would be larger than a file may be here'],
]);

/** Writes the whole file or leaves the old one as it was. Chunks are never all in memory at once. `flag` gave the path. */
export async function writeWholeFile(path: string, text: string | Iterable<string>, flag = '--out'): Promise<void> {
  const chunks = typeof text === 'string' ? [text] : joined(text);
  try {
    const target = fileBehind(path);
    await (target === undefined ? writeFile(path, chunks, { flag: 'a' }) : replaceFile(target, chunks));
  } catch (error) {
    // Making a chunk may fail too, and another path would not help then.
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    throw new InputError(`${path}: cannot be written: ${whyUnwritten(error)}. Mend that, or give another ${flag}.`);
  }
}

/** The file that a link leads to, which may not exist yet. Undefined for a device or a stream, such as /dev/stdout. */
function fileBehind(path: string): string | undefined {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return undefined;
  const directory = realpathSync(dirname(path));
  // These links lead to whatever the shell has opened, which is not ours to replace.
  if (/^\/(dev\/fd|proc\/\d+\/fd)$/.test(directory)) return undefined;
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? fileBehind(resolve(directory, readlinkSync(path))) : path;
}

async function replaceFile(path: string, chunks: Iterable<string>): Promise<void> {
  const temporary = join(dirname(path), `.grafana-rbac-${randomUUID()}.tmp`);
  const removeTemporary = (): void => rmSync(temporary, { force: true });
  await undoingOnInterrupt(removeTemporary, async () => {
    try {
      await writeLike(temporary, path, chunks);
      await rename(temporary, path);
    } finally {
      if (existsSync(temporary)) removeTemporary();
    }
  });
}

/** Makes a new file with the mode and the owner of `model`, if that exists. */
async function writeLike(path: string, model: string, chunks: Iterable<string>): Promise<void> {
  const old = statSync(model, { throwIfNoEntry: false });
  // At once, so that an interrupt cannot come before the file that it is to remove.
  writeFileSync(path, '', { flag: 'wx', mode: old && 0o600 });
  const file = await open(path, 'r+');
  try {
    await writeFile(file, chunks);
    if (old) {
      // Only root may give a file away.
      await file
        .chown(old.uid, old.gid)
        .catch(() => file.chown(-1, old.gid))
        .catch(() => {});
      await file.chmod(old.mode & PERMISSION_BITS);
    }
    // Some file systems report a full disk only now.
    await file.sync();
  } finally {
    await file.close();
  }
}

function* joined(chunks: Iterable<string>): Generator<string> {
  let buffered = '';
  for (const chunk of chunks) {
    buffered += chunk;
    if (buffered.length < BUFFERED_CHARACTERS) continue;
    yield buffered;
    buffered = '';
  }
  yield buffered;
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
export function writeNewFiles(files: ReadonlyMap<string, string | Buffer>): Promise<void> {
  const made: string[] = [];
  const removeMade = (): void => made.forEach((each) => rmSync(each, { recursive: true, force: true }));
  return undoingOnInterrupt(removeMade, () => {
    for (const [path, content] of files) {
      try {
        const directory = mkdirSync(dirname(path), { recursive: true });
        if (directory !== undefined) made.push(directory);
        writeFileSync(path, '', { flag: 'wx' });
        made.push(path);
        writeFileSync(path, content);
      } catch (error) {
        removeMade();
        const { code, syscall } = error as NodeJS.ErrnoException;
        const isBlocked = syscall === 'mkdir' && (code === 'EEXIST' || code === 'ENOTDIR');
        const reason = isBlocked ? 'a file is where its directory would be' : whyUnwritten(error);
        throw new InputError(`${path}: cannot be written: ${reason}. Nothing was written.`);
      }
    }
  });
}

export function whyUnwritten(error: unknown): string {
  return WRITE_FAILURES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error);
}
