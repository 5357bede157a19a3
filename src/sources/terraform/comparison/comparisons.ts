import { isReservedRoleName } from '../../../catalog/names';
import type { Comparison, ComparisonEvent, Reading } from '../../../model/comparison';
import { FolderTree } from '../../../model/folder-tree';
import type { InstanceManifest, OrganizationManifest } from '../../../model/manifest';
import { resourceKey } from '../../../model/merge';
import { ensureOrganization, type AccessModel } from '../../../model/model';
import { unreadSignIns } from '../../../model/sign-in';
import { groupBy, indexBy, isSameData } from '../../../support/collections';
import { dataFlows } from '../flows/flows';
import { isUnderstood, ORGANIZATION_USERS, text, type Block } from '../syntax/block';
import { bearsOnAccess } from '../attributes/resource-types';
import { readBlocks, type ReadInstance } from '../to-model/read-blocks';
import { claimChanges } from './claims';
import { addDefaultsAtTop, contentMoves } from './content-moves';
import { accountsNamedByAddress } from './dropped-accounts';
import {
  changedHolderNotes,
  itemsThatChangeHolder,
  loweredLevelNotes,
  prefixedUidNotes,
  racingItemNotes,
} from './item-hazards';
import { asReadableType, OrganizationIds, splitCloudStacks } from './normalize';
import { does, type PlannedBlock, type PlannedServer, type Side } from './planned-block';
import { PrincipalIdentities, type KnownPrincipal } from './principal-identities';
import { refusalsOf } from './refusals';
import { ResourceIdentities, type KnownResource } from './resource-identities';
import { RoleIdentities } from './role-identities';
import { sidesOf, withUnknownsAtLeast, type BlocksBySide } from './sides';
import {
  allManifests,
  beliefsOf,
  defaultGrantChanges,
  statedPrincipals,
  statedResources,
  versionNotes,
  type Belief,
} from './statements';
import { takenUids } from './taken-uids';
import { tokenChanges } from './tokens';
import { addUnlisted, keptHolderNotes } from './unlisted';

/** Accounts for every changed block, and reads what each Grafana holds before and after. */
export function comparisonsOf(servers: readonly PlannedServer[]): Comparison[] {
  return servers.flatMap(splitCloudStacks).map(comparisonOf);
}

/** What each Grafana holds once the plan is applied, as far as its blocks say. */
export function modelsAfter(servers: readonly PlannedServer[]): AccessModel[] {
  return servers.flatMap(splitCloudStacks).map((server) => {
    const { blocks, sides, beliefs, read } = identify(server);
    const { model } = read('after', beliefs[0], sides.after);
    const staying = blocks.filter(({ after, isData }) => after && !isData);
    const inexact = staying.filter(
      ({ type, unreadable, inexact = [], open = [], isGuessed }) =>
        isUnderstood(type) && Boolean(unreadable ?? (inexact.length + open.length > 0 || isGuessed)),
    );
    const others = staying.filter(({ type }) => !isUnderstood(type) && bearsOnAccess(type));
    const unread = [...inexact, ...server.unclear].flatMap(({ address }) => address ?? []);
    model.unreadGrants = unread;
    model.unclear = [...unread, ...others.map(({ address }) => address), ...unreadSignIns(model)];
    model.unseen.push(...server.notes);
    return model;
  });
}

/** A server's blocks, with one name for each principal, role and resource on both sides. */
interface Identified {
  readonly readable: readonly PlannedBlock[];
  readonly blocks: readonly PlannedBlock[];
  readonly organizations: OrganizationIds;
  readonly roles: RoleIdentities;
  readonly changingHolder: readonly PlannedBlock[];
  readonly sides: BlocksBySide;
  readonly events: readonly ComparisonEvent[];
  readonly notes: readonly string[];
  readonly beliefs: ReturnType<typeof beliefsOf>;
  readonly read: (side: Side, belief: Belief, blocks: readonly Block[]) => ReadInstance;
}

