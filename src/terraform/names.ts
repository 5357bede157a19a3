import { digest } from '../support/digest';
import { LONGEST_UID } from '../model/checks/permissions';

// Users' state holds these names and uids. A change to what these functions return destroys and recreates their access.

const PLAIN = /^[a-z0-9]+(-[a-z0-9]+)*$/;
const LONGEST_PART = 48;

/**
 * A Terraform name for an identity. Plain parts are kept as they are. Where any part had to be simplified, a digest
 * of the exact parts follows, after a `--` that no plain part can hold, so that different identities never meet.
 */
export function terraformName(parts: readonly string[]): string {
  const isPlain = (part: string): boolean => part.length <= LONGEST_PART && PLAIN.test(part);
  const joined = parts.map((part) => (isPlain(part) ? part : slug(part, LONGEST_PART))).join('_');
  const name = parts.every(isPlain) ? joined : `${joined}--${digest(parts, 8)}`;
  return /^\d/.test(name) ? `_${name}` : name;
}

/** How the names of an instance's resources start. */
export function addressPrefix(instance: string): string {
  return `${terraformName([instance]).replace(/--\w+$/, '')}_`;
}

/** Unique across organizations, as Grafana demands, and the same on every instance. */
export function derivedRoleUid(orgId: number, name: string): string {
  const suffix = digest([orgId, name], 10);
  return `${slug(name, LONGEST_UID - suffix.length - 1)}-${suffix}`;
}

function slug(text: string, longest: number): string {
  const ascii = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f\ufdd0\ufdd1]/g, '')
    .replace(/[^\0-\x7f]/gu, (character) => `-u${character.codePointAt(0)?.toString(16)}-`);
  const words = ascii
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-/, '');
  return words.slice(0, longest).replace(/-$/, '') || 'x';
}
