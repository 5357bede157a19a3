import { RECEIVER_READ_ACTION } from '../../catalog/alerting';
import { defaultNotificationGrant } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import { resourceScope } from '../../catalog/resource-kinds';
import { viaKey } from '../../model/model';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import type { HeldPermission } from './holdings';
import type { OrgAccess } from './org-access';

/** What allows a principal something: that which is stated, or else Grafana's default grants. */
export function allowancesOf(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  const ignoresScope =
    asked.action === RECEIVER_READ_ACTION && !access.catalog.version.has('contact points are read by scope');
  const held = access.grantsOf(key, asked.action, ignoresScope ? '' : asked.scope);
  const stated = held.filter(({ source }) => !source.assumed);
  return stated.length > 0 ? stated : [...held, ...defaultsOfUnmentioned(access, key, asked)];
}

/** A contact point or policy tree that the source does not mention has the default grants too. */
function defaultsOfUnmentioned(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  return access.holdersFor(key).flatMap((holder) => {
    const role = basicRoleOf(holder);
    const { kind, uid, level } = (role && defaultNotificationGrant(access.catalog, role, asked)) ?? {};
    if (!kind || uid === undefined || !level || access.model.listedKinds.includes(kind)) return [];
    const resource = { kind, uid };
    const permission = { action: asked.action, scope: resourceScope(resource) };
    if (access.directory.resourceAt(permission.scope)) return [];
    const source = {
      holder,
      origin: { kind: 'grant', resource, level } as const,
      via: viaKey(kind, uid),
      label: `${level} on the ${kind} (Grafana's default)`,
      permissions: [permission],
      byDefault: true,
      assumed: true,
    };
    return [{ source, permission }];
  });
}
