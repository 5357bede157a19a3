import { RESOURCE_KINDS, resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { kindOf } from '../../catalog/scope';
import { emptyOrganization, type HolderList } from '../../model/model';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { groupBy, sortedUnique } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { capitalized, listOf } from '../../support/words';
import { gapsOfDenial, type DenialGaps } from '../doubts/catalog-gaps';
import { isUnnamed, teamsWithUnseenMembers, unseenOfModel, unseenOfScope } from '../doubts/unseen';
import { allowancesOf } from '../engine/allowances';
import type { PermissionSource } from '../engine/holdings';
import { OrgAccess } from '../engine/org-access';
import { CAPABILITIES } from './capabilities';
import { describeNode, type ResourceNode } from './resource-tree';
import type { RightsTable } from './rights-table';

const MOST_NAMED = 5;

/** What the abilities do not ask about, whatever the source. */
const LEFT_OUT = [
  'The General folder is not listed.',
  'Saving an alert rule also takes the right to query its data sources, which is listed apart.',
];

/** Why there may be more rights than the table has. Each method gives sentences, and none where the source sees enough. */
export class AuditLimits {
  private readonly access: OrgAccess;
  private readonly withUnseenMembers: ReadonlySet<PrincipalKey>;
  private readonly withUnknownUid: ReadonlyMap<ResourceKind, ResourceNode[]>;
  private readonly catalogGaps: DenialGaps;

  constructor(private readonly table: RightsTable) {
    const access = (this.access = table.access);
    this.withUnseenMembers = new Set(teamsWithUnseenMembers(access));
    const isUnknown = (node: ResourceNode): boolean =>
      node.like !== undefined && hasUnknown(node.uid) && !access.directory.principalAt(resourceScope(node));
    this.withUnknownUid = groupBy(table.tree.nodes.filter(isUnknown), ({ kind }) => kind);
    this.catalogGaps = this.findCatalogGaps();
  }

  /** What holds for every answer. */
  ofOrganization(): string[] {
    const ofCode = 'This is what the code states. For access given in other ways, ask the server with --live.';
    return [
      ...(this.access.model.source === 'live' ? [] : [ofCode]),
      ...unseenOfModel(this.access),
      ...this.catalogGaps.undecided,
    ];
  }

  /** What bears on few answers. */
  lesser(): string[] {
    const { undecided, unproven } = this.catalogGaps;
    return [...LEFT_OUT, ...unproven.filter((sentence) => !undecided.includes(sentence))];
  }

  /** The single actions that a built-in role may have on the server, and lacks in the catalog. */
  private findCatalogGaps(): DenialGaps {
    const { access, table } = this;
    const asked = [
      ...table.tree.roots.flatMap((root) => table.parts.askedOn(root)),
      ...[...CAPABILITIES.values()].flat().map((action) => ({ action, scope: '' })),
    ];
    // The gaps are about roles, whoever holds them. So each gets one holder, and the rest of the estate is left out.
    const holderLists = access.organization.holderLists
      .filter(({ role }) => role.startsWith('fixed:'))
      .map((list): HolderList => ({ ...list, holders: [`team:${list.role}`] }));
    const organizations = [{ ...emptyOrganization(access.orgId), holderLists }];
    const roles = new OrgAccess({ ...access.model, organizations }, access.orgId);
    const gaps = roles
      .principals()
      .flatMap((key) =>
        asked
          .filter((permission) => allowancesOf(roles, key, permission).length === 0)
          .map((permission) => gapsOfDenial(roles, key, permission)),
      );
    return {
      undecided: sortedUnique(gaps.flatMap(({ undecided }) => undecided)),
      unproven: sortedUnique(gaps.flatMap(({ unproven }) => unproven)),
    };
  }

  /** The holder's own roles and grants that may allow anything: their actions, or their whole scopes, are not known. */
  undecidedSources(holder: PrincipalKey): PermissionSource[] {
    if (this.access.holdersFor(holder).length === 0) return [];
    return this.access
      .directly(holder)
      .sources.filter(({ permissions }) =>
        permissions.some(({ action, scope }) => hasUnknown(action) || (hasUnknown(scope) && hasUnknown(kindOf(scope)))),
      );
  }

  /** Whether it stands for people of whom the source does not name all. */
  hasUnseenMembers(key: PrincipalKey): boolean {
    const kind = principalKind(key);
    if (kind === 'basic') return this.access.model.source !== 'live';
    return kind === 'group' || this.withUnseenMembers.has(key);
  }

  ofPrincipal(key: PrincipalKey): string[] {
    const { directory, model } = this.access;
    const [principal, kind] = [directory.principals.get(key), principalKind(key)];
    if (principal?.disabled) return [];
    if (kind === 'basic') return this.hasUnseenMembers(key) ? ['Not all who have this basic role are known.'] : [];
    const mayBeInTeams = (kind === 'user' || kind === 'group') && this.withUnseenMembers.size > 0;
    return [
      isUnnamed(key) && `Who ${describePrincipal(key)} is cannot be told from here. It may be one of the others.`,
      model.source !== 'live' && !principal?.owned && 'It is not managed by the code, and may hold other roles.',
      this.withUnseenMembers.has(key) && 'Not all of its members are known.',
      kind === 'group' && 'Who is in it is known only to the identity provider.',
      kind === 'team' && "A team's members also have their own basic role.",
      kind !== 'team' && !principal?.basicRole && 'Its basic role is not known, and adds to this.',
      mayBeInTeams && 'It may be in teams whose members are not all known.',
    ].filter((sentence) => sentence !== false);
  }

  ofResource(node: ResourceNode): string[] {
    const { access } = this;
    if (!node.like) {
      const isListed = access.model.listedKinds.includes(node.kind);
      return isListed ? [] : [`There may be a ${node.kind} that is not listed here, with grants of its own.`];
    }
    const scope = resourceScope(node);
    const unseen = unseenOfScope(access, { action: RESOURCE_KINDS[node.kind].readAction, scope });
    return [...unseen.map(capitalized), ...this.ofUnknownUids(node)];
  }

  private ofUnknownUids(node: ResourceNode): string[] {
    const unknown = this.withUnknownUid.get(node.kind) ?? [];
    if (unknown.length === 0) return [];
    if (hasUnknown(node.uid))
      return [`Its uid is not known until apply. It may turn out to be another ${node.kind}, and share its rights.`];
    const names = listOf(unknown.slice(0, MOST_NAMED).map(describeNode), Infinity, 'or');
    const more = unknown.length > MOST_NAMED ? `, or one of ${unknown.length - MOST_NAMED} more,` : '';
    return [`Once its uid is known, ${names}${more} may turn out to be this one. The rights on it then count here.`];
  }
}
