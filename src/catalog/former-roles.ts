import { Catalog } from './catalog';
import { permissionKey, withoutPermissions, type Permission } from './permission';

// The first release of this package inferred the roles of 9.1 to 12.4 from these two, and programs rely on that.
const INFERRED_FROM = ['12.3', '13.0'].map((version) => ({ version, edition: 'enterprise' }) as const);

/** The roles that it took, with their contents of 13, to be part of a basic role. */
const FORMER_PARTS: ReadonlyMap<string, string> = new Map([
  ['basic:viewer', 'fixed:alerting:reader'],
  ['basic:editor', 'fixed:alerting:writer'],
]);

/** What it left out of some fixed roles, by release. */
const FORMERLY_LEFT_OUT: Readonly<Record<string, readonly string[]>> = {
  '10.4': ['alert.notifications.receivers:read', 'alert.notifications.time-intervals:read'],
  '11.0': ['alert.notifications.receivers:read', 'alert.notifications.time-intervals:read', 'folders:read folders:*'],
  '12.4': ['queries:read'],
};

export function wasInferred({ target, version }: Catalog): boolean {
  return !target.pulled && version.atLeast('9.1') && !version.atLeast('13.0');
}

/** What programs may take a built-in role to hold on this version, although it may not. */
export function formerPermissions(catalog: Catalog, role: string): Permission[] {
  if (!wasInferred(catalog)) return [];
  const names = [role, FORMER_PARTS.get(role) ?? role];
  return INFERRED_FROM.flatMap((target) =>
    names.flatMap((name) => Catalog.of(target).role(name)?.permissions ?? []),
  ).filter(({ action }) => catalog.action(action) ?? catalog.toleratedAction(action));
}

/** Programs add a fixed role and remove what it was not known to hold. That is no contradiction, and the removal wins. */
export function withoutFormerRemovals(
  catalog: Catalog,
  add: readonly Permission[],
  remove: readonly Permission[],
): Permission[] {
  const leftOut = (wasInferred(catalog) && FORMERLY_LEFT_OUT[catalog.version.release]) || [];
  return withoutPermissions(
    add,
    remove.filter((permission) => leftOut.includes(permissionKey(permission))),
  );
}

/** What the role may hold on another patch of this version. Removing the role must go on removing that too. */
export function doubtfulPermissions(catalog: Catalog, role: string): Permission[] {
  const nearby = new Set(
    catalog.neighbours().flatMap((other) => other.role(role)?.permissions?.map(permissionKey) ?? []),
  );
  return formerPermissions(catalog, role).filter((permission) => nearby.has(permissionKey(permission)));
}
