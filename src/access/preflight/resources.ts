import { FEATURES } from '../../catalog/features';
import { listActionsOf } from '../../catalog/permission-lists';
import {
  isBuiltIn,
  isNotificationKind,
  RESOURCE_KINDS,
  resourceScope,
  type ResourceKind,
} from '../../catalog/resource-kinds';
import { kindOf } from '../../catalog/scope';
import { accountFinder } from '../../model/accounts';
import type { ProblemLevel } from '../../model/checks/problem';
import { missingKeyOf } from '../../model/conditions';
import { hasGrantList } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { Principal, Resource } from '../../model/model';
import { givenName, referenceCall } from '../../model/resource-names';
import { groupBy, indexBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { hasUnknown } from '../../support/unknown';
import { listOf, quote, someOf } from '../../support/words';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportManaged, reportTaken } from './existence';
import { needToManageFolder } from './folders';
import { getsCreatorGrant, hidesOwnGrant, isNew, levelOfLack } from './new-grants';
import type { Listing, OrganizationCheck } from './organization-check';
import { ACCOUNTS, listingOf, TEAMS, USERS } from './principals';

function resourceListing(kind: ResourceKind): Listing {
  const { readAction, scopePrefix } = RESOURCE_KINDS[kind];
  return { noun: kind, action: readAction, prefix: scopePrefix };
}

export function checkResources(org: OrganizationCheck): void {
  const ours = new Set(org.deployed.resources.filter(({ owned }) => owned).map(resourceKey));
  const principals = indexBy(org.code.principals, ({ key }) => key);
  const accountOf = accountFinder(org.code);
  for (const resource of org.code.resources) {
    if (isBuiltIn(resource)) continue;
    const { kind, grants } = resource;
    if (isNotificationKind(kind)) {
      checkNotification(org, resource);
      continue;
    }
    const isWritten =
      kind === 'service account'
        ? checkAccountList(org, resource, accountOf(resource))
        : checkObject(org, resource, ours);
    if (!isWritten) continue;
    // Grafana hides the grants of a holder that the caller may not read, and Terraform takes them for lost.
    for (const { key, byId, id = '*' } of grants.flatMap(({ holder }) => principals.get(holder) ?? [])) {
      const { action, prefix } = listingOf(key);
      if (byId) org.credentials.need([action], prefix + id, `read back the grants on ${describe(org, resource)}`);
    }
  }
  warnOfHiddenGrants(org);
  checkDoubleReferences(org);
  checkDropped(org);
}

/** A folder, dashboard or data source. Returns whether the deploy writes grants on it. */
function checkObject(org: OrganizationCheck, resource: Resource, ours: ReadonlySet<string>): boolean {
  const { kind, owned, adopt, exclusive } = resource;
  const live = org.counterparts.resource(resource);
  // Making a dashboard is up to the user's own Terraform, which may overwrite one that is there.
  const isCreated = owned && !adopt && kind !== 'dashboard';
  if (!live && !isNew(org, resource)) reportMissing(org, resource);
  else if (isCreated && !live) noteUnseenNamesakes(org, resourceListing(kind));
  else if (isCreated && !ours.has(resourceKey(resource))) reportTaken(org, describe(org, resource));

  if (owned) needToManage(org, resource, live);
  if (live) checkManager(org, resource, live);
  if (kind === 'dashboard') checkSchema(org, resource);
  // The deploy writes no grants on what it skips.
  if (!hasGrantList(resource) || (resource.optional && !live)) return false;
  needToSetGrants(org, resource, levelOfLack(org, resource, listActionsOf(kind).write));
  if (resource.labelRules?.length)
    org.credentials.need(
      ['datasources:read', 'datasources:write'],
      org.fill(resourceScope(resource)),
      `set the label rules of ${describe(org, resource)}`,
    );
  if (exclusive && isNew(org, resource) && getsCreatorGrant(org, resource) && hidesOwnGrant(org))
    warnOfCreatorGrant(org, resource);
  return true;
}