function identify(server: PlannedServer): Identified {
  const { name, source, statements } = server;
  const manifests = allManifests(server);
  const defaultOrgId = manifests[0]?.defaultOrgId ?? 1;

  const readable = server.blocks.map(asReadableType);
  const organizations = new OrganizationIds(readable, defaultOrgId);
  const labelled = [...statedPrincipals(manifests), ...accountsNamedByAddress(readable, manifests, organizations)];
  const principals = new PrincipalIdentities(readable, labelled, organizations);
  const roles = new RoleIdentities(
    readable,
    manifests.flatMap((manifest) => manifest.roles ?? []),
    organizations,
  );
  const resources = new ResourceIdentities(readable, organizations);
  const blocks = readable.map((block) => resources.relabel(roles.relabel(principals.relabel(block))));
  // Only a plan tells an update from a replacement for sure.
  const changingHolder = source === 'plan' ? itemsThatChangeHolder(blocks) : [];
  const sides = sidesOf(blocks, organizations, new Set(changingHolder));
  const events = [
    ...principals.events,
    ...roles.events,
    ...resources.events,
    ...deletedOrganizations(blocks, organizations),
  ];

  const known = { before: knownResources(server, resources.imported), after: knownResources(server, []) };
  const knownPrincipals = principals.known();
  const read = (side: Side, belief: Belief, sideBlocks: readonly Block[]): ReadInstance => {
    const manifest: InstanceManifest = {
      name,
      provider: '',
      addressPrefix: '',
      defaultOrgId,
      target: belief.target,
      roles: roles.undescribed(belief.roles, side),
      organizations: organizationManifests(knownPrincipals, known[side]),
      historyDataSources: manifests.flatMap((each) => each.historyDataSources ?? []),
      acknowledgements: statements.later.flatMap((each) => each.acknowledgements ?? []),
      customFindings: statements.later.flatMap((each) => each.customFindings ?? []),
    };
    const instance = readBlocks({ name, source, blocks: sideBlocks, manifest, fallback: belief.target });
    for (const [id, title] of organizations.names) ensureOrganization(instance.model, id).name = title;
    return instance;
  };
  const beliefs = beliefsOf(server, catalogRolesIn(blocks));
  return {
    readable,
    blocks,
    organizations,
    roles,
    changingHolder,
    sides,
    events,
    notes: principals.notes,
    beliefs,
    read,
  };
}

