import { normalizePermissions } from '../../../catalog/permission';
import type { Role } from '../store/entities';

// A constant keeps two answers about one role equal.
const TIMESTAMPS = { created: '2020-01-01T00:00:00Z', updated: '2020-01-01T00:00:00Z' };

/** A role as lists give it: without its permissions. */
export function roleSummary({ uid, name, orgId, displayName, description, group, hidden, version }: Role): object {
  const unlessEmpty = { displayName: displayName || undefined, hidden: hidden || undefined };
  return { uid, name, description, group, version, global: orgId === undefined, ...unlessEmpty, ...TIMESTAMPS };
}

export function roleJson(role: Role): object {
  const permissions = normalizePermissions(role.permissions).map((permission) => ({ ...permission, ...TIMESTAMPS }));
  return { ...roleSummary(role), permissions: permissions.length > 0 ? permissions : undefined };
}
