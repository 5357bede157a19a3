import { FOLDER_SCOPE } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { ABILITIES } from '../abilities/abilities';
import { nearest, subtreeOf, type ResourceNode } from './resource-tree';
import type { RightsTable } from './rights-table';

/** The basic roles that most people have. */
const EVERYDAY_ROLES = ['basic:None', 'basic:Viewer', 'basic:Editor'] as const;

const VIEW = ABILITIES.findIndex(({ id }) => id === 'view-dashboards');

export interface OpenFolder {
  readonly folder: ResourceNode;
  /** Those of `EVERYDAY_ROLES` that can open it or its dashboards. None: it is not private, so that cannot be ruled out. */
  readonly openTo: readonly PrincipalKey[];
}

/** The folders that a basic role below Admin can open, then those whose grants are not all known. */
export function openFolders(table: RightsTable): OpenFolder[] {
  const { access, tree } = table;
  const { folders } = access.directory;
  const isSealed = (uid: string): boolean =>
    access.model.listedKinds.includes('folder') ||
    folders.lineage(uid).every((each) => folders.get(each)?.exclusive && folders.get(each)?.parent !== undefined);
  const found = tree.nodes
    .filter(({ kind, inheritsFrom }) => kind === 'folder' && inheritsFrom)
    .map((folder) => ({
      folder,
      openTo: EVERYDAY_ROLES.filter(
        (role) =>
          access.allows(role, 'folders:read', FOLDER_SCOPE + folder.uid) ||
          nearest(table.ownRights(role), folder)?.[VIEW],
      ),
    }));
  return [
    ...found.filter(({ openTo }) => openTo.length > 0),
    ...found.filter(({ folder, openTo }) => openTo.length === 0 && !isSealed(folder.uid)),
  ];
}

export interface Holding {
  readonly principal: PrincipalKey;
  /** One for each ability on each listed resource. */
  readonly rights: number;
  readonly resources: number;
}

/** Who holds the most by itself, and not as a member. Rights that take an unknown basic role do not count. */
export function largestHolders(table: RightsTable): Holding[] {
  const sizes = new Map<ResourceNode, number>();
  const sizeOf = (node: ResourceNode): number =>
    getOrAdd(sizes, node, () => subtreeOf(node).length - (node.inheritsFrom ? 0 : 1));
  const holdings = table.access.principals().map((principal) => {
    const own = table.ownRights(principal);
    const countOn = (node?: ResourceNode): number =>
      nearest(own, node)?.filter((right) => right && !right.withBasicRoles).length ?? 0;
    let rights = 0;
    let resources = 0;
    for (const node of own.keys()) {
      const here = countOn(node);
      const above = countOn(node.inheritsFrom);
      rights += (here - above) * sizeOf(node);
      resources += (Math.sign(here) - Math.sign(above)) * sizeOf(node);
    }
    return { principal, rights, resources };
  });
  return holdings.filter(({ rights }) => rights > 0).sort((a, b) => b.rights - a.rights);
}
