import { isAbsolute, join, relative, resolve } from 'node:path';
import { toJson } from '../../render/json';
import { isRecord } from '../../support/collections';
import { InputError } from '../../support/errors';
import { readJsonFile } from '../../support/json-file';
import { isTaken } from '../../support/write-file';
import { ownManifest } from '../own-package';

const LIBRARIES = ['cdktf', 'constructs'];
const TOOLS = ['@types/node', 'tsx', 'typescript', 'vitest'];
const LARGEST_MANIFEST = 16 * 1024 * 1024;

export interface DependencyPlan {
  /** Absent where the directory has one. */
  readonly packageJson?: string;
  /** Where in the project a copy of this package goes. Absent where the project can install it already. */
  readonly tarball?: string;
  /** The commands that add whatever the project lacks. */
  readonly install: readonly string[];
}

/** This package is not on npm, so a project carries a copy: then it installs on every machine that has its repository. */
export function planDependencies(directory: string): DependencyPlan {
  const own = ownManifest();
  const tarball = `vendor/${own.name}-${own.version}.tgz`;
  // The versions that this package is tested with.
  const tested = (names: readonly string[]): [string, string][] =>
    Object.entries(own.devDependencies).filter(([name]) => names.includes(name));

  const path = join(directory, 'package.json');
  if (!isTaken(path)) {
    const packageJson = toJson({
      private: true,
      scripts: { synth: 'tsx main.ts', test: 'vitest run', typecheck: 'tsc' },
      dependencies: Object.fromEntries([...tested(LIBRARIES), [own.name, `file:${tarball}`]].sort()) as object,
      devDependencies: Object.fromEntries(tested(TOOLS)),
    });
    return { packageJson, tarball, install: ['npm install'] };
  }

  const { listed, hasTest } = readManifest(path);
  // Without "^", which some shells take for their own.
  const lacking = (names: readonly string[]): string[] =>
    tested(names).flatMap(([name, range]) => (name in listed ? [] : `${name}@${withoutOperator(range)}`));
  const needsCopy = !travelsWith(directory, listed[own.name]);
  const libraries = [...(needsCopy ? [`./${tarball}`] : []), ...lacking(LIBRARIES)];
  const tools = lacking(TOOLS);
  const install = [
    ['npm install', ...libraries].join(' '),
    ...(tools.length > 0 ? [`npm install --save-dev ${tools.join(' ')}`] : []),
    ...(hasTest ? [] : ['npm pkg set scripts.test="vitest run"']),
  ];
  return { tarball: needsCopy ? tarball : undefined, install };
}

/** `^4.1.2` as `4`, and `^0.21.0` or `~10.7.0` with its minor version. */
function withoutOperator(range: string): string {
  const parts = range.replace(/^[\^~]/, '').split('.');
  return parts.slice(0, /^\^[1-9]/.test(range) ? 1 : 2).join('.');
}

function readManifest(path: string): { listed: Record<string, unknown>; hasTest: boolean } {
  const remedy = 'Mend it, or give another directory.';
  const manifest = readJsonFile(path, LARGEST_MANIFEST, remedy);
  if (!isRecord(manifest)) throw new InputError(`${path}: this is not a JSON object. ${remedy}`);
  const { dependencies, devDependencies, scripts } = manifest;
  const test = isRecord(scripts) ? scripts.test : undefined;
  return {
    listed: { ...(isRecord(devDependencies) && devDependencies), ...(isRecord(dependencies) && dependencies) },
    // "npm init" writes one that only fails.
    hasTest: typeof test === 'string' && !test.includes('no test specified'),
  };
}

/** Whether another machine could install this: a git URL or a registry's version can be, a path outside cannot. */
function travelsWith(directory: string, specifier: unknown): boolean {
  if (typeof specifier !== 'string' || /^(git\+file|link):/.test(specifier)) return false;
  const path = /^(?:file:|(?=[./]|~\/))(.*)/.exec(specifier)?.[1];
  if (path === undefined) return true;
  if (isAbsolute(path) || path.startsWith('~')) return false;
  return !relative(directory, resolve(directory, path)).startsWith('..');
}
