import type { OrgRole } from '../../catalog/names';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import type { OrgAccess } from '../engine/org-access';
import { BitIndex, type PermissionBits } from './permission-bits';
import { inTreeOrder, nearest, ResourceTree, subtreeOf, type ResourceNode } from './resource-tree';
import type { Right } from './right';
import { RightExplainer } from './right-explainer';

/** For each ability of a resource's kind, the right to it. */
export type Cell = readonly (Right | undefined)[];

/** Rights, on the resources where they can differ from those on the resource above. */
export type Layer = ReadonlyMap<ResourceNode, Cell>;

/** The holders that somebody is at once. */
interface Combination {
  /** The principal, if it holds anything itself. */
  readonly self?: PrincipalKey;
  readonly holders: readonly PrincipalKey[];
  /** The basic roles that it may have, where that is not known. */
  readonly mayHave: readonly OrgRole[];
  /** Those of the holders whose rights together are stored in another layer. */
  readonly wide: readonly PrincipalKey[];
}

/** What gives an ability that no other layer has: the holders, or they and one of some basic roles. */
type Basis = { readonly holders: readonly PrincipalKey[]; readonly roles?: readonly OrgRole[] } | undefined;

const basicKey = (role: OrgRole): PrincipalKey => `basic:${role}`;

/**
 * Who has which ability on which resource. It grows with what is granted, and not with principals times resources:
 * a wildcard is stored once, at the root, and what a team or basic role has by itself is not repeated for its members.
 */
export class RightsTable {
  readonly tree: ResourceTree;
  readonly bits: BitIndex;
  private readonly explainer: RightExplainer;
  private readonly layers = new Map<string, Layer>();
  private readonly layersByKey = new Map<PrincipalKey, readonly [Layer, ...Layer[]]>();
  private readonly alike = new Map<string, ResourceNode[][]>();

  /** A team that names more than `wideFrom` resources is wide, like a team of everybody with View on every folder. */
  constructor(
    readonly access: OrgAccess,
    private readonly wideFrom = 30,
  ) {
    this.tree = new ResourceTree(access);
    this.bits = new BitIndex(access, this.tree);
    this.explainer = new RightExplainer(access, this.bits);
  }

  /** The teams and basic roles whose rights the principal has too. */
  groupsOf(key: PrincipalKey): PrincipalKey[] {
    return [...new Set(this.access.holdersFor(key).slice(1))];
  }

  /** What its own roles and grants give, and what takes several of its teams and basic roles together. */
  ownRights(key: PrincipalKey): Layer {
    return this.layersOf(key)[0];
  }

  /** Its own rights. Then, in one layer for all such members, what its wide teams and its basic role give together. */
  layersOf(key: PrincipalKey): readonly [Layer, ...Layer[]] {
    const { access, bits } = this;
    return getOrAdd(this.layersByKey, key, () => {
      const holders = [...new Set(access.holdersFor(key))].filter((holder) => bits.of(holder).size > 0);
      const mayHave = holders.length > 0 ? access.possibleBasicRoles(key) : [];
      const self = holders.includes(key) ? key : undefined;
      const wide = holders.filter(
        (holder) => holder !== self && (basicRoleOf(holder) ?? bits.of(holder).size > this.wideFrom),
      );
      const own = this.layer({ self, holders, mayHave, wide });
      const isOneHolder = wide.length === 1 && mayHave.length === 0;
      return wide.length === 0 || isOneHolder ? [own] : [own, this.layer({ holders: wide, mayHave, wide: [] })];
    });
  }

  /** For each ability that the principal has on the resource: its own rights, then those of its teams and basic roles. */
  rightsOn(key: PrincipalKey): (node: ResourceNode, ability: number) => Right[] {
    const own = this.layersOf(key);
    const all = [...own, ...this.groupsOf(key).map((group) => this.ownRights(group))];
    return (node, ability) => {
      const rightsIn = (layers: readonly Layer[]): Right[] =>
        layers.flatMap((layer) => nearest(layer, node)?.[ability] ?? []);
      const sure = rightsIn(all).filter((right) => !right.withBasicRoles);
      return sure.length > 0 ? sure : rightsIn(own);
    };
  }

  /** The resources on which the principal may have a right. */
  reachOf(key: PrincipalKey): ResourceNode[] {
    const layers = [key, ...this.groupsOf(key)].flatMap((holder) => this.layersOf(holder));
    return inTreeOrder([...new Set(layers.flatMap((layer) => [...layer.keys()]))].flatMap(subtreeOf));
  }

