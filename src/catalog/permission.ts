import { indexBy } from '../support/collections';

/** An action on a scope. An action that takes no scope has the empty one. */
export interface Permission {
  /** Such as `folders:read`. */
  readonly action: string;
  /** Such as `folders:uid:cards` or `folders:*`. */
  readonly scope: string;
}

/** `action` or `action scope`. No action holds a space. */
export function permissionKey({ action, scope }: Permission): string {
  return scope === '' ? action : `${action} ${scope}`;
}

export function describePermission({ action, scope }: Permission): string {
  return scope === '' ? action : `${action} on ${scope}`;
}

export function parsePermission(key: string): Permission {
  const space = key.indexOf(' ');
  return space < 0 ? { action: key, scope: '' } : { action: key.slice(0, space), scope: key.slice(space + 1) };
}

/** Sorted, and each pair once. */
export function normalizePermissions(permissions: Iterable<Permission>): Permission[] {
  const byKey = indexBy(permissions, permissionKey);
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as Permission);
}

/** Takes out exact pairs. Like Grafana, it cuts no hole in a wildcard. */
export function withoutPermissions(permissions: readonly Permission[], unwanted: readonly Permission[]): Permission[] {
  const keys = new Set(unwanted.map(permissionKey));
  return permissions.filter((permission) => !keys.has(permissionKey(permission)));
}
