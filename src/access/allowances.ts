import { RECEIVER_READ_ACTION } from '../catalog/alerting';
import { defaultNotificationGrant } from '../catalog/notification-grants';
import type { Permission } from '../catalog/permission';
import { basicRoleOf, type PrincipalKey } from '../model/principal';
import type { HeldPermission } from './holdings';
import type { OrgAccess } from './org-access';

/** What allows a principal something: that which is stated, or else Grafana's default grants. */
export function allowancesOf(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  const ignoresScope =
    asked.action === RECEIVER_READ_ACTION && !access.catalog.version.has('contact points are read by scope');
  const held = access.grantsOf(key, asked.action, ignoresScope ? '' : asked.scope);
  const stated = held.filter(({ source }) => !source.assumed);
  return stated.length > 0 ? stated : [...held, ...notificationDefaults(access, key, asked)];
}

/** No source lists contact points or policy trees, so their grants are worked out for the one that is asked about. */
function notificationDefaults(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  return access.holdersFor(key).flatMap((holder) => {
    const role = basicRoleOf(holder);
    const grant = role && defaultNotificationGrant(access.catalog, role, asked);
    if (!grant?.scope) return [];
    const permission = { action: asked.action, scope: grant.scope };
    const source = {
      holder,
      origin: { kind: 'role', role: 'default grant' } as const,
      via: grant.scope,
      label: `${grant.level} on the ${grant.noun} (Grafana's default)`,
      permissions: [permission],
      byDefault: true,
      assumed: true,
    };
    return [{ source, permission }];
  });
}
