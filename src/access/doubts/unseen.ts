import { levelActions } from '../../catalog/levels';
import { ORG_ROLES } from '../../catalog/names';
import { hasNotificationLists } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import {
  isBuiltIn,
  isNotificationKind,
  RESOURCE_KINDS,
  resourceNamedBy,
  type ResourceKind,
} from '../../catalog/resource-kinds';
import { GENERAL_FOLDER, isWildcard, kindOf } from '../../catalog/scope';
import { basicRoleOf, describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { unreachable } from '../../support/errors';
import { hasUnknown } from '../../support/unknown';
import { didYouMean, listOf, quote } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';
import { gapsOfVersion } from './catalog-gaps';

// Why a "no" may be wrong. Each function gives sentences, and none where the source sees enough.

const MOST_NAMED = 5;

function sourceOf({ model }: OrgAccess): string {
  return { code: 'the code', plan: 'the plan', live: 'the server', provisioning: 'the files' }[model.source];
}

/** Roles of the principal that may allow anything. */
function unknownRoles(access: OrgAccess, key: PrincipalKey): string[] {
  return access
    .holdersFor(key)
    .flatMap((holder) => access.directly(holder).unknownSources())
    .map(
      ({ label, holder }) => `The permissions of ${label}, which ${describePrincipal(holder)} holds, are not known.`,
    );
}

/** Grants that the source itself makes, and whose effect it cannot tell. */
export function undecidedGrants(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): string[] {
  const requested = access.directory.resolve(scope);
  const unknownScopes = access
    .holdersFor(key)
    .flatMap((holder) => access.directly(holder).withAction(action))
    .filter(({ permission }) => requested.some((wanted) => mayBeSame(access, permission.scope, wanted)))
    .map(
      ({ source, permission }) =>
        `${source.label} has ${action} on ${permission.scope}, which may turn out to cover ${scope}.`,
    );
  return [...unknownRoles(access, key), ...unknownScopes, ...unmentionedResource(access, key, { action, scope })];
}

/** A resource that is mentioned nowhere may be misspelt, or may lie inside a folder that is held. */
function unmentionedResource(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): string[] {
  const { directory, organization } = access;
  const named = resourceNamedBy(scope);
  if (!named || !isStatedInCode(named.kind) || named.uid === '' || isBuiltIn(named)) return [];
  if (directory.resourceAt(scope) || access.model.listedKinds.includes(named.kind)) return [];
  const holdsOthers = access.grantsOf(key, action).some(({ permission }) => {
    const held = resourceNamedBy(permission.scope);
    return !held || !isBuiltIn(held);
  });
  if (!holdsOthers || access.mentions(scope)) return [];
  const uids = organization.resources.filter(({ kind }) => kind === named.kind).map(({ uid }) => uid);
  const fix = didYouMean(named.uid, uids) || ' Refer to it with fromUid() to ask about it.';
  return [`${sourceOf(access)} mentions no ${named.kind} ${quote(named.uid)}.${fix}`];
}

/** Whether code is expected to mention each resource of the kind that it is asked about. */
function isStatedInCode(kind: ResourceKind): boolean {
  switch (kind) {
    case 'folder':
    case 'data source':
      return true;
    case 'dashboard':
    case 'service account':
    case 'contact point':
    case 'policy tree':
      return false;
    default:
      return unreachable(kind);
  }
}

/** Holders of the same kind who are known only by an id or an expression, and so may be this principal. */
export function unnamedHolders(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): string[] {
  return access.organization.principals
    .filter((other) => other.key !== key && principalKind(other.key) === principalKind(key) && isUnnamed(other.key))
    .filter((other) => access.allows(other.key, action, scope))
    .map((other) => `${describePrincipal(other.key)} has ${action}, and who that is cannot be told from here.`);
}

/** Known only by an id or an expression. */
export function isUnnamed(key: PrincipalKey): boolean {
  return hasUnknown(key) || /^[\w-]+:#\d+$/.test(key);
}

/** Two different scopes that apply may show to be one. Things that are known by different names are different. */
function mayBeSame({ directory }: OrgAccess, held: string, wanted: string): boolean {
  if (held === '' || isWildcard(held) || (!hasUnknown(held) && !hasUnknown(wanted))) return false;
  if (hasUnknown(kindOf(held))) return true;
  const isNamed = (scope: string): boolean =>
    Boolean(directory.principalAt(scope) ?? directory.resourceAt(scope)?.byName);
  return kindOf(held) === kindOf(wanted) && !isWildcard(wanted) && !(isNamed(held) && isNamed(wanted));
}

/** What the principal may have that the source does not manage. */
export function unseenOfPrincipal(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): string[] {
  if (access.model.source === 'live' || basicRoleOf(key)) return [];
  const principal = access.directory.principals.get(key);
  if (principal?.disabled) return [];
  const kind = principalKind(key);
  const notes: string[] = [];
  if (!principal?.owned)
    notes.push(`${describePrincipal(key)} is not managed by ${sourceOf(access)}, and may hold other roles.`);
  if (kind !== 'team' && !principal?.basicRole) {
    const roles = ORG_ROLES.filter((role) => access.allows(`basic:${role}`, action, scope));
    if (roles.length > 0)
      notes.push(
        `The basic role of ${describePrincipal(key)} is not known, and ${listOf(roles, 9, 'or')} would allow ${action}.`,
      );
  }
  if (kind === 'user' || kind === 'group') {
    const teams = teamsWithUnseenMembers(access).filter((team) => access.allows(team, action, scope));
    if (teams.length > 0)
      notes.push(
        `Not all members of ${listOf(teams.map(describePrincipal), MOST_NAMED)} are known, and they have ${action}.`,
      );
  }
  return notes;
}

export function teamsWithUnseenMembers({ organization, model }: OrgAccess): PrincipalKey[] {
  if (model.source === 'live') return [];
  return organization.principals
    .filter(
      ({ key, members, admins, externalGroups }) =>
        principalKind(key) === 'team' && (!members || !admins || externalGroups?.length),
    )
    .map(({ key }) => key);
}

/** Grants on the resource itself, or on folders above it, that the source does not manage. */
export function unseenOfScope(access: OrgAccess, { action, scope }: Permission): string[] {
  const { directory, catalog, model } = access;
  const comesWith = (kind: ResourceKind): boolean => levelActions(kind, 'Admin', catalog)?.includes(action) ?? false;
  const isUnread = (kind: ResourceKind): boolean => !isStatedInCode(kind) && !model.listedKinds.includes(kind);
  if (scope === '') {
    const kinds = comesWith('service account') ? 'service account' : 'folder or data source';
    const granted = model.source !== 'live' && (['folder', 'data source', 'service account'] as const).some(comesWith);
    return granted ? [`A grant on a ${kinds} outside ${sourceOf(access)} would also give ${action}.`] : [];
  }
  const isResolved = directory.resolve(scope).length > 1 || model.source === 'live';
  if (/^(folders|dashboards|datasources):(id|name):/.test(scope) && !isResolved) {
    return [`What ${scope} names is not known. Ask by uid.`];
  }
  if (directory.isInUnknownFolder(scope) && !directory.resourceAt(scope)) {
    return [`The folder of ${directory.describeScope(scope)} and its own grants are not known. Ask about its folder.`];
  }
  // A folder that is not known is no place to look, and another stack's placeholder is the same account.
  const places = directory.isInUnknownFolder(scope) ? [scope] : directory.resolve(scope);
  return places.slice(directory.principalAt(scope) ? -1 : 0).flatMap((resolved) => {
    const [named, resource] = [resourceNamedBy(resolved), directory.resourceAt(resolved)];
    const name = directory.describeScope(resolved);
    if (named && isNotificationKind(named.kind) && (isBuiltIn(named) || !hasNotificationLists(named.kind, catalog)))
      return [];
    const isManaged = resource && model.source !== 'live' && !isNotificationKind(resource.kind);
    if (named && isUnread(named.kind) && !resource?.exclusive && !isManaged)
      return [`Grants on ${name} itself are not read.`];
    if (!named || model.listedKinds.includes(named.kind) || (named.kind === 'folder' && named.uid === GENERAL_FOLDER))
      return [];
    const isOpen = !resource?.exclusive && comesWith(named.kind);
    return [
      ...(isOpen ? [`There may be grants on ${name} outside ${sourceOf(access)}.`] : []),
      ...(RESOURCE_KINDS[named.kind].livesInFolder && resource?.parent === undefined
        ? [`The folders above ${name} are not known, and their grants reach it.`]
        : []),
    ];
  });
}

export function unseenOfModel({ model, catalog }: OrgAccess): string[] {
  return [
    ...model.unseen,
    ...(model.unclear.length > 0
      ? [`The effect of ${listOf(model.unclear, MOST_NAMED)} on access is not understood.`]
      : []),
    ...gapsOfVersion(catalog),
    ...(catalog.isApproximate
      ? [`The built-in roles of ${catalog.label} are approximate. "grafana-rbac pull" makes them exact.`]
      : []),
  ];
}
