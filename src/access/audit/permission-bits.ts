import type { Permission } from '../../catalog/permission';
import { resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { abilitiesOf } from '../abilities/resource-abilities';
import { allowancesOf } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn, type Requirement } from '../engine/requirements';
import { nearest, subtreeOf, type ResourceNode, type ResourceTree } from './resource-tree';

/**
 * A set of the permissions that the abilities of one kind ask for, a bit for each. What several holders have together is
 * the union of their sets, so most combinations are ruled out without asking the decision engine.
 */
export type PermissionBits = bigint;

/** The requirements that several resources share but for their own scope. All folders share one, for example. */
interface Shape {
  /** The node whose scope is in `asked` and `requirements`. */
  readonly sample: ResourceNode;
  readonly requirements: readonly Requirement[];
  readonly asked: ReadonlyMap<PermissionBits, Permission>;
  /** Answers that are worked out once, each for every ability. */
  readonly met: Map<PermissionBits, readonly boolean[]>;
  readonly used: Map<PermissionBits, readonly (readonly [PermissionBits, Permission][])[]>;
}

/** Which of the permissions behind the abilities each holder has by itself, on each resource. */
export class BitIndex {
  /** Resources whose requirements differ from those of their kind, such as the default policy tree. */
  readonly irregular: readonly ResourceNode[];
  private readonly bitsByName = new Map<string, PermissionBits>();
  private readonly bitCounts = new Map<ResourceKind, number>();
  private readonly shapes = new Map<ResourceNode, Shape>();
  private readonly held = new Map<PrincipalKey, ReadonlyMap<ResourceNode, PermissionBits>>();

  constructor(
    private readonly access: OrgAccess,
    private readonly tree: ResourceTree,
  ) {
    const alike = new Map<string, Shape>();
    for (const node of tree.nodes) {
      const requirements = abilitiesOf(node.kind).map((ability) => ability.requirement(node.uid, access.catalog));
      const permissions = requirements.flatMap(permissionsIn);
      const scope = resourceScope(node);
      const key = node.kind + permissions.map((each) => bitName(each, scope)).join();
      const shape = getOrAdd(alike, key, () => ({
        sample: node,
        requirements,
        asked: new Map(permissions.map((each) => [this.bitOf(node, each), each])),
        met: new Map(),
        used: new Map(),
      }));
      this.shapes.set(node, shape);
    }
    this.irregular = tree.nodes.filter((node) => this.shapeOf(node).sample.inheritsFrom);
  }

  /** The holder's bits on each node where they can differ from those on the node that it inherits from. */
  of(holder: PrincipalKey): ReadonlyMap<ResourceNode, PermissionBits> {
    return getOrAdd(this.held, holder, () => this.collect(holder));
  }

  /** What these holders have together. */
  on(holders: readonly PrincipalKey[], node: ResourceNode): PermissionBits {
    return holders.reduce((sum, holder) => sum | (nearest(this.of(holder), node) ?? 0n), 0n);
  }

  /** For each ability of the node's kind, whether these bits are enough. */
  abilitiesMet(node: ResourceNode, bits: PermissionBits): readonly boolean[] {
    const { sample, requirements, met } = this.shapeOf(node);
    return getOrAdd(met, bits, () => requirements.map((each) => isMet(each, this.allowsWith(sample, bits))));
  }

  /** The single bits among these that have a share in some way to the ability, with what each asks for on the node. */
  bitsUsed(node: ResourceNode, ability: number, bits: PermissionBits): [PermissionBits, Permission][] {
    const { sample, requirements, asked, used } = this.shapeOf(node);
    const allows = this.allowsWith(sample, bits);
    const usedBy = (requirement: Requirement): PermissionBits => {
      if (!isMet(requirement, allows)) return 0n;
      if ('action' in requirement) return this.bitOf(sample, requirement);
      return ('all' in requirement ? requirement.all : requirement.any).reduce((sum, each) => sum | usedBy(each), 0n);
    };
    const byAbility = getOrAdd(used, bits, () =>
      requirements.map(usedBy).map((bits) => [...asked].filter(([bit]) => bits & bit)),
    );
    return (byAbility[ability] ?? []).map(([bit, permission]) => [bit, movedTo(node, sample, permission)]);
  }

  /** Every permission that the abilities ask for on the node. */
  askedOn(node: ResourceNode): Permission[] {
    const { sample, asked } = this.shapeOf(node);
    return [...asked.values()].map((permission) => movedTo(node, sample, permission));
  }

  private collect(holder: PrincipalKey): Map<ResourceNode, PermissionBits> {
    const { access, tree } = this;
    const permissions = access.directly(holder).sources.flatMap((source) => source.permissions);
    const actions = new Set(permissions.map(({ action }) => action));
    const isBasic = basicRoleOf(holder) !== undefined;
    const holds = (asked: Permission): boolean =>
      allowancesOf(access, holder, asked).some(({ source }) => source.holder === holder);
    const anywhere = new Map<string, boolean>();
    const bitsOn = (node: ResourceNode): PermissionBits => {
      const { sample, asked } = this.shapeOf(node);
      let bits = 0n;
      for (const [bit, each] of asked) {
        // A basic role also has default grants that are not among its holdings.
        if (!isBasic && !actions.has(each.action)) continue;
        const isHeld =
          each.scope === '' ? getOrAdd(anywhere, each.action, () => holds(each)) : holds(movedTo(node, sample, each));
        if (isHeld) bits |= bit;
      }
      return bits;
    };
    const isAssumed = (asked: Permission): boolean =>
      allowancesOf(access, holder, asked).some(({ source }) => source.assumed);
    const named = new Set([
      ...[...new Set(permissions.map(({ scope }) => scope))].flatMap((scope) => tree.namedBy(scope)),
      // What is assumed of a resource that nothing names does not carry over to those that are listed.
      ...tree.roots.flatMap((root) => (isBasic && this.askedOn(root).some(isAssumed) ? subtreeOf(root) : [])),
    ]);
    const found = new Map<ResourceNode, PermissionBits>();
    for (const node of new Set([...tree.roots, ...this.irregular, ...named])) {
      const bits = bitsOn(node);
      if (bits !== 0n || (node.inheritsFrom && nearest(found, node))) found.set(node, bits);
    }
    return found;
  }

  private shapeOf(node: ResourceNode): Shape {
    return this.shapes.get(node) as Shape;
  }

  private allowsWith(node: ResourceNode, bits: PermissionBits): (action: string, scope: string) => boolean {
    return (action, scope) => (bits & this.bitOf(node, { action, scope })) !== 0n;
  }

  private bitOf(node: ResourceNode, permission: Permission): PermissionBits {
    return getOrAdd(this.bitsByName, `${node.kind} ${bitName(permission, resourceScope(node))}`, () => {
      const used = this.bitCounts.get(node.kind) ?? 0;
      this.bitCounts.set(node.kind, used + 1);
      return 1n << BigInt(used);
    });
  }
}

/** The same for the same question about any resource. */
function bitName({ action, scope }: Permission, ownScope: string): string {
  return `${action} ${scope === ownScope ? 'on it' : scope}`;
}

function movedTo(node: ResourceNode, from: ResourceNode, permission: Permission): Permission {
  return permission.scope === resourceScope(from) ? { ...permission, scope: resourceScope(node) } : permission;
}
