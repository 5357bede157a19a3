import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from './errors';

export const MEBIBYTE = 1024 * 1024;
const STANDARD_INPUT = 0;
const RETRY_MILLISECONDS = 10;

const READ_FAILURES = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'this is a directory, not a file'],
  ['EACCES', 'you may not read this file'],
]);

export function placeOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** How some files that are no text begin. */
const BINARY_FILES = [
  ['PK\x03\x04', 'a binary plan, or another zip file'],
  ['\x1f\x8b', 'compressed with gzip'],
  ['SQLite format', 'a database'],
] as const;

/** A text file, or standard input for `-`. `remedy` says how to make the right file. */
export function readText(path: string, limit: number, remedy: string): string {
  const bytes = readBytes(path, limit);
  refuseBinary(bytes, placeOf(path), remedy);
  return decodeText(bytes, placeOf(path));
}

export function refuseBinary(bytes: Buffer, place: string, remedy: string): void {
  const start = bytes.toString('latin1', 0, 4096);
  // In UTF-16 every other byte may be zero, and never three in a row.
  const kind =
    BINARY_FILES.find(([mark]) => start.startsWith(mark))?.[1] ??
    (start.includes('\0\0\0') && 'binary data, or UTF-32');
  if (kind) throw new InputError(`${place}: this is ${kind}. ${remedy}`);
}

/** The bytes of a file, or of standard input for `-`. Stops reading at `limit`. */
export function readBytes(path: string, limit: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const bytes = size > limit ? undefined : readUpTo(descriptor, limit, size);
    if (bytes) return bytes;
  } catch (error) {
    throw new InputError(`${placeOf(path)}: ${READ_FAILURES.get(codeOf(error)) ?? messageOf(error)}.`);
  } finally {
    if (descriptor !== undefined && path !== '-') closeSync(descriptor);
  }
  throw new InputError(
    `${placeOf(path)}: larger than the limit of ${limit / MEBIBYTE} MiB. Split it into smaller parts.`,
  );
}

/** `expected` is 0 for a pipe, and a file may have grown since. */
function readUpTo(descriptor: number, limit: number, expected: number): Buffer | undefined {
  let buffer = Buffer.allocUnsafe(expected + 1);
  for (let total = 0; total <= limit;) {
    if (total === buffer.length) buffer = Buffer.concat([buffer], Math.max(total * 2, MEBIBYTE));
    const length = readWhenReady(descriptor, buffer.subarray(total));
    if (length === 0) return buffer.subarray(0, total);
    total += length;
  }
  return undefined;
}

// A pipe whose writer is slow answers EAGAIN, and one that Windows has closed answers EOF.
function readWhenReady(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, since a guess could alter a name. */
function decodeText(bytes: Buffer, place: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n').length;
    throw new InputError(`${place}:${line}: not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`);
  }
}

export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}