/** The account itself is checked as a principal. Returns whether the deploy writes grants on it. */
function checkAccountList(org: OrganizationCheck, list: Resource, account: Principal | undefined): boolean {
  const live = account && org.counterparts.principal(account);
  if (account?.optional && !live) return false;
  const isCreated = account?.owned === true && !account.adopt && !live;
  needToSetGrants(org, list, org.levelForAdminOf(isCreated && !list.exclusive));
  // The provider reads the account before its grants, also where nothing looks it up.
  if (!account || account.byId)
    org.credentials.need(
      [RESOURCE_KINDS[list.kind].readAction],
      resourceScope(list),
      `read back the grants on ${describe(org, list)}`,
    );
  return true;
}

/** No deploy fails for want of a contact point or policy tree, since a role's scope is only text. */
function checkNotification(org: OrganizationCheck, resource: Resource): void {
  const { kind, uid } = resource;
  if (org.counterparts.resource(resource)) return;
  const { action, prefix } = resourceListing(kind);
  const subject = describe(org, resource);
  if (hasUnknown(uid))
    org.verdict.couldNotCheck(`Whether ${subject} exists: that value is not known until the deploy.`);
  else if (!org.credentials.hold(action, resourceScope(resource)) || !org.caller.shownKinds.includes(kind))
    org.verdict.couldNotCheck(
      `Whether each ${kind} that the code names exists: that takes a server that lists them, and ${action} on ${prefix}*.`,
    );
  else {
    const suggestion = org.verdict.suggest(givenName(resource), () => namesOnServer(org, resource));
    org.verdict.add(
      'warning',
      'missing',
      `The code refers to ${subject}, which does not exist.${suggestion} A role on it gives nothing until one has that name.`,
    );
  }
}

function describe(org: OrganizationCheck, resource: Resource): string {
  return org.describe(resource.kind, givenName(resource));
}

function namesOnServer(org: OrganizationCheck, { kind, byName }: Resource): string[] {
  return org.live.resources.filter((each) => each.kind === kind).map((each) => givenName({ ...each, byName }));
}

function reportMissing(org: OrganizationCheck, resource: Resource): void {
  const { kind, uid, byName, adopt, optional } = resource;
  const isParent = kind === 'folder' && org.code.resources.some(({ owned, parent }) => owned && parent === uid);
  reportAbsent(org, {
    listing: resourceListing(kind),
    name: givenName(resource),
    scope: byName ? undefined : resourceScope(resource),
    candidates: () => namesOnServer(org, resource),
    adopt,
    optional: isParent ? undefined : (optional ?? false),
    missingKey: kind !== 'folder' && (byName || hasGrantList(resource)) ? missingKeyOf(resource) : undefined,
    construct: referenceCall(resource),
    isSure: isAbsentDashboard(org, resource),
    // Terraform looks up no dashboard whose uid is a token.
    needsNoLookup: kind === 'dashboard' && hasUnknown(uid),
  });
}

function isAbsentDashboard({ caller }: OrganizationCheck, { kind, uid }: Resource): boolean {
  return kind === 'dashboard' && caller.absentDashboards.has(uid);
}

/** The provider reads each dashboard that it looks up, grants on or manages, and fails where Grafana does not serve it. */
function checkSchema(org: OrganizationCheck, dashboard: Resource): void {
  if (!org.caller.unservedDashboards.has(dashboard.uid) || (dashboard.optional && !hasGrantList(dashboard))) return;
  org.verdict.add(
    'error',
    'conflict',
    `Grafana has ${describe(org, dashboard)} in schema v2, which the provider cannot read before Grafana ` +
      `${FEATURES['the dashboard API serves schema v2']}. Upgrade Grafana, or give the access on its folder instead.`,
  );
}

/** A private list can remove only the grants that Grafana shows. It hides teams in every edition, and the rest with a licence. */
function warnOfHiddenGrants(org: OrganizationCheck): void {
  const holders = org.input.live.licence.has('role API') ? [TEAMS, USERS, ACCOUNTS] : [TEAMS];
  const hidden = holders.filter((listing) => !org.seesAll(listing));
  const lists = org.code.resources.filter((each) => each.exclusive && org.counterparts.resource(each));
  if (hidden.length === 0 || lists.length === 0) return;
  const nouns = listOf(
    hidden.map(({ noun }) => noun),
    Infinity,
    'or',
  );
  org.verdict.add(
    'warning',
    'credentials',
    `A deploy may leave grants behind on private ${someOf(lists.map((each) => describe(org, each)))}. Grafana hides the ` +
      `grants of each ${nouns} that the credentials may not read. Give them the basic role Admin.`,
  );
}

