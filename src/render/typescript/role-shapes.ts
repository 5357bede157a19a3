import {
  ALERTING_ACCESS,
  alertingPermissions,
  RECEIVER_READ_ACTION,
  type AlertingIntent,
} from '../../catalog/alerting';
import type { Catalog } from '../../catalog/catalog';
import {
  NOTIFICATION_ACCESS,
  notificationPermissions,
  type NotificationAccess,
} from '../../catalog/notification-access';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../../catalog/permission';
import { hasListsByDefault } from '../../catalog/permission-lists';
import { isNotificationKind, resourceNamedBy, type NotificationKind } from '../../catalog/resource-kinds';
import { DATA_SOURCE_SCOPE, FOLDER_SCOPE, GENERAL_FOLDER, idIn, RECEIVER_SCOPE } from '../../catalog/scope';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { nameProblem } from './problems';
import { isTypedRole } from './vocabulary';

/** The same permissions as `from`, less `remove`, with `own`. */
export interface Composition {
  readonly from: string[];
  readonly remove: Permission[];
  readonly own: Permission[];
}

interface Copyable {
  readonly name: string;
  readonly keys: readonly string[];
}

const copyables = new WeakMap<Catalog, Copyable[]>();

/** The intent that gives exactly these permissions, if one does. */
export function alertingIntentOf(
  permissions: readonly Permission[],
  catalog: Catalog,
  contactPointName: (uid: string) => string | undefined,
): AlertingIntent | undefined {
  const idsOf = (wanted: string, prefix: string): string[] =>
    permissions.flatMap(({ action, scope }) => (action === wanted ? (idIn(scope, prefix) ?? []) : []));
  const folders = idsOf('alert.rules:read', FOLDER_SCOPE);
  if (folders.length === 0 || folders.includes(GENERAL_FOLDER)) return undefined;
  const dataSources = idsOf('datasources:query', DATA_SOURCE_SCOPE);
  const contactPoints = idsOf(RECEIVER_READ_ACTION, RECEIVER_SCOPE)
    .flatMap((uid) => contactPointName(uid) ?? [])
    .filter((name) => nameProblem(name) === undefined && name === name.normalize());
  const intents = [false, true].flatMap((silence) =>
    ALERTING_ACCESS.map((access) => ({ access, silence, folders, dataSources, contactPoints })),
  );
  return intents.find((intent) => areSame(alertingPermissions(intent, catalog), permissions));
}

/** What a `NotificationRole` is given. */
export interface NotificationIntent {
  readonly access: NotificationAccess;
  readonly resources: readonly { readonly kind: NotificationKind; readonly uid: string }[];
}

/** The intent that gives exactly these permissions, if one does and the version takes it without a feature flag. */
export function notificationIntentOf(
  permissions: readonly Permission[],
  catalog: Catalog,
): NotificationIntent | undefined {
  const resources = sortedUnique(permissions.map(({ scope }) => scope)).flatMap((scope) => {
    const { kind, uid = '' } = resourceNamedBy(scope) ?? {};
    return kind && isNotificationKind(kind) && hasListsByDefault(kind, catalog) ? [{ kind, uid }] : [];
  });
  if (resources.length === 0) return undefined;
  const access = NOTIFICATION_ACCESS.find((each) =>
    areSame(notificationPermissions(each, resources, catalog), permissions),
  );
  return access && { access, resources };
}

function areSame(given: readonly Permission[], held: readonly Permission[]): boolean {
  return withoutPermissions(given, held).length === 0 && withoutPermissions(held, given).length === 0;
}

/** Copies the roles that a file copied, and then the largest roles of the catalog that the permissions contain. */
export function compose(
  permissions: readonly Permission[],
  copiedFrom: readonly string[],
  catalog: Catalog,
): Composition {
  const held = new Set(permissions.map(permissionKey));
  const from = [...new Set(copiedFrom)].filter((name) => isCopyable(name) && catalog.role(name)?.permissions);
  const permissionsOf = (name: string): readonly Permission[] => catalog.role(name)?.permissions ?? [];
  const covered = new Set(from.flatMap(permissionsOf).map(permissionKey));
  for (const { name, keys } of copyableRoles(catalog)) {
    if (!keys.every((key) => held.has(key)) || keys.every((key) => covered.has(key))) continue;
    from.push(name);
    for (const key of keys) covered.add(key);
  }
  const copied = normalizePermissions(from.flatMap(permissionsOf));
  return {
    from: from.sort(),
    remove: withoutPermissions(copied, permissions),
    own: withoutPermissions(permissions, copied),
  };
}

function isCopyable(name: string): boolean {
  return isTypedRole(name) || /^basic:(viewer|editor|admin|grafana_admin)$/.test(name);
}

/** The largest first. A role that may not exist on the server would only bring a warning. */
function copyableRoles(catalog: Catalog): Copyable[] {
  return getOrAdd(copyables, catalog, () =>
    catalog
      .roles()
      .filter(
        ({ name, hidden, needs, uncertain, plugin }) =>
          isCopyable(name) && !plugin && !needs && !uncertain && !(hidden && isTypedRole(name)),
      )
      .map(({ name, permissions = [] }) => ({ name, keys: permissions.map(permissionKey) }))
      .sort((a, b) => b.keys.length - a.keys.length),
  );
}
