import type { Catalog } from './catalog';
import { levelActions } from './levels';
import type { BasicRoleName } from './names';
import type { Permission } from './permission';
import {
  isBuiltIn,
  NOTIFICATION_KINDS,
  RESOURCE_KINDS,
  resourceNamedBy,
  type NotificationKind,
} from './resource-kinds';
import { DEFAULT_POLICY_TREE, POLICY_TREES } from './scope';

/** The actions that read and write the permission list of each kind. */
export const NOTIFICATION_LIST_ACTIONS: Readonly<Record<NotificationKind, { read: string; write: string }>> = {
  'contact point': { read: 'receivers.permissions:read', write: 'receivers.permissions:write' },
  'policy tree': { read: `${POLICY_TREES}:get_permissions`, write: `${POLICY_TREES}:set_permissions` },
};

/** Older releases have contact points and a policy tree, but no permission list on either. */
export function hasNotificationLists(kind: NotificationKind, catalog: Catalog): boolean {
  return catalog.action(NOTIFICATION_LIST_ACTIONS[kind].read) !== undefined;
}

/** A level that Grafana grants to a basic role on each new contact point or policy tree. */
export interface NotificationGrant {
  readonly kind: NotificationKind;
  readonly level: string;
  /** Absent where the question names none, and none is sure to exist. */
  readonly uid?: string;
}

export function isOnNotifications(action: string): boolean {
  return action.includes('receivers') || action.includes('routingtrees');
}

/** The default grant that allows what is asked. */
export function defaultNotificationGrant(
  catalog: Catalog,
  role: BasicRoleName,
  { action, scope }: Permission,
): NotificationGrant | undefined {
  if ((role !== 'Viewer' && role !== 'Editor') || !isOnNotifications(action)) return undefined;
  for (const kind of NOTIFICATION_KINDS) {
    const level = RESOURCE_KINDS[kind].defaultLevels[role];
    if (!level || !hasNotificationLists(kind, catalog) || !levelActions(kind, level, catalog)?.includes(action))
      continue;
    if (scope === '') return { kind, level, uid: kind === 'policy tree' ? DEFAULT_POLICY_TREE : undefined };
    const named = resourceNamedBy(scope);
    if (named?.kind === kind && !isBuiltIn(named)) return { kind, level, uid: named.uid };
  }
  return undefined;
}

/** How the default grants go, since the provider has no resource for these lists. */
export const REMOVAL_STEP = 'run "grafana-rbac remove-default-grants --apply" after each deploy';
