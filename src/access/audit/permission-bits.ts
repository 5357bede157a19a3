import type { Permission } from '../../catalog/permission';
import { resourceScope, type ResourceKind } from '../../catalog/resource-kinds';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { abilitiesOf } from '../abilities/resource-abilities';
import { allowancesOf } from '../engine/allowances';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn, type Requirement } from '../engine/requirements';
import { nearest, subtreeOf, type ResourceNode, type ResourceTree } from './resource-tree';

/**
 * A set of the permissions that the abilities of one kind ask for, a bit for each. What several holders have together is
 * the union of their sets, so most combinations are ruled out without asking the decision engine.
 */
export type Parts = bigint;

/** What the abilities ask for on the nodes for which they ask alike. */
interface Shape {
  /** The node whose scope is in `asked` and `requirements`. */
  readonly sample: ResourceNode;
  readonly requirements: readonly Requirement[];
  readonly asked: ReadonlyMap<Parts, Permission>;
  /** Answers that are worked out once, each for every ability. */
  readonly met: Map<Parts, readonly boolean[]>;
  readonly used: Map<Parts, readonly (readonly [Parts, Permission][])[]>;
}

/** Which of the permissions behind the abilities each holder has by itself, on each resource. */
export class PartIndex {
  /** Those of which the abilities ask other things than of their root, as of the default policy tree. */
  readonly irregular: readonly ResourceNode[];
  private readonly bits = new Map<string, Parts>();
  private readonly bitCounts = new Map<ResourceKind, number>();
  private readonly shapes = new Map<ResourceNode, Shape>();
  private readonly held = new Map<PrincipalKey, ReadonlyMap<ResourceNode, Parts>>();

  constructor(
    private readonly access: OrgAccess,
    private readonly tree: ResourceTree,
  ) {
    const alike = new Map<string, Shape>();
    for (const node of tree.nodes) {
      const requirements = abilitiesOf(node.kind).map((ability) => ability.requirement(node.uid, access.catalog));
      const permissions = requirements.flatMap(permissionsIn);
      const scope = resourceScope(node);
      const key = node.kind + permissions.map((each) => partName(each, scope)).join();
      const shape = getOrAdd(alike, key, () => ({
        sample: node,
        requirements,
        asked: new Map(permissions.map((each) => [this.bitOf(node, each), each])),
        met: new Map(),
        used: new Map(),
      }));
      this.shapes.set(node, shape);
    }
    this.irregular = tree.nodes.filter((node) => this.shapeOf(node).sample.like);
  }

  /** The holder's parts on each node where they can differ from those on the node that it is like. */
  of(holder: PrincipalKey): ReadonlyMap<ResourceNode, Parts> {
    return getOrAdd(this.held, holder, () => this.collect(holder));
  }

  /** What these holders have together. */
  on(holders: readonly PrincipalKey[], node: ResourceNode): Parts {
    return holders.reduce((sum, holder) => sum | (nearest(this.of(holder), node) ?? 0n), 0n);
  }

  /** For each ability of the node's kind, whether these parts are enough. */
  abilitiesMet(node: ResourceNode, parts: Parts): readonly boolean[] {
    const { sample, requirements, met } = this.shapeOf(node);
    return getOrAdd(met, parts, () => requirements.map((each) => isMet(each, this.allowsWith(sample, parts))));
  }

  /** The single parts among these that have a share in some way to the ability, with what each asks for on the node. */
  partsUsed(node: ResourceNode, ability: number, parts: Parts): [Parts, Permission][] {
    const { sample, requirements, asked, used } = this.shapeOf(node);
    const allows = this.allowsWith(sample, parts);
    const usedBy = (requirement: Requirement): Parts => {
      if (!isMet(requirement, allows)) return 0n;
      if ('action' in requirement) return this.bitOf(sample, requirement);
      return ('all' in requirement ? requirement.all : requirement.any).reduce((sum, each) => sum | usedBy(each), 0n);
    };
    const byAbility = getOrAdd(used, parts, () =>
      requirements.map(usedBy).map((bits) => [...asked].filter(([bit]) => bits & bit)),
    );
    return (byAbility[ability] ?? []).map(([bit, permission]) => [bit, movedTo(node, sample, permission)]);
  }

  /** Every permission that the abilities ask for on the node. */
  askedOn(node: ResourceNode): Permission[] {
    const { sample, asked } = this.shapeOf(node);
    return [...asked.values()].map((permission) => movedTo(node, sample, permission));
  }

  private collect(holder: PrincipalKey): Map<ResourceNode, Parts> {
    const { access, tree } = this;
    const permissions = access.directly(holder).sources.flatMap((source) => source.permissions);
    const actions = new Set(permissions.map(({ action }) => action));
    const isBasic = basicRoleOf(holder) !== undefined;
    const holds = (asked: Permission): boolean =>
      allowancesOf(access, holder, asked).some(({ source }) => source.holder === holder);
    const anywhere = new Map<string, boolean>();
    const partsOn = (node: ResourceNode): Parts => {
      const { sample, asked } = this.shapeOf(node);
      let parts = 0n;
      for (const [bit, each] of asked) {
        // A basic role also has default grants that are not among its holdings.
        if (!isBasic && !actions.has(each.action)) continue;
        const isHeld =
          each.scope === '' ? getOrAdd(anywhere, each.action, () => holds(each)) : holds(movedTo(node, sample, each));
        if (isHeld) parts |= bit;
      }
      return parts;
    };
    const isAssumed = (asked: Permission): boolean =>
      allowancesOf(access, holder, asked).some(({ source }) => source.assumed);
    const named = new Set([
      ...[...new Set(permissions.map(({ scope }) => scope))].flatMap((scope) => tree.namedBy(scope)),
      // What is assumed of a resource that nothing names does not carry over to those that are listed.
      ...tree.roots.flatMap((root) => (isBasic && this.askedOn(root).some(isAssumed) ? subtreeOf(root) : [])),
    ]);
    const found = new Map<ResourceNode, Parts>();
    for (const node of new Set([...tree.roots, ...this.irregular, ...named])) {
      const parts = partsOn(node);
      if (parts !== 0n || (node.like && nearest(found, node))) found.set(node, parts);
    }
    return found;
  }

  private shapeOf(node: ResourceNode): Shape {
    return this.shapes.get(node) as Shape;
  }

  private allowsWith(node: ResourceNode, parts: Parts): (action: string, scope: string) => boolean {
    return (action, scope) => (parts & this.bitOf(node, { action, scope })) !== 0n;
  }

  private bitOf(node: ResourceNode, permission: Permission): Parts {
    return getOrAdd(this.bits, `${node.kind} ${partName(permission, resourceScope(node))}`, () => {
      const used = this.bitCounts.get(node.kind) ?? 0;
      this.bitCounts.set(node.kind, used + 1);
      return 1n << BigInt(used);
    });
  }
}

/** The same for the same question about any resource. */
function partName({ action, scope }: Permission, ownScope: string): string {
  return `${action} ${scope === ownScope ? 'on it' : scope}`;
}

function movedTo(node: ResourceNode, from: ResourceNode, permission: Permission): Permission {
  return permission.scope === resourceScope(from) ? { ...permission, scope: resourceScope(node) } : permission;
}
