import { isReservedRoleName } from '../../catalog/names';
import type { Role } from '../../model/model';
import { RoleIndex } from '../../model/roles';
import { getOrAdd, groupBy, sortedBy } from '../../support/collections';
import type { HeldRole } from './custom-roles';
import type { Holding } from './holders';
import type { Inventory } from './inventory';
import type { Script } from './script';

/** Sorts a model's roles and holder lists into the sections of the code. */
export class RoleRegister {
  private readonly custom: ReadonlyMap<number | undefined, HeldRole[]>;
  private readonly fixed = new Map<Inventory, Holding[]>();

  constructor({ model }: Script, inventories: readonly Inventory[]) {
    const index = new RoleIndex(model);
    const holdings = new Map<Role, Holding[]>(model.roles.map((role) => [role, []]));
    for (const inventory of inventories) {
      for (const list of inventory.organization.holderLists.filter(({ holders }) => holders.length > 0)) {
        const role = index.custom(inventory.organization.id, list);
        const isFixed = !role && isReservedRoleName(list.role);
        const held = role ?? { name: list.role, uid: list.roleUid, orgId: inventory.organization.id };
        (isFixed ? getOrAdd(this.fixed, inventory, () => []) : getOrAdd(holdings, held, () => [])).push({
          inventory,
          list,
        });
      }
    }
    const outdone = outdoneByNamesakes([...holdings.keys()]);
    const roles = [...holdings].map(([role, lists]) => ({ role, holdings: lists, hasNamesake: outdone.has(role) }));
    this.custom = groupBy(
      sortedBy(roles, ({ role }) => role.name),
      ({ role }) => role.orgId,
    );
  }

  /** Without an id, the global ones. */
  customRoles(orgId?: number): readonly HeldRole[] {
    return this.custom.get(orgId) ?? [];
  }

  fixedHoldings(inventory: Inventory): readonly Holding[] {
    return this.fixed.get(inventory) ?? [];
  }
}

/** An organization's own role keeps a name before a global one does. Terraform compares names in their normal form. */
function outdoneByNamesakes(roles: readonly Role[]): Set<Role> {
  const outdone = [...groupBy(roles, ({ name }) => name.normalize()).values()].flatMap((same) => {
    const byHome = groupBy(same, ({ orgId }) => orgId);
    return [...byHome].flatMap(([orgId, rivals]) => rivals.slice(orgId === undefined && byHome.size > 1 ? 0 : 1));
  });
  return new Set(outdone);
}
