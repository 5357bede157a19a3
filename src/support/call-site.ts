import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { originalPosition, type Position } from './source-map';

/** A moment of the user's program: an error, or what `captureCallSite` gives. */
export interface CallSite {
  /** V8 formats it, through the runner's source maps, only when it is read. */
  readonly stack?: string;
}

const OWN_CODE = dirname(__dirname) + sep;
const FRAME = /^\s+at (?:async )?(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/;

/**
 * Notes `depth` frames, from the caller of `callee` outwards. It runs for every construct and every grant, and each
 * frame costs time.
 */
export function captureCallSite(callee: CallableFunction, depth: number): CallSite {
  const site = {};
  const limit = Error.stackTraceLimit;
  // Unlike an assignment, this does not throw under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', depth);
  Error.captureStackTrace(site, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

/** Such as `main.ts:12`: the nearest call in the user's own files, or else in the library that called this package. */
export function locationOf(site: CallSite | undefined): string | undefined {
  const callers = callersOf(site);
  return describe(callers.find(isUsers) ?? callers[0]);
}

/** For what may be thrown inside cdktf's synthesizer, whose lines would not help. */
export function ownLocationOf(site: CallSite): string | undefined {
  return describe(callersOf(site).find(isUsers));
}

function isUsers({ file }: Position): boolean {
  return !relative('.', file).split(sep).includes('node_modules');
}

function callersOf(site: CallSite | undefined): Position[] {
  // The application's Error.prepareStackTrace may give anything.
  const lines = typeof site?.stack === 'string' ? site.stack.split('\n') : [];
  return lines.flatMap((text) => {
    const [name = '', line, column] = FRAME.exec(text)?.slice(1).filter(Boolean) ?? [];
    const file = name.startsWith('file:///') ? fileURLToPath(name) : name;
    return isAbsolute(file) && !file.startsWith(OWN_CODE) ? { file, line: Number(line), column: Number(column) } : [];
  });
}

function describe(position: Position | undefined): string | undefined {
  if (!position) return undefined;
  const { file, line } = originalPosition(position);
  return `${relative('.', file)}:${line}`;
}
