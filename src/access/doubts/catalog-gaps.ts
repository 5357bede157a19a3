import type { Catalog } from '../../catalog/catalog';
import { levelActions } from '../../catalog/levels';
import { isPluginAction, ORG_ROLES, type BasicRoleName } from '../../catalog/names';
import { defaultNotificationGrant } from '../../catalog/notification-grants';
import { permissionKey, type Permission } from '../../catalog/permission';
import { resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { kindOf, scopeMatches } from '../../catalog/scope';
import { unlistedDefault } from '../../catalog/unlisted-defaults';
import { basicRoleOf, principalKind, type PrincipalKey } from '../../model/principal';
import { basicRolePermissions } from '../../model/roles';
import { getOrAdd } from '../../support/collections';
import type { Holdings, PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { blocking, doubt, type Doubt } from './doubt';

// The doubts that come from what the catalog cannot know. Each function gives none where it knows enough.

/** What holds for every answer. */
export function gapsOfVersion(catalog: Catalog): Doubt[] {
  return catalog.isOutdated ? [doubt('outdated catalog', catalog.label)] : [];
}

/** Those of the roles that may allow anything, since the catalog does not have them. */
export function missingBasicRoles(catalog: Catalog, roles: readonly BasicRoleName[]): Doubt[] {
  return roles.flatMap((role) => (catalog.lacksBasicRole(role) ? blocking(doubt('missing basic role', role)) : []));
}

/** Why a source that allows something may not do so on the server. */
export function gapsOfAllowance(access: OrgAccess, source: PermissionSource, asked: Permission): Doubt[] {
  const { catalog } = access;
  const { origin } = source;
  const isBuiltIn = origin.kind === 'basic role' || (origin.kind === 'role' && origin.role.startsWith('fixed:'));
  if (isBuiltIn && catalog.isApproximate) return [doubt('approximate catalog', catalog.label)];
  return [...pluginVersionGap(catalog, source, asked), ...neighbourGaps(access, source, asked, true)];
}

/** Why a principal may have something that nothing in the catalog gives it. */
export function gapsOfDenial(access: OrgAccess, key: PrincipalKey, asked: Permission): Doubt[] {
  const holders = access.holdersFor(key);
  const gaps: Doubt[] = [];
  if (holders.length === 0) return gaps;
  const stated = holders.flatMap((holder) => basicRoleOf(holder) ?? []);
  const mayHaveAny = principalKind(key) !== 'team' && stated.length === 0;
  gaps.push(...missingBasicRoles(access.catalog, stated));
  for (const role of mayHaveAny ? ORG_ROLES : stated) {
    const unlisted = unlistedDefault(access.catalog, role, asked.action);
    const isRemoved = unlisted !== undefined && removes(access, role, asked);
    // Where the principal's basic role usually has such permissions, "no" would be a guess.
    if (unlisted && !(isRemoved && isPluginAction(asked.action)))
      gaps.push({
        ...doubt('unlisted default', unlisted.reason),
        blocksVerdict: unlisted.isUsual && !isRemoved && !mayHaveAny,
      });
    const grant = defaultNotificationGrant(access.catalog, role, asked);
    const isRead = (kind: ResourceKind): boolean =>
      access.model.listedKinds.includes(kind) || access.directory.resourceAt(asked.scope)?.exclusive === true;
    if (grant && !isRead(grant.kind)) gaps.push(doubt('default on each new', role, grant.level, grant.kind));
  }
  gaps.push(...holders.flatMap((holder) => gapsOfHoldings(access, holder, asked)));
  if (isPluginAction(asked.action) && kindOf(asked.scope) === 'folders') gaps.push(doubt('plugin levels'));
  return gaps;
}

const gapsByHoldings = new WeakMap<Holdings, Map<string, Doubt[]>>();

/** Remembered, since who-can asks about a team of everybody once for each member. */
function gapsOfHoldings(access: OrgAccess, holder: PrincipalKey, asked: Permission): Doubt[] {
  const holdings = access.directly(holder);
  const known = getOrAdd(gapsByHoldings, holdings, () => new Map<string, Doubt[]>());
  return getOrAdd(known, permissionKey(asked), () =>
    holdings.sources.flatMap((source) => [
      ...pluginVersionGap(access.catalog, source, asked),
      ...neighbourGaps(access, source, asked, false),
    ]),
  );
}

function removes({ model }: OrgAccess, role: BasicRoleName, { action, scope }: Permission): boolean {
  return model.basicRoleEdits
    .flatMap((edit) => (edit.role === role ? edit.remove : []))
    .some((removed) => removed.action === action && (removed.scope === scope || scopeMatches(removed.scope, scope)));
}

function pluginVersionGap(catalog: Catalog, { origin, label }: PermissionSource, { action }: Permission): Doubt[] {
  const plugin = origin.kind === 'role' ? catalog.role(origin.role)?.plugin : undefined;
  return plugin !== undefined && action.startsWith(plugin) ? [doubt('plugin version', label)] : [];
}

/** Where a release that the server may be like gives the other answer. */
function neighbourGaps(access: OrgAccess, source: PermissionSource, asked: Permission, allows: boolean): Doubt[] {
  const differs = access.catalog.neighbours().some((neighbour) => {
    const held = heldOn(neighbour, access, source)?.filter(({ action }) => action === asked.action);
    if (!held) return false;
    const scopes = held.length > 0 ? access.directory.resolve(asked.scope) : [];
    const meets = ({ scope }: Permission): boolean =>
      scopes.length === 0 || scopes.some((wanted) => scopeMatches(scope, wanted));
    return held.some(meets) !== allows;
  });
  return differs ? [doubt('changed near version', source.label, asked.action, access.catalog.label)] : [];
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
