import { ORG_ROLES, type OrgRole } from '../../catalog/names';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import type { OrgAccess } from '../engine/org-access';
import { PartIndex } from './permission-bits';
import { inTreeOrder, nearest, ResourceTree, subtreeOf, type ResourceNode } from './resource-tree';
import type { Right } from './right';
import { RightExplainer } from './right-explainer';

/** For each ability of a resource's kind, the right to it. */
export type Cell = readonly (Right | undefined)[];

/** A principal's own rights, on the nodes where they can differ from those on the node that it is like. */
export type OwnRights = ReadonlyMap<ResourceNode, Cell>;

const basicKey = (role: OrgRole): PrincipalKey => `basic:${role}`;

/**
 * Who has which ability on which resource. It grows with what is granted, and not with principals times resources:
 * a wildcard is stored once, at the root, and what a team or basic role has by itself is not repeated for its members.
 */
export class RightsTable {
  readonly tree: ResourceTree;
  readonly parts: PartIndex;
  private readonly explainer: RightExplainer;
  private readonly own = new Map<string, OwnRights>();
  private readonly alike = new Map<PrincipalKey, ResourceNode[][]>();

  constructor(readonly access: OrgAccess) {
    this.tree = new ResourceTree(access);
    this.parts = new PartIndex(access, this.tree);
    this.explainer = new RightExplainer(access, this.parts);
  }

  /** The teams and basic roles whose rights the principal has too. */
  groupsOf(key: PrincipalKey): PrincipalKey[] {
    return [...new Set(this.access.holdersFor(key).slice(1))];
  }

  /** What its own roles and grants give, and what takes several of its teams and basic roles together. */
  ownRights(key: PrincipalKey): OwnRights {
    const { access, parts } = this;
    const holders = [...new Set(access.holdersFor(key))].filter((holder) => parts.of(holder).size > 0);
    const isRoleKnown = basicRoleOf(key) ?? access.directory.principals.get(key)?.basicRole;
    const self = holders.includes(key) ? key : undefined;
    // Those who hold nothing themselves are alike where their teams and basic roles are.
    return getOrAdd(this.own, JSON.stringify([self, holders, !isRoleKnown]), () =>
      this.collect({ self, holders, mayHave: isRoleKnown || holders.length === 0 ? [] : ORG_ROLES }),
    );
  }

  /** For each ability that the principal has on the resource: its own right, then those of its teams and basic roles. */
  rightsOn(key: PrincipalKey): (node: ResourceNode, ability: number) => Right[] {
    const [own, shared] = [this.ownRights(key), this.groupsOf(key).map((group) => this.ownRights(group))];
    return (node, ability) => {
      const ofGroups = shared.flatMap((rights) => nearest(rights, node)?.[ability] ?? []);
      const all = [nearest(own, node)?.[ability] ?? [], ofGroups.filter((right) => !right.withBasicRoles)].flat();
      return all.length > 1 ? all.filter((right) => !right.withBasicRoles) : all;
    };
  }

  /** The resources on which the principal may have a right. */
  reachOf(key: PrincipalKey): ResourceNode[] {
    const stored = [key, ...this.groupsOf(key)].flatMap((holder) => [...this.ownRights(holder).keys()]);
    return inTreeOrder([...new Set(stored)].flatMap(subtreeOf));
  }

  private collect(who: Combination): OwnRights {
    const found = new Map<ResourceNode, Cell>();
    const store = (node: ResourceNode): void => {
      refuseWhenHeapIsFull();
      const cell = this.cellOn(node, who);
      if (cell.some(Boolean) || nearest(found, node.like)) found.set(node, cell);
    };
    for (const node of this.nodesToAsk(who)) store(node);
    // What is assumed of a resource that nothing names does not carry over to those that are listed.
    const assumed = this.tree.roots.filter((root) =>
      found.get(root)?.some((right) => right?.paths.some(({ source }) => source.assumed)),
    );
    for (const node of assumed.flatMap(({ children }) => children)) if (!found.has(node)) store(node);
    return found;
  }