  /** Those who hold nothing themselves share a layer where they share their teams and basic roles. */
  private layer(who: Combination): Layer {
    return getOrAdd(this.layers, JSON.stringify(who), () => {
      const found = new Map<ResourceNode, Cell>();
      const store = (node: ResourceNode): void => {
        refuseWhenHeapIsFull();
        const cell = this.cellOn(node, who);
        if (cell.some(Boolean) || nearest(found, node.inheritsFrom)) found.set(node, cell);
      };
      for (const node of this.nodesToAsk(who)) store(node);
      // What is assumed of a resource that nothing names does not carry over to those that are listed.
      const assumed = this.tree.roots.filter((root) =>
        found.get(root)?.some((right) => right?.paths.some(({ source }) => source.assumed)),
      );
      for (const node of assumed.flatMap(({ children }) => children)) if (!found.has(node)) store(node);
      return found;
    });
  }

  /** A wide team or a basic role may name every folder, so its resources count only where the others add something. */
  private nodesToAsk(who: Combination): ResourceNode[] {
    const { bits } = this;
    const wide = [...who.wide, ...who.mayHave.map(basicKey)];
    const narrow = who.holders.filter((holder) => !wide.includes(holder));
    if (narrow.length === 0) return [];
    const named = narrow.flatMap((holder) => [...bits.of(holder).keys()]);
    const below = named
      .filter(({ inheritsFrom }) => inheritsFrom)
      .flatMap(({ children }) => children.flatMap(subtreeOf));
    const ofWide = [
      ...below.filter((node) => wide.some((holder) => bits.of(holder).has(node))),
      ...this.nodesAlike(wide)
        .filter(([node]) => node && this.addsToRoot(node, who, narrow))
        .flat(),
    ];
    return inTreeOrder([...named, ...ofWide, ...bits.irregular]);
  }

  /** The resources that these holders name, in groups on which each of them holds the same. */
  private nodesAlike(holders: readonly PrincipalKey[]): ResourceNode[][] {
    const { bits } = this;
    return getOrAdd(this.alike, JSON.stringify(holders), () => {
      const named = new Set(holders.flatMap((holder) => [...bits.of(holder).keys()]));
      const regular = [...named].filter((node) => !bits.irregular.includes(node));
      return [
        ...groupBy(regular, (node) => node.kind + holders.map((holder) => bits.on([holder], node)).join()).values(),
      ];
    });
  }

  /**
   * Whether what the narrow holders have on every resource gives more on this one than on the root: a team's
   * `alert.rules:read` on all folders, say, with Viewer's `folders:read` on this folder.
   */
  private addsToRoot(node: ResourceNode, who: Combination, narrow: readonly PrincipalKey[]): boolean {
    const { bits } = this;
    const root = this.tree.roots.find(({ kind }) => kind === node.kind) ?? node;
    if (bits.on(narrow, root) === 0n) return false;
    const atRoot = this.basesOn(root, who, (holder) => bits.on([holder], root));
    return this.basesOn(node, who, (holder) => bits.on([holder], narrow.includes(holder) ? root : node)).some(
      (basis, ability) => {
        const inherited = atRoot[ability];
        if (!basis || !inherited) return basis !== undefined;
        return inherited.roles !== undefined && !basis.roles?.every((role) => inherited.roles?.includes(role));
      },
    );
  }

  private cellOn(node: ResourceNode, who: Combination): Cell {
    const rightOf = this.explainer.on(node);
    return this.basesOn(node, who, (holder) => this.bits.on([holder], node)).map((basis, ability) => {
      if (!basis?.roles) return basis && rightOf(ability, [basis.holders]);
      const combinations = basis.roles.map((role) => [...basis.holders, basicKey(role)]);
      return { ...rightOf(ability, combinations), withBasicRoles: basis.roles };
    });
  }

  /** The rule of `completingBasicRoles`, on bits. A property test holds the two to the same answers. */
  private basesOn(
    node: ResourceNode,
    { self, holders, mayHave, wide }: Combination,
    bitsOf: (holder: PrincipalKey) => PermissionBits,
  ): Basis[] {
    const meets = (some: readonly PrincipalKey[]): readonly boolean[] =>
      this.bits.abilitiesMet(
        node,
        some.reduce((sum, holder) => sum | bitsOf(holder), 0n),
      );
    const alone = holders.map((holder) => (holder === self ? [] : meets([holder])));
    const ofWide = meets(wide);
    const withRoles = mayHave.map((role) => ({
      role,
      byItself: meets([basicKey(role)]),
      withAll: meets([...holders, basicKey(role)]),
      withWide: meets([...wide, basicKey(role)]),
    }));
    return meets(holders).map((isHeld, ability) => {
      if (isHeld) {
        const rest = holders.filter(
          (holder, index) => !alone[index]?.[ability] && !(ofWide[ability] && wide.includes(holder)),
        );
        return meets(rest)[ability] ? { holders: rest } : undefined;
      }
      const completing = withRoles.filter(({ withAll, byItself }) => withAll[ability] && !byItself[ability]);
      return completing.every(({ withWide }) => withWide[ability])
        ? undefined
        : { holders, roles: completing.map(({ role }) => role) };
    });
  }
}
