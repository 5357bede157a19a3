import type { Target } from '../../../src/catalog/catalog';
import { permissionKey, type Permission } from '../../../src/catalog/permission';
import { readProvisioning, type Provisioning } from '../../../src/sources/provisioning/read-provisioning';
import { InputError } from '../../../src/support/errors';

export const TARGET: Target = { version: '13.0', edition: 'enterprise' };

/** The files are called a.yaml, b.yaml and so on. */
export function read(texts: string | string[], environment: Record<string, string> = {}): Provisioning {
  const files = [texts].flat().map((text, index) => ({ name: `${'abcdef'[index]}.yaml`, text }));
  return readProvisioning(files, TARGET, environment);
}

export function refusal(...given: Parameters<typeof read>): string {
  try {
    read(...given);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The files were accepted.');
}

/** A file whose first entry is on line 3, with one entry a line. */
export function roles(...entries: string[]): string {
  return `apiVersion: 2\nroles:\n${entries.map((entry) => `  - ${entry}\n`).join('')}`;
}

export function teams(...entries: string[]): string {
  return roles(...entries).replace('roles:', 'teams:');
}

export function keys(permissions: readonly Permission[] | undefined): string[] | undefined {
  return permissions?.map(permissionKey);
}

export function notesOf({ notes }: Provisioning): string[] {
  return notes.map(({ place, message }) => `${place}: ${message}`);
}

export function holdersOf({ model }: Provisioning): string[] {
  return model.organizations.flatMap(({ id, holderLists }) =>
    holderLists.map(({ role, holders }) => `${id} ${role}: ${holders.join(' ')}`),
  );
}
