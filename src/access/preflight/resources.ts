import { Catalog } from '../../catalog/catalog';
import { isBuiltIn, RESOURCE_KINDS, resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, kindOf } from '../../catalog/scope';
import { hasGrantList } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { Resource } from '../../model/model';
import { groupBy, indexBy } from '../../support/collections';
import { quote } from '../../support/words';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportTaken } from './existence';
import { listingOf } from './principals';
import type { Listing, Site } from './site';
import type { Level } from './verdict';

/** Undefined for a kind that was not listed from the server. */
function resourceListing(site: Site, kind: ResourceKind): Listing | undefined {
  const { readAction, scopePrefix } = RESOURCE_KINDS[kind];
  const isListed = site.facts.live.model.listedKinds.includes(kind);
  return isListed ? { noun: kind, action: readAction, prefix: scopePrefix } : undefined;
}

export function checkResources(site: Site): void {
  const ours = new Set(site.deployed.resources.filter(({ owned }) => owned).map(resourceKey));
  const principals = indexBy(site.code.principals, ({ key }) => key);
  for (const resource of site.code.resources) {
    if (isBuiltIn(resource)) continue;
    const { kind, owned, adopt, exclusive, grants } = resource;
    const live = site.counterparts.resource(resource);
    const listing = resourceListing(site, kind);
    const isNew = owned === true && !adopt && !live;
    if (!listing) site.findings.couldNotCheck(`Whether each ${kind} with grants in the code exists.`);
    else if (isNew) noteUnseenNamesakes(site, listing);
    else if (!live) reportMissing(site, resource, listing);
    else if (owned && !adopt && !ours.has(resourceKey(resource))) reportTaken(site, describe(site, resource));

    if (owned && kind === 'folder') needToManageFolder(site, resource, live);
    if (!hasGrantList(resource)) continue;
    // A whole list takes the creator's grant away.
    needToSetGrants(site, resource, site.levelForAdminOf(isNew && !exclusive));
    // Grafana hides the grants of a holder that the caller may not read, and Terraform takes them for lost.
    for (const { key, byId, id = '*' } of grants.flatMap(({ holder }) => principals.get(holder) ?? [])) {
      const { action, prefix } = listingOf(key);
      if (byId) site.credentials.need([action], prefix + id, `read back the grants on ${describe(site, resource)}`);
    }
  }
  checkDoubleReferences(site);
  checkDropped(site);
}

function describe(site: Site, { kind, uid, title, byName }: Resource): string {
  return site.describe(kind, byName ? (title ?? uid) : uid);
}

function reportMissing(site: Site, resource: Resource, listing: Listing): void {
  const { kind, uid, title = uid, byName, adopt } = resource;
  const candidates = (): string[] =>
    site.live.resources.filter((each) => each.kind === kind).map((each) => (byName && each.title) || each.uid);
  reportAbsent(site, {
    listing,
    candidates,
    adopt,
    ...(byName ? { name: title } : { name: uid, scope: resourceScope(resource) }),
  });
}

function needToManageFolder(site: Site, folder: Resource, live: Resource | undefined): void {
  const { credentials } = site;
  const subject = describe(site, folder);
  const exists = live !== undefined || folder.adopt === true;
  const scope = resourceScope(folder);
  if (exists) credentials.need(['folders:read', 'folders:write'], scope, `manage ${subject}`);
  // The provider first asks whether the uid is taken.
  else credentials.needDirectly([{ action: 'folders:read', scope }], `create ${subject}`);
  if (live ? (live.parent ?? null) === (folder.parent ?? null) : exists) return;

  const purpose = `${exists ? 'move' : 'create'} ${subject}`;
  const parentScope = FOLDER_SCOPE + (folder.parent ?? GENERAL_FOLDER);
  const takesScope = Catalog.of(site.facts.live.model.target).action('folders:create')?.scopes.length !== 0;
  credentials.need(['folders:create'], takesScope ? parentScope : '', purpose);
  if (!takesScope && folder.parent) credentials.need(['folders:write'], parentScope, purpose);

  const namesake = site.counterparts.namesake(folder);
  if (!namesake) return;
  site.findings.add(
    'warning',
    'exists',
    `The title of ${subject} is already that of folder ${quote(namesake.uid)} in the same place, which some ` +
      'versions refuse. To take that one over, write its uid and adopt: true.',
  );
}

function needToSetGrants(site: Site, resource: Resource, level: Level): void {
  const scope = site.fill(resourceScope(resource));
  const actions = ['read', 'write'].map((verb) => `${kindOf(scope)}.permissions:${verb}`);
  site.credentials.need(actions, scope, `set the grants on ${describe(site, resource)}`, level);
}

/** Synthesis cannot know that a name and a uid mean one data source, so it checks and deploys them as two. */
function checkDoubleReferences(site: Site): void {
  const dataSources = site.code.resources.filter(({ kind }) => kind === 'data source');
  for (const [live, same] of groupBy(dataSources, (resource) => site.counterparts.resource(resource))) {
    if (!live || same.length < 2) continue;
    const lists = same.filter(hasGrantList);
    const holders = lists.flatMap(({ grants }) => grants.map(({ holder }) => holder));
    const clash = lists.length > 1 && (lists.some((list) => list.exclusive) || new Set(holders).size < holders.length);
    site.findings.add(
      clash ? 'error' : 'warning',
      'conflict',
      `The code refers to ${site.describe('data source', live.title ?? live.uid)} both by name and by its uid ` +
        `${quote(live.uid)}${clash ? ', and their grants would undo each other' : ''}. Use one of the two throughout.`,
    );
  }
}

function checkDropped(site: Site): void {
  for (const dropped of site.dropped.resources) {
    const [listing, live] = [resourceListing(site, dropped.kind), site.counterparts.resource(dropped)];
    const hasList = hasGrantList(dropped);
    if (listing && !live && (hasList || dropped.owned)) needToFindDropped(site, listing, dropped.uid);
    if (!live) continue;
    if (hasList) needToSetGrants(site, live, 'error');
    if (!dropped.owned) continue;
    const scope = resourceScope(live);
    site.credentials.need([`${kindOf(scope)}:delete`], scope, `delete ${describe(site, live)}`);
  }
}
