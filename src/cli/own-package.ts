import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where this package is installed or checked out. */
export const OWN_ROOT = join(__dirname, '../..');

export interface OwnManifest {
  readonly name: string;
  readonly version: string;
  readonly files: readonly string[];
  readonly devDependencies: Readonly<Record<string, string>>;
}

export function readOwnFile(path: string): string {
  return readFileSync(join(OWN_ROOT, path), 'utf8');
}

export function ownManifest(): OwnManifest {
  return JSON.parse(readOwnFile('package.json')) as OwnManifest;
}