function warnOfCreatorGrant(org: OrganizationCheck, folder: Resource): void {
  org.verdict.add(
    'warning',
    'credentials',
    `The credentials will stay Admin of private ${describe(org, folder)}, as its creator. Grafana hides from them ` +
      'the grants of anyone whom they may not read, so a deploy cannot remove those. Give them the basic role Admin.',
  );
}

function checkManager(org: OrganizationCheck, resource: Resource, live: Resource): void {
  const manager = live.kind === 'folder' ? org.caller.folderManagers.get(live.uid) : undefined;
  if (!manager) return;
  const subject = describe(org, resource);
  if (resource.owned) reportManaged(org, subject, manager.name);
  else if (hasGrantList(resource)) {
    const risk = manager.isPlugin ? 'It may set its own again' : 'Some versions of Grafana refuse that';
    org.verdict.add(
      'warning',
      'conflict',
      `The code sets grants on ${subject}, which ${manager.name} manages. ${risk}: run drift after the deploy.`,
    );
  }
}

function needToManage(org: OrganizationCheck, resource: Resource, live: Resource | undefined): void {
  const { kind } = resource;
  switch (kind) {
    case 'folder':
      return needToManageFolder(org, resource, live);
    case 'dashboard':
    case 'data source':
      return org.verdict.couldNotCheck(`Whether the credentials may create and change each ${kind} of the code.`);
    case 'service account':
      // It is checked as a principal.
      return;
    case 'contact point':
    case 'policy tree':
      // The code only refers to these.
      return;
    default:
      return unreachable(kind);
  }
}

function needToSetGrants(org: OrganizationCheck, resource: Resource, level: ProblemLevel): void {
  const scope = org.fill(resourceScope(resource));
  const { read, write } = listActionsOf(resource.kind);
  org.credentials.need([read, write], scope, `set the grants on ${describe(org, resource)}`, level);
}

/** Synthesis cannot know that a name and a uid or id mean one thing, so it checks and deploys them as two. */
function checkDoubleReferences(org: OrganizationCheck): void {
  const named = org.code.resources.filter(({ kind }) => kind === 'data source' || kind === 'service account');
  for (const [live, same] of groupBy(named, (each) =>
    org.counterparts.resource({ ...each, uid: org.fill(each.uid) }),
  )) {
    if (!live || same.length < 2) continue;
    const lists = same.filter(hasGrantList);
    const holders = lists.flatMap(({ grants }) => grants.map(({ holder }) => holder));
    const clash = lists.length > 1 && (lists.some((list) => list.exclusive) || new Set(holders).size < holders.length);
    org.verdict.add(
      clash ? 'error' : 'warning',
      'conflict',
      `The code refers to ${org.describe(live.kind, live.title ?? live.uid)} both by name and by its ${live.kind === 'data source' ? 'uid' : 'id'} ` +
        `${quote(live.uid)}${clash ? ', and their grants would undo each other' : ''}. Use one of the two throughout.`,
    );
  }
}

function checkDropped(org: OrganizationCheck): void {
  for (const dropped of org.dropped.resources) {
    const listing = resourceListing(dropped.kind);
    const live = org.counterparts.resource(dropped);
    const hasList = hasGrantList(dropped);
    if (!live && !isAbsentDashboard(org, dropped) && (hasList || dropped.owned))
      needToFindDropped(org, listing, dropped.uid);
    if (!live) continue;
    if (hasList) needToSetGrants(org, live, 'error');
    if (!dropped.owned) continue;
    const scope = resourceScope(live);
    org.credentials.need([`${kindOf(scope)}:delete`], scope, `delete ${describe(org, live)}`);
  }
}
