import { isReservedRoleName } from '../../catalog/names';
import type { Role } from '../../model/model';
import { RoleIndex } from '../../model/roles';
import { getOrAdd, groupBy, sortedBy } from '../../support/collections';
import type { HeldRole } from './custom-roles';
import type { LocatedHolderList } from './holders';
import type { Inventory } from './inventory';
import type { ImportContext } from './import-context';

/** Sorts a model's roles and holder lists into the sections of the code. */
export class RoleRegister {
  private readonly custom: ReadonlyMap<number | undefined, HeldRole[]>;
  private readonly fixed = new Map<Inventory, LocatedHolderList[]>();

  constructor({ model }: ImportContext, inventories: readonly Inventory[]) {
    const index = new RoleIndex(model);
    const byRole = new Map<Role, LocatedHolderList[]>(model.roles.map((role) => [role, []]));
    for (const inventory of inventories) {
      for (const list of inventory.organization.holderLists.filter(({ holders }) => holders.length > 0)) {
        const role = index.custom(inventory.organization.id, list);
        const isFixed = !role && isReservedRoleName(list.role);
        const held = role ?? { name: list.role, uid: list.roleUid, orgId: inventory.organization.id };
        (isFixed ? getOrAdd(this.fixed, inventory, () => []) : getOrAdd(byRole, held, () => [])).push({
          inventory,
          list,
        });
      }
    }
    const shadowed = shadowedByNamesakes([...byRole.keys()]);
    const roles = [...byRole].map(([role, lists]) => ({ role, lists, hasNamesake: shadowed.has(role) }));
    this.custom = groupBy(
      sortedBy(roles, ({ role }) => role.name),
      ({ role }) => role.orgId,
    );
  }

  /** Without an id, the global ones. */
  customRoles(orgId?: number): readonly HeldRole[] {
    return this.custom.get(orgId) ?? [];
  }

  fixedRoleLists(inventory: Inventory): readonly LocatedHolderList[] {
    return this.fixed.get(inventory) ?? [];
  }
}

/**
 * Of roles with one name, the code keeps one: an organization's own before a global one.
 * Terraform compares names in their normal form.
 */
function shadowedByNamesakes(roles: readonly Role[]): Set<Role> {
  const shadowed = [...groupBy(roles, ({ name }) => name.normalize()).values()].flatMap((same) => {
    const byOrganization = groupBy(same, ({ orgId }) => orgId);
    return [...byOrganization].flatMap(([orgId, rivals]) =>
      rivals.slice(orgId === undefined && byOrganization.size > 1 ? 0 : 1),
    );
  });
  return new Set(shadowed);
}
