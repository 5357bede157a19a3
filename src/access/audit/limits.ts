import { RESOURCE_KINDS, resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { kindOf } from '../../catalog/scope';
import { emptyOrganization, type HolderList } from '../../model/model';
import { principalKind, type PrincipalKey } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { gapsOfDenial } from '../doubts/catalog-gaps';
import { doubt, sentencesOf, type Doubt } from '../doubts/doubt';
import { isUnnamed, unseenOfModel, unseenOfScope } from '../doubts/unseen';
import { meets } from '../engine/evaluate';
import type { PermissionSource } from '../engine/holdings';
import { OrgAccess } from '../engine/org-access';
import { CAPABILITIES } from './capabilities';
import { describeNode, type ResourceNode } from './resource-tree';
import type { RightsTable } from './rights-table';

/** Why there may be more rights than the table has. Each method gives sentences, and none where the source sees enough. */
export class AuditLimits {
  private readonly access: OrgAccess;
  private readonly hasOpenTeams: boolean;
  private readonly withUnknownUid: ReadonlyMap<ResourceKind, string[]>;
  private readonly catalogGaps: Doubt[];

  constructor(private readonly table: RightsTable) {
    const access = (this.access = table.access);
    this.hasOpenTeams = access.principals().some((key) => access.hasUnseenMembers(key));
    const isUnknown = (node: ResourceNode): boolean =>
      node.inheritsFrom !== undefined && hasUnknown(node.uid) && !access.directory.principalAt(resourceScope(node));
    const byKind = groupBy(table.tree.nodes.filter(isUnknown), ({ kind }) => kind);
    this.withUnknownUid = new Map([...byKind].map(([kind, nodes]) => [kind, nodes.map(describeNode)]));
    this.catalogGaps = this.findCatalogGaps();
  }

  /** What holds for every answer. */
  ofOrganization(): string[] {
    const { source } = this.access.model;
    return sentencesOf(source === 'live' ? [] : [doubt('access from elsewhere', source)]).concat(
      sentencesOf([...unseenOfModel(this.access), ...this.catalogGaps.filter(({ blocksVerdict }) => blocksVerdict)]),
    );
  }

  /** What bears on few answers. */
  lesser(): string[] {
    const said = this.ofOrganization();
    const sentences = sentencesOf([doubt('general folder'), doubt('rule queries'), ...this.catalogGaps]);
    return sentences.filter((sentence) => !said.includes(sentence));
  }

  /** The single actions that a built-in role may have on the server, and lacks in the catalog. */
  private findCatalogGaps(): Doubt[] {
    const { access, table } = this;
    const asked = [
      ...table.tree.roots.flatMap((root) => table.bits.askedOn(root)),
      ...[...CAPABILITIES.values()].flat().map((action) => ({ action, scope: '' })),
    ];
    // The gaps are about roles, whoever holds them. So each gets one holder, and the rest of the estate is left out.
    const holderLists = access.organization.holderLists
      .filter(({ role }) => role.startsWith('fixed:'))
      .map((list): HolderList => ({ ...list, holders: [`team:${list.role}`] }));
    const organizations = [{ ...emptyOrganization(access.orgId), holderLists }];
    const roles = new OrgAccess({ ...access.model, organizations }, access.orgId);
    return roles
      .principals()
      .flatMap((key) =>
        asked
          .filter((permission) => !meets(roles, [key], permission))
          .flatMap((permission) => gapsOfDenial(roles, key, permission)),
      );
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
    return kind === 'group' || kind === 'sign-in' || this.access.hasUnseenMembers(key);
  }

  ofPrincipal(key: PrincipalKey): string[] {
    const { directory, model } = this.access;
    const principal = directory.principals.get(key);
    const kind = principalKind(key);
    if (principal?.disabled) return [];
    const members = this.hasUnseenMembers(key) ? [doubt('unknown members', [key])] : [];
    if (kind === 'basic' || kind === 'sign-in') return sentencesOf(members);
    if (kind === 'anonymous')
      return sentencesOf(model.source === 'live' ? [] : [doubt('anonymous as stated', model.source)]);
    const doubts = [
      isUnnamed(key) && doubt('unnamed principal', key),
      model.source !== 'live' && !principal?.owned && doubt('unmanaged principal', key, model.source),
      ...members,
      kind === 'team' && doubt('members have basic roles'),
      kind !== 'team' && !principal?.basicRole && doubt('unknown basic role', key),
      (kind === 'user' || kind === 'group') && this.hasOpenTeams && doubt('unknown teams'),
    ];
    return sentencesOf(doubts.filter((each) => each !== false));
  }

  ofResource(node: ResourceNode): string[] {
    const { access } = this;
    const { kind } = node;
    if (!node.inheritsFrom)
      return sentencesOf(access.model.listedKinds.includes(kind) ? [] : [doubt('unlisted resources', kind)]);
    const unseen = unseenOfScope(access, { action: RESOURCE_KINDS[kind].readAction, scope: resourceScope(node) });
    const unknown = this.withUnknownUid.get(kind);
    if (unknown)
      unseen.push(hasUnknown(node.uid) ? doubt('unknown uid', kind) : doubt('others with unknown uid', unknown));
    return sentencesOf(unseen);
  }
}
