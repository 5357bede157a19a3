import type { Catalog } from '../../catalog/catalog';
import { levelActions } from '../../catalog/levels';
import { isPluginAction, ORG_ROLES, type BasicRoleName } from '../../catalog/names';
import { defaultNotificationGrant } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import { resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { kindOf, scopeMatches } from '../../catalog/scope';
import { unlistedDefault } from '../../catalog/unlisted-defaults';
import { NEWEST_RELEASE } from '../../catalog/version';
import { basicRoleOf, principalKind, type PrincipalKey } from '../../model/principal';
import { basicRolePermissions } from '../../model/roles';
import type { PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';

// Where an answer rests on what the catalog cannot know. Each function gives sentences, and none where it knows enough.

const PULL = 'Give the instance a "catalog" from "grafana-rbac pull".';

/** What holds for every answer. */
export function gapsOfVersion(catalog: Catalog): string[] {
  return catalog.isOutdated ? [`${catalog.label} is newer than the built-in roles of ${NEWEST_RELEASE}. ${PULL}`] : [];
}

/** Why a source that allows something may not do so on the server. */
export function gapsOfAllowance(access: OrgAccess, source: PermissionSource, asked: Permission): string[] {
  const { catalog } = access;
  const { origin } = source;
  const isBuiltIn = origin.kind === 'basic role' || (origin.kind === 'role' && origin.role.startsWith('fixed:'));
  if (isBuiltIn && catalog.isApproximate) return [`The built-in roles of ${catalog.label} are approximate.`];
  return [...pluginVersionGap(catalog, source, asked), ...neighbourGaps(access, source, asked, true)];
}

export interface DenialGaps {
  /** The principal's basic role usually has such permissions, so "no" would be a guess. */
  readonly undecided: string[];
  readonly unproven: string[];
}

/** Why a principal may have something that nothing in the catalog gives it. */
export function gapsOfDenial(access: OrgAccess, key: PrincipalKey, asked: Permission): DenialGaps {
  const holders = access.holdersFor(key);
  const gaps: DenialGaps = { undecided: [], unproven: [] };
  if (holders.length === 0) return gaps;
  const stated = holders.flatMap((holder) => basicRoleOf(holder) ?? []);
  const mayHaveAny = principalKind(key) !== 'team' && stated.length === 0;
  for (const role of mayHaveAny ? ORG_ROLES : stated) {
    const unlisted = unlistedDefault(access.catalog, role, asked.action);
    const isRemoved = unlisted !== undefined && removes(access, role, asked);
    if (unlisted && !(isRemoved && isPluginAction(asked.action)))
      gaps[unlisted.isUsual && !isRemoved && !mayHaveAny ? 'undecided' : 'unproven'].push(`${unlisted.reason} ${PULL}`);
    const grant = defaultNotificationGrant(access.catalog, role, asked);
    const isRead = (kind: ResourceKind): boolean =>
      access.model.listedKinds.includes(kind) || access.directory.resourceAt(asked.scope)?.exclusive === true;
    if (grant && !isRead(grant.kind))
      gaps.unproven.push(`Grafana grants ${role} ${grant.level} on each new ${grant.kind}.`);
  }
  for (const source of holders.flatMap((holder) => access.directly(holder).sources))
    gaps.unproven.push(
      ...pluginVersionGap(access.catalog, source, asked),
      ...neighbourGaps(access, source, asked, false),
    );
  if (isPluginAction(asked.action) && kindOf(asked.scope) === 'folders')
    gaps.unproven.push('A plugin may add its own actions to the levels of a folder.');
  return gaps;
}

function removes({ model }: OrgAccess, role: BasicRoleName, { action, scope }: Permission): boolean {
  return model.basicRoleEdits
    .flatMap((edit) => (edit.role === role ? edit.remove : []))
    .some((removed) => removed.action === action && (removed.scope === scope || scopeMatches(removed.scope, scope)));
}

function pluginVersionGap(catalog: Catalog, { origin, label }: PermissionSource, { action }: Permission): string[] {
  const plugin = origin.kind === 'role' ? catalog.role(origin.role)?.plugin : undefined;
  return plugin !== undefined && action.startsWith(plugin)
    ? [`The permissions of ${label} are as published, and the server's version of the plugin may differ. ${PULL}`]
    : [];
}

/** Where a release that the server may be like gives the other answer. */
function neighbourGaps(access: OrgAccess, source: PermissionSource, asked: Permission, allows: boolean): string[] {
  const differs = access.catalog.neighbours().some((neighbour) => {
    const held = heldOn(neighbour, access, source)?.filter(({ action }) => action === asked.action);
    if (!held) return false;
    const scopes = held.length > 0 ? access.directory.resolve(asked.scope) : [];
    const meets = ({ scope }: Permission): boolean =>
      scopes.length === 0 || scopes.some((wanted) => scopeMatches(scope, wanted));
    return held.some(meets) !== allows;
  });
  const { label } = access.catalog;
  return differs ? [`Whether ${source.label} has ${asked.action} changed in or near ${label}. ${PULL}`] : [];
}

/** Undefined for a source whose permissions do not come from the catalog. */
function heldOn(catalog: Catalog, access: OrgAccess, source: PermissionSource): readonly Permission[] | undefined {
  const { origin, holder } = source;
  if (origin.kind === 'basic role') {
    const role = basicRoleOf(holder);
    return role && basicRolePermissions({ ...access.model, target: catalog.target }, role);
  }
  if (origin.kind === 'grant') {
    const scope = resourceScope(origin.resource);
    return levelActions(origin.resource.kind, origin.level, catalog)?.map((action) => ({ action, scope }));
  }
  if (origin.kind !== 'role' || !origin.role.startsWith('fixed:')) return undefined;
  return catalog.role(origin.role)?.permissions;
}