  /** A basic role may name every folder, so its nodes count only where the others add something. */
  private nodesToAsk({ self, holders, mayHave }: Combination): ResourceNode[] {
    const { parts } = this;
    const basics = [...holders.filter((holder) => holder !== self && isOrgRole(holder)), ...mayHave.map(basicKey)];
    const others = holders.filter((holder) => !basics.includes(holder));
    if (others.length === 0) return [];
    const named = others.flatMap((holder) => [...parts.of(holder).keys()]);
    const below = named.filter(({ like }) => like).flatMap(({ children }) => children.flatMap(subtreeOf));
    const ofBasics = basics.flatMap((basic) => [
      ...below.filter((node) => parts.of(basic).has(node)),
      ...this.nodesAlike(basic)
        .filter(([node]) => node && this.addsTo(basic, node, others))
        .flat(),
    ]);
    return inTreeOrder([...named, ...ofBasics, ...parts.irregular]);
  }

  /** The nodes that a basic role names, in groups on which it has the same parts. */
  private nodesAlike(basic: PrincipalKey): ResourceNode[][] {
    return getOrAdd(this.alike, basic, () => {
      const regular = [...this.parts.of(basic)].filter(([node]) => !this.parts.irregular.includes(node));
      const groups = groupBy(regular, ([{ kind }, held]) => `${kind} ${held}`);
      return [...groups.values()].map((group) => group.map(([node]) => node));
    });
  }

  /** Whether what the others hold everywhere makes an ability of what the basic role holds on this node. */
  private addsTo(basic: PrincipalKey, node: ResourceNode, others: readonly PrincipalKey[]): boolean {
    const { parts } = this;
    const root = this.tree.roots.find(({ kind }) => kind === node.kind) ?? node;
    const everywhere = this.parts.on(others, root);
    if (everywhere === 0n) return false;
    const alone = parts.abilitiesMet(node, parts.on([basic], node));
    const aloneAtRoot = parts.abilitiesMet(root, parts.on([basic], root));
    const storedAtRoot = parts
      .abilitiesMet(root, everywhere | parts.on([basic], root))
      .map((isMet, ability) => isMet && !aloneAtRoot[ability]);
    return parts
      .abilitiesMet(node, everywhere | parts.on([basic], node))
      .some((isMetHere, ability) => isMetHere && !alone[ability] && !storedAtRoot[ability]);
  }

  private cellOn(node: ResourceNode, { self, holders, mayHave }: Combination): Cell {
    const meets = (some: readonly PrincipalKey[]): readonly boolean[] =>
      this.parts.abilitiesMet(node, this.parts.on(some, node));
    const rightOf = this.explainer.on(node);
    const alone = holders.map((holder) => (holder === self ? [] : meets([holder])));
    const withRoles = mayHave.map((role) => ({
      role,
      together: meets([...holders, basicKey(role)]),
      byItself: meets([basicKey(role)]),
    }));
    return meets(holders).map((isHeld, ability) => {
      if (isHeld) {
        const rest = holders.filter((_, index) => !alone[index]?.[ability]);
        return meets(rest)[ability] ? rightOf(ability, [rest]) : undefined;
      }
      const roles = withRoles.filter(({ together, byItself }) => together[ability] && !byItself[ability]);
      if (roles.length === 0) return undefined;
      const combinations = roles.map(({ role }) => [...holders, basicKey(role)]);
      return { ...rightOf(ability, combinations), withBasicRoles: roles.map(({ role }) => role) };
    });
  }
}

/** The holders that somebody is at once. */
interface Combination {
  /** The principal, if it holds anything itself. */
  readonly self?: PrincipalKey;
  readonly holders: readonly PrincipalKey[];
  /** The basic roles that it may have, where that is not known. */
  readonly mayHave: readonly OrgRole[];
}

function isOrgRole(key: PrincipalKey): boolean {
  return ORG_ROLES.some((role) => basicKey(role) === key);
}