function comparisonOf(server: PlannedServer): Comparison {
  const { source, statements } = server;
  const claims = claimChanges(server.blocks);
  const { readable, blocks, organizations, roles, changingHolder, sides, events, notes, beliefs, read } =
    identify(server);
  const [belief, otherBelief] = beliefs;
  const before = read('before', belief, sides.before);
  const after = read('after', belief, sides.after);
  // Grafana refuses a loop, also among folders on which nobody gains anything. The earlier side's may be what is mended.
  for (const tree of after.model.organizations.map((organization) => new FolderTree(organization)))
    for (const { uid, parent } of tree.all()) if (parent) tree.lineage(uid);
  const readings: [Reading, ...Reading[]] = [{ before: before.model, after: after.model }];
  const effective = ({ target, roles: stated }: Belief): unknown => [target, roles.undescribed(stated, 'before')];
  if (!isSameData(effective(belief), effective(otherBelief)) || sides.after.some(withUnknownsAtLeast)) {
    // What is unknown on both sides could be at its most, and must not cancel a gain for that.
    const unchanged = new Set(blocks.filter((block) => does(block, 'no-op')).map(({ address }) => address));
    const atLeast = (block: Block): Block => (unchanged.has(block.address) && withUnknownsAtLeast(block)) || block;
    const other = (side: Side): ReadInstance => read(side, otherBelief, sides[side].map(atLeast));
    readings.push({ before: other('before').model, after: other('after').model });
  }
  const both = { before, after };
  const moves = contentMoves(server, readable, both, organizations);
  const flows = dataFlows(readable, both, organizations, allManifests(server));
  const tokens = tokenChanges(blocks, both, organizations);
  const refusals = refusalsOf(server, blocks, after, organizations);
  const closings = readings.flatMap((reading) => addUnlisted(reading, events));
  const defaults = defaultGrantChanges(server);
  const found = [
    ...server.events,
    ...claims.events,
    ...events,
    ...moves,
    ...takenUids(readable, before.model, organizations),
    ...flows.events,
    ...tokens.events,
    ...closings,
    ...defaults.events,
  ];
  for (const { after: model } of readings) {
    addDefaultsAtTop(model, moves);
    for (const event of found)
      if ('orgId' in event && event.orgId !== undefined) ensureOrganization(model, event.orgId);
  }
  const unclear = [...server.unclear, ...claims.unclear, ...sides.unclear, ...flows.unclear, ...tokens.unclear];
  const reported = new Set([...found, ...unclear].map(({ address }) => address));

  const stated = [
    ...roles.undescribed(belief.roles, 'after'),
    ...(source === 'code' ? (belief.target.roles ?? []) : []),
  ];
  return {
    readings,
    events: found,
    places: new Map([...before.places, ...after.places]),
    statedRoles: new Set(stated.filter(({ permissions }) => permissions).map((role) => role.name)),
    earlierAcknowledgements: statements.earlier?.flatMap((each) => each.acknowledgements ?? []),
    unclear,
    refused: refusals.refused,
    harmless: claims.harmless.filter(({ address }) => !reported.has(address)),
    notes: [
      ...server.notes,
      ...versionNotes(beliefs),
      ...notes,
      ...sides.notes,
      ...refusals.notes,
      ...defaults.notes,
      ...prefixedUidNotes(blocks, after.references),
      ...racingItemNotes(blocks, organizations),
      ...changedHolderNotes(changingHolder),
      ...loweredLevelNotes(readings[0]),
      ...keptHolderNotes(after),
    ],
  };
}

function catalogRolesIn(blocks: readonly PlannedBlock[]): string[] {
  const lookups = blocks.filter(({ type, isData }) => isData && type === 'grafana_role');
  return lookups.flatMap(({ after }) => text(after?.name) ?? []).filter(isReservedRoleName);
}

function deletedOrganizations(blocks: readonly PlannedBlock[], organizations: OrganizationIds): ComparisonEvent[] {
  return blocks.flatMap((block): ComparisonEvent[] => {
    const { type, address, before } = block;
    if (type !== ORGANIZATION_USERS || !before || !does(block, 'delete')) return [];
    return [
      {
        kind: 'deletion',
        address,
        orgId: organizations.of(block, before),
        of: { organization: text(before.name) ?? '' },
      },
    ];
  });
}

/** A stated parent is no evidence, except that an adopted folder which was said to be there already does not move. */
function knownResources(server: PlannedServer, imported: readonly KnownResource[]): KnownResource[] {
  const keyOf = (resource: KnownResource): string => `${resource.orgId} ${resourceKey(resource)}`;
  const earlier = indexBy(statedResources(server.statements.earlier ?? []), keyOf);
  return [
    ...statedResources(allManifests(server).toReversed()).map((resource) => ({ ...resource, parent: undefined })),
    ...imported.map((resource) => ({ ...resource, parent: earlier.get(keyOf(resource))?.parent })),
  ];
}

function organizationManifests(
  principals: readonly KnownPrincipal[],
  resources: readonly KnownResource[],
): OrganizationManifest[] {
  const principalsIn = groupBy(principals, ({ orgId }) => orgId);
  const resourcesIn = groupBy(resources, ({ orgId }) => orgId);
  return [...new Set([...principalsIn.keys(), ...resourcesIn.keys()])].map((id) => ({
    id,
    principals: principalsIn.get(id)?.map(({ key, id: own }) => ({ key, id: own })),
    resources: resourcesIn
      .get(id)
      ?.map(({ kind, uid, title, parent, byName }) => ({ kind, uid, title, parent, byName })),
  }));
}
