import type { Catalog } from './catalog';
import { NOTIFICATION_LIST_ACTIONS } from './notification-grants';
import { isNotificationKind, RESOURCE_KINDS, type NotificationKind, type ResourceKind } from './resource-kinds';
import { kindOf } from './scope';

// Where Grafana's API has the permission list of each kind, and what it asks of the caller.

/** The API group that lists contact points and policy trees. */
export const NOTIFICATION_API = 'notifications.alerting.grafana.app';

/** What paths call the kind: `folders`, `routingtrees`. Only scopes and actions have an API group before that. */
export function pluralOf(kind: ResourceKind): string {
  return kindOf(RESOURCE_KINDS[kind].scopePrefix).replace(/^.*\//, '');
}

/** The actions that read and write the list of one. */
export function listActionsOf(kind: ResourceKind): { readonly read: string; readonly write: string } {
  if (isNotificationKind(kind)) return NOTIFICATION_LIST_ACTIONS[kind];
  return { read: `${pluralOf(kind)}.permissions:read`, write: `${pluralOf(kind)}.permissions:write` };
}

/** Whether each one has a permission list where no feature flag was changed. */
export function hasListsByDefault(kind: NotificationKind, { version }: Catalog): boolean {
  return version.has(kind === 'contact point' ? 'contact point permissions by default' : 'policy tree permissions');
}
