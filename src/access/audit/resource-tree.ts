import { contactPointName } from '../../catalog/contact-point';
import {
  ALL_RESOURCE_KINDS,
  isBuiltIn,
  RESOURCE_KINDS,
  resourceNamedBy,
  resourceScope,
  type ResourceKind,
  type ResourceName,
} from '../../catalog/resource-kinds';
import { isWildcard, scopeMatches } from '../../catalog/scope';
import { getOrAdd, groupBy } from '../../support/collections';
import { inNaturalOrder } from '../../support/natural-order';
import { unknownValue } from '../../support/unknown';
import type { OrgAccess } from '../engine/org-access';

/** A resource that an audit lists, or the root of a kind, which stands for any that nothing names. */
export interface ResourceNode extends ResourceName {
  /** A folder's has those above it: `Payments / Cards`. */
  readonly title: string;
  /** Its place in the tree's `nodes`. */
  readonly position: number;
  /** Its parent folder, or else the root of its kind. A right that is stored for `Payments` also holds on `Payments / Cards`. */
  readonly inheritsFrom?: ResourceNode;
  readonly children: readonly ResourceNode[];
}

type GrowingNode = ResourceNode & { children: ResourceNode[] };

const ANY_OTHER = unknownValue('any other');

/** Every resource that the source lists or a permission names, as one tree for each kind. */
export class ResourceTree {
  /** Kind by kind. Each comes before those that inherit from it. */
  readonly nodes: ResourceNode[] = [];
  readonly roots: readonly ResourceNode[];
  private readonly byScope = new Map<string, ResourceNode>();
  private readonly namedByScope = new Map<string, ResourceNode[]>();

  constructor(private readonly access: OrgAccess) {
    const names = groupBy(resourceNames(access), ({ kind }) => kind);
    this.roots = ALL_RESOURCE_KINDS.map((kind) => this.addKind(kind, names.get(kind) ?? []));
  }

  at(scope: string): ResourceNode | undefined {
    return this.byScope.get(scope);
  }

  /** The resources that a scope names: a folder's scope names the folder and its dashboards, and `folders:*` none. */
  namedBy(scope: string): readonly ResourceNode[] {
    if (!isWildcard(scope)) return this.namedByScope.get(scope) ?? [];
    return getOrAdd(this.namedByScope, scope, () => {
      const isOfSome = ALL_RESOURCE_KINDS.map((kind) => RESOURCE_KINDS[kind].scopePrefix).some(
        (prefix) => scope.startsWith(prefix) && scope !== `${prefix}*`,
      );
      const covered = isOfSome ? [...this.byScope.keys()].filter((each) => scopeMatches(scope, each)) : [];
      return covered.flatMap((each) => this.namedByScope.get(each) ?? []);
    });
  }

  private addKind(kind: ResourceKind, names: readonly ResourceName[]): ResourceNode {
    const { directory } = this.access;
    const titled = inNaturalOrder(
      names.map((name) => ({ uid: name.uid, title: titleOf(this.access, name) })),
      ({ title }) => title,
    );
    const byParent = groupBy(titled, ({ uid }) => (kind === 'folder' ? directory.folders.lineage(uid)[1] : undefined));
    const addBelow = (inheritsFrom: GrowingNode, parent?: string): void => {
      for (const { uid, title } of byParent.get(parent) ?? []) {
        const node = this.add({
          kind,
          uid,
          inheritsFrom,
          title: parent === undefined ? title : `${inheritsFrom.title} / ${title}`,
        });
        inheritsFrom.children.push(node);
        const scope = resourceScope(node);
        this.byScope.set(scope, node);
        // What lies in a folder without being one is not below it in the tree, so the folder names it.
        for (const naming of kind === 'folder' ? [scope] : directory.resolve(scope))
          getOrAdd(this.namedByScope, naming, () => []).push(node);
        addBelow(node, uid);
      }
    };
    const root = this.add({ kind, uid: ANY_OTHER, title: `any other ${kind}` });
    addBelow(root);
    return root;
  }

  private add(fields: Omit<ResourceNode, 'position' | 'children'>): GrowingNode {
    const node = { ...fields, position: this.nodes.length, children: [] };
    this.nodes.push(node);
    return node;
  }
}

/** Whether it is the root of its kind. */
export function isAnyOther({ uid }: ResourceName): boolean {
  return uid === ANY_OTHER;
}

/** `folder Payments / Cards`, `any other folder`. */
export function describeNode({ kind, title, inheritsFrom }: ResourceNode): string {
  return inheritsFrom ? `${kind} ${title}` : title;
}

/** The node, and all that are below it. */
export function subtreeOf(node: ResourceNode): ResourceNode[] {
  return [node, ...node.children.flatMap(subtreeOf)];
}

/** The value that is stored for the node, or else for the nearest one above it. */
export function nearest<T>(values: ReadonlyMap<ResourceNode, T>, from: ResourceNode | undefined): T | undefined {
  let node = from;
  while (node && !values.has(node)) node = node.inheritsFrom;
  return node && values.get(node);
}

export function inTreeOrder(nodes: Iterable<ResourceNode>): ResourceNode[] {
  return [...new Set(nodes)].sort((a, b) => a.position - b.position);
}

function titleOf({ directory }: OrgAccess, name: ResourceName): string {
  const title = directory.titleOf(name);
  return (name.kind === 'contact point' && title === name.uid && contactPointName(name.uid)) || title;
}

function resourceNames(access: OrgAccess): ResourceName[] {
  const { resources } = access.organization;
  const scopes = new Set(resources.map(resourceScope));
  for (const { parent } of resources) if (parent) scopes.add(resourceScope({ kind: 'folder', uid: parent }));
  const lists = new Set(
    access.principals().flatMap((key) => access.directly(key).sources.map(({ permissions }) => permissions)),
  );
  for (const permissions of lists) for (const { scope } of permissions) scopes.add(scope);
  return [...scopes].flatMap((scope) => resourceNamedBy(scope) ?? []).filter((name) => !isBuiltIn(name));
}
