import { levelActions } from '../../catalog/levels';
import { defaultNotificationGrant, hasNotificationLists } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import {
  isBuiltIn,
  isBuiltInDataSourceScope,
  isNotificationKind,
  RESOURCE_KINDS,
  resourceNamedBy,
  type ResourceKind,
} from '../../catalog/resource-kinds';
import { GENERAL_FOLDER, isWildcard, kindOf } from '../../catalog/scope';
import { ANONYMOUS, basicRoleOf, principalKind, type PrincipalKey } from '../../model/principal';
import { hasUnknown } from '../../support/unknown';
import { didYouMean } from '../../support/words';
import type { Way } from '../engine/evaluate';
import { filteredDataSources, QUERY_ACTION } from '../engine/label-rules';
import type { OrgAccess } from '../engine/org-access';
import { gapsOfAllowance, gapsOfVersion } from './catalog-gaps';
import { blocking, doubt, type Doubt } from './doubt';

// The doubts that come from what the source does not show. Each function gives none where it shows enough.

/** Whether code is expected to mention each resource of the kind that it is asked about. */
const IS_STATED_IN_CODE: Readonly<Record<ResourceKind, boolean>> = {
  folder: true,
  'data source': true,
  dashboard: false,
  'service account': false,
  'contact point': false,
  'policy tree': false,
};

/** Grants that the source itself makes, and whose effect it cannot tell. Each blocks the verdict. */
export function undecidedGrants(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): Doubt[] {
  const requested = access.directory.resolve(scope);
  const holdings = access.holdersFor(key).map((holder) => access.directly(holder));
  const isByName = (each: string): boolean => access.directory.resourceAt(each)?.byName === true;
  const unknownRoles = holdings
    .flatMap((each) => each.unknownSources())
    .map(({ label, holder }) => doubt('unknown role', label, holder));
  const unknownScopes = holdings
    .flatMap((each) => (requested.some(hasUnknown) ? each.withAction(action) : each.onUnknownScopes(action)))
    .filter(({ permission }) => requested.some((wanted) => mayBeSame(access, permission.scope, wanted)))
    .map(({ source, permission }) =>
      doubt(
        'unknown scope',
        source.label,
        action,
        permission.scope,
        scope,
        [permission.scope, ...requested].some(isByName),
      ),
    );
  return [...unknownRoles, ...unknownScopes, ...unmentionedResource(access, key, { action, scope })].map(blocking);
}

/** A resource that is mentioned nowhere may be misspelt, or may lie inside a folder that is held. */
function unmentionedResource(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): Doubt[] {
  const { directory, organization, model } = access;
  const named = resourceNamedBy(scope);
  if (!named || !IS_STATED_IN_CODE[named.kind] || named.uid === '' || isBuiltIn(named)) return [];
  if (directory.resourceAt(scope) || model.listedKinds.includes(named.kind)) return [];
  const holdsOthers = access.grantsOf(key, action).some(({ permission }) => {
    const held = resourceNamedBy(permission.scope);
    return !held || !isBuiltIn(held);
  });
  if (!holdsOthers || access.mentions(scope)) return [];
  const uids = organization.resources.filter(({ kind }) => kind === named.kind).map(({ uid }) => uid);
  return [doubt('unmentioned resource', named.kind, named.uid, model.source, didYouMean(named.uid, uids))];
}

/** Holders of the same kind who are known only by an id or an expression, and so may be this principal. */
export function unnamedHolders(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): Doubt[] {
  return access
    .principals()
    .filter((other) => other !== key && principalKind(other) === principalKind(key) && isUnnamed(other))
    .filter((other) => access.allows(other, action, scope))
    .map((other) => blocking(doubt('unnamed principal', other, action)));
}

/** Known only by an id or an expression. */
export function isUnnamed(key: PrincipalKey): boolean {
  return hasUnknown(key) || /^[\w-]+:#\d+$/.test(key);
}

/** Two different scopes that apply may show to be one. Things that are known by different names are different. */
function mayBeSame({ directory }: OrgAccess, held: string, wanted: string): boolean {
  if (held === '' || isWildcard(held) || (!hasUnknown(held) && !hasUnknown(wanted))) return false;
  if (hasUnknown(kindOf(held))) return true;
  // No lookup by name finds a built-in data source.
  const isNamed = (scope: string): boolean =>
    isBuiltInDataSourceScope(scope) || Boolean(directory.principalAt(scope) ?? directory.resourceAt(scope)?.byName);
  return kindOf(held) === kindOf(wanted) && !isWildcard(wanted) && !(isNamed(held) && isNamed(wanted));
}

/** What the principal may have that the source does not manage. */
export function unseenOfPrincipal(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): Doubt[] {
  const { source } = access.model;
  const principal = access.directory.principals.get(key);
  if (source === 'live' || basicRoleOf(key) || principal?.disabled) return [];
  if (key === ANONYMOUS) return [doubt('anonymous as stated', source)];
  const kind = principalKind(key);
  const allows = (other: PrincipalKey): boolean => access.allows(other, action, scope);
  const roles = kind === 'team' ? [] : access.possibleBasicRoles(key).filter((role) => allows(`basic:${role}`));
  const mayBeInTeams = kind === 'user' || kind === 'group';
  const teams = mayBeInTeams ? access.principals().filter((team) => access.hasUnseenMembers(team) && allows(team)) : [];
  return [
    !principal?.owned && doubt('unmanaged principal', key, source),
    roles.length > 0 && doubt('unknown basic role', key, roles, action),
    teams.length > 0 && doubt('unknown members', teams, action),
  ].filter((each) => each !== false);
}

