import { Catalog } from '../../catalog/catalog';
import { isBuiltIn, RESOURCE_KINDS, resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, kindOf } from '../../catalog/scope';
import type { ProblemLevel } from '../../model/checks/problem';
import { hasGrantList } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { Resource } from '../../model/model';
import { groupBy, indexBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { quote } from '../../support/words';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportManaged, reportTaken } from './existence';
import { listingOf } from './principals';
import type { Listing, OrganizationCheck } from './organization-check';

/** Undefined for a kind that was not listed from the server. */
function resourceListing(org: OrganizationCheck, kind: ResourceKind): Listing | undefined {
  const { readAction, scopePrefix } = RESOURCE_KINDS[kind];
  const isListed = org.input.live.model.listedKinds.includes(kind);
  return isListed ? { noun: kind, action: readAction, prefix: scopePrefix } : undefined;
}

export function checkResources(org: OrganizationCheck): void {
  const ours = new Set(org.deployed.resources.filter(({ owned }) => owned).map(resourceKey));
  const principals = indexBy(org.code.principals, ({ key }) => key);
  for (const resource of org.code.resources) {
    if (isBuiltIn(resource)) continue;
    const { kind, owned, adopt, exclusive, grants } = resource;
    const live = org.counterparts.resource(resource);
    const listing = resourceListing(org, kind);
    const isNew = owned === true && !adopt && !live;
    if (!listing) org.verdict.couldNotCheck(`Whether each ${kind} with grants in the code exists.`);
    else if (isNew) noteUnseenNamesakes(org, listing);
    else if (!live) reportMissing(org, resource, listing);
    else if (owned && !adopt && !ours.has(resourceKey(resource))) reportTaken(org, describe(org, resource));

    if (owned) needToManage(org, resource, live);
    if (live) checkManager(org, resource, live);
    // The deploy writes no grants on what it skips.
    if (!hasGrantList(resource) || (resource.optional && !live)) continue;
    const level = org.levelForAdminOf(isNew && keepsCreatorGrant(org, resource), 'folder');
    needToSetGrants(org, resource, level);
    if (exclusive && level === 'warning') warnOfCreatorGrant(org, resource);
    // Grafana hides the grants of a holder that the caller may not read, and Terraform takes them for lost.
    for (const { key, byId, id = '*' } of grants.flatMap(({ holder }) => principals.get(holder) ?? [])) {
      const { action, prefix } = listingOf(key);
      if (byId) org.credentials.need([action], prefix + id, `read back the grants on ${describe(org, resource)}`);
    }
  }
  checkDoubleReferences(org);
  checkDropped(org);
}

function describe(org: OrganizationCheck, { kind, uid, title, byName }: Resource): string {
  return org.describe(kind, byName ? (title ?? uid) : uid);
}

function reportMissing(org: OrganizationCheck, resource: Resource, listing: Listing): void {
  const { kind, uid, title = uid, byName, adopt, optional } = resource;
  const isParent = kind === 'folder' && org.code.resources.some(({ owned, parent }) => owned && parent === uid);
  const className = kind === 'folder' ? 'Folder' : 'DataSource';
  const candidates = (): string[] =>
    org.live.resources.filter((each) => each.kind === kind).map((each) => (byName && each.title) || each.uid);
  reportAbsent(org, {
    listing,
    candidates,
    adopt,
    optional: isParent ? undefined : (optional ?? false),
    missingKey:
      kind === 'data source' && (byName || hasGrantList(resource)) ? `data-source:${byName ? title : uid}` : undefined,
    construct: `${className}.${byName ? `fromName(${quote(title)})` : `fromUid(${quote(uid)})`}`,
    ...(byName ? { name: title } : { name: uid, scope: resourceScope(resource) }),
  });
}

/** A whole list removes the creator's grant, unless a licensed Grafana hides it from credentials that may not read themselves. */
function keepsCreatorGrant({ caller, input }: OrganizationCheck, { kind, exclusive }: Resource): boolean {
  return kind === 'folder' && (!exclusive || (caller.key === undefined && input.live.licence.has('role API')));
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

function needToManageFolder(org: OrganizationCheck, folder: Resource, live: Resource | undefined): void {
  const { credentials } = org;
  const subject = describe(org, folder);
  const exists = live !== undefined || folder.adopt === true;
  const scope = resourceScope(folder);
  if (exists) credentials.need(['folders:read', 'folders:write'], scope, `manage ${subject}`);
  // The provider reads it back.
  else
    credentials.need(
      ['folders:read'],
      scope,
      `create ${subject}`,
      org.levelForAdminOf(keepsCreatorGrant(org, folder), 'folder'),
    );
  if (live ? (live.parent ?? null) === (folder.parent ?? null) : exists) return;

  const purpose = `${exists ? 'move' : 'create'} ${subject}`;
  const parentScope = FOLDER_SCOPE + (folder.parent ?? GENERAL_FOLDER);
  const takesScope = Catalog.of(org.input.live.model.target).action('folders:create')?.scopes.length !== 0;
  credentials.need(['folders:create'], takesScope ? parentScope : '', purpose);
  if (!takesScope && folder.parent) credentials.need(['folders:write'], parentScope, purpose);

  const namesake = org.counterparts.namesake(folder);
  if (!namesake) return;
  org.verdict.add(
    'warning',
    'exists',
    `The title of ${subject} is already that of folder ${quote(namesake.uid)} in the same place, which some ` +
      'versions refuse. To take that one over, write its uid and adopt: true.',
  );
}

function needToSetGrants(org: OrganizationCheck, resource: Resource, level: ProblemLevel): void {
  const scope = org.fill(resourceScope(resource));
  const actions = ['read', 'write'].map((verb) => `${kindOf(scope)}.permissions:${verb}`);
  org.credentials.need(actions, scope, `set the grants on ${describe(org, resource)}`, level);
}

/** Synthesis cannot know that a name and a uid mean one data source, so it checks and deploys them as two. */
function checkDoubleReferences(org: OrganizationCheck): void {
  const dataSources = org.code.resources.filter(({ kind }) => kind === 'data source');
  for (const [live, same] of groupBy(dataSources, (resource) => org.counterparts.resource(resource))) {
    if (!live || same.length < 2) continue;
    const lists = same.filter(hasGrantList);
    const holders = lists.flatMap(({ grants }) => grants.map(({ holder }) => holder));
    const clash = lists.length > 1 && (lists.some((list) => list.exclusive) || new Set(holders).size < holders.length);
    org.verdict.add(
      clash ? 'error' : 'warning',
      'conflict',
      `The code refers to ${org.describe('data source', live.title ?? live.uid)} both by name and by its uid ` +
        `${quote(live.uid)}${clash ? ', and their grants would undo each other' : ''}. Use one of the two throughout.`,
    );
  }
}

function checkDropped(org: OrganizationCheck): void {
  for (const dropped of org.dropped.resources) {
    const [listing, live] = [resourceListing(org, dropped.kind), org.counterparts.resource(dropped)];
    const hasList = hasGrantList(dropped);
    if (listing && !live && (hasList || dropped.owned)) needToFindDropped(org, listing, dropped.uid);
    if (!live) continue;
    if (hasList) needToSetGrants(org, live, 'error');
    if (!dropped.owned) continue;
    const scope = resourceScope(live);
    org.credentials.need([`${kindOf(scope)}:delete`], scope, `delete ${describe(org, live)}`);
  }
}
