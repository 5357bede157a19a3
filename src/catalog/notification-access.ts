import type { Catalog } from './catalog';
import { levelActions } from './levels';
import type { Permission } from './permission';
import { resourceScope, type ResourceName } from './resource-kinds';

/** What a `NotificationRole` allows. See its `access`. */
export type NotificationAccess = 'read' | 'edit';

export const NOTIFICATION_ACCESS: readonly NotificationAccess[] = ['read', 'edit'];

const LEVELS: Record<NotificationAccess, string> = { read: 'View', edit: 'Edit' };

/** The permissions of a role on these contact points and policy trees: those of a grant at the same level. */
export function notificationPermissions(
  access: NotificationAccess,
  resources: readonly ResourceName[],
  catalog: Catalog,
): Permission[] {
  return resources.flatMap((resource) =>
    (levelActions(resource.kind, LEVELS[access], catalog) ?? []).map((action) => ({
      action,
      scope: resourceScope(resource),
    })),
  );
}