/** Why the principal may lack what its basic role allows. */
export function unseenOfBasicRole(access: OrgAccess, key: PrincipalKey, ways: readonly Way[]): Doubt[] {
  if (!ways.some(({ held }) => basicRoleOf(held.source.holder))) return [];
  const { source } = access.model;
  const signIn = access.signInOf(key);
  if (signIn) return [doubt('role from sign-in', key, signIn.provider)];
  return key === ANONYMOUS && source !== 'live' ? [doubt('anonymous as stated', source)] : [];
}

/** Grants on the resource itself, or on folders above it, that the source does not manage. */
export function unseenOfScope(access: OrgAccess, { action, scope }: Permission): Doubt[] {
  const { directory, catalog, model } = access;
  const comesWith = (kind: ResourceKind): boolean => levelActions(kind, 'Admin', catalog)?.includes(action) ?? false;
  const isUnread = (kind: ResourceKind): boolean => !IS_STATED_IN_CODE[kind] && !model.listedKinds.includes(kind);
  if (scope === '') {
    const kinds = comesWith('service account') ? 'service account' : 'folder or data source';
    const granted = model.source !== 'live' && (['folder', 'data source', 'service account'] as const).some(comesWith);
    return granted ? [doubt('grants anywhere', kinds, action, model.source)] : believedRemovals(access, action);
  }
  const isResolved = directory.resolve(scope).length > 1 || model.source === 'live';
  if (/^(folders|dashboards|datasources):(id|name):/.test(scope) && !isResolved)
    return [doubt('unresolved scope', scope)];
  if (directory.isInUnknownFolder(scope) && !directory.resourceAt(scope))
    return [doubt('unknown folder', directory.describeScope(scope))];
  // The scopes whose grants reach it. A dashboard in an unknown folder has only its own, and of the placeholders by
  // which two stacks know one account, the owner's comes last.
  const places = directory.isInUnknownFolder(scope) ? [scope] : directory.resolve(scope);
  return places.slice(directory.principalAt(scope) ? -1 : 0).flatMap((resolved) => {
    const named = resourceNamedBy(resolved);
    const resource = directory.resourceAt(resolved);
    const name = directory.describeScope(resolved);
    if (!named || (isNotificationKind(named.kind) && (isBuiltIn(named) || !hasNotificationLists(named.kind, catalog))))
      return [];
    const isManaged = resource && model.source !== 'live' && !isNotificationKind(resource.kind);
    const believed = resource?.defaultGrants === 'removed' ? [doubt('defaults called removed', [name])] : [];
    if (isUnread(named.kind) && !resource?.exclusive && !isManaged) return [...believed, doubt('unread grants', name)];
    if (model.listedKinds.includes(named.kind) || (named.kind === 'folder' && named.uid === GENERAL_FOLDER)) return [];
    return [
      !resource?.exclusive && comesWith(named.kind) && doubt('other grants', name, model.source),
      RESOURCE_KINDS[named.kind].livesInFolder && resource?.parent === undefined && doubt('unknown parent', name),
    ].filter((each) => each !== false);
  });
}

/** The default grants that would allow the action somewhere, and that the code calls removed. */
function believedRemovals({ organization, directory, catalog }: OrgAccess, action: string): Doubt[] {
  const kind = defaultNotificationGrant(catalog, 'Editor', { action, scope: '' })?.kind;
  const removed = kind
    ? organization.resources.filter((each) => each.kind === kind && each.defaultGrants === 'removed')
    : [];
  return removed.length > 0
    ? [
        doubt(
          'defaults called removed',
          removed.map((each) => directory.describeResource(each)),
        ),
      ]
    : [];
}

/** Why a permission that is held here may not be held on the server. */
export function unseenOfWay(access: OrgAccess, { held: { source, permission }, asked }: Way): Doubt[] {
  // A plan or a state may say neither which Grafana it is for, nor whether anybody has edited the basic roles.
  const isOfBasicRole = source.origin.kind === 'basic role';
  if (isOfBasicRole && ['plan', 'state'].includes(access.model.source))
    return [doubt('stock basic role', source.label, access.catalog.label), ...gapsOfAllowance(access, source, asked)];
  const filtered = asked.action === QUERY_ACTION ? filteredDataSources(access, asked.scope) : [];
  const ofRules = filtered.map((each) => doubt('label rules', access.directory.describeResource(each)));
  if (!source.assumed) return [...gapsOfAllowance(access, source, asked), ...ofRules];
  const name = access.directory.describeScope(permission.scope);
  if (source.origin.kind !== 'grant' || !isNotificationKind(source.origin.resource.kind))
    return [doubt('assumed defaults', name), ...ofRules];
  return [doubt('unread defaults', name)];
}

export function unseenOfModel({ model, catalog }: OrgAccess): Doubt[] {
  const unclear = { ...doubt('not understood', model.unclear), blocksVerdict: Boolean(model.unreadGrants?.length) };
  return [
    ...model.unseen.map((sentence) => doubt('said by source', sentence)),
    ...(model.unclear.length > 0 ? [unclear] : []),
    ...gapsOfVersion(catalog),
    ...(catalog.isApproximate ? [doubt('approximate catalog', catalog.label)] : []),
  ];
}
