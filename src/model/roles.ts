import { Catalog } from '../catalog/catalog';
import { isReservedRoleName, type BasicRoleName } from '../catalog/names';
import { normalizePermissions, withoutPermissions, type Permission } from '../catalog/permission';
import { groupBy } from '../support/collections';
import { unknownValue } from '../support/unknown';
import type { AccessModel, HolderList, Role } from './model';

/** Finds the roles that a model's holder lists name. */
export class RoleIndex {
  private readonly customRoles: ReadonlyMap<string, Role[]>;
  private readonly catalog: Catalog;

  constructor(model: AccessModel) {
    this.customRoles = groupBy(model.roles, ({ name }) => name);
    this.catalog = Catalog.of(model.target);
  }

  /** The names of the owned roles that can be held in an organization. */
  ownedNames(orgId: number): string[] {
    return [...this.customRoles.keys()].filter((role) => this.custom(orgId, { role })?.owned);
  }

  /** The organization's own role of that name, or else the global one. An owned role wins over a reference to it. */
  custom(orgId: number, { role: name, roleUid }: Pick<HolderList, 'role' | 'roleUid'>): Role | undefined {
    const visible = (this.customRoles.get(name) ?? []).filter((role) => (role.orgId ?? orgId) === orgId);
    if (visible.length < 2) return visible[0];
    const rank = (role: Role): number =>
      (roleUid !== undefined && role.uid === roleUid ? 4 : 0) + (role.owned ? 2 : 0) + (role.orgId === orgId ? 1 : 0);
    return visible.reduce((best, role) => (rank(role) > rank(best) ? role : best));
  }

  /** Undefined where they are not known. */
  permissions(orgId: number, list: Pick<HolderList, 'role' | 'roleUid'>): readonly Permission[] | undefined {
    const custom = this.custom(orgId, list);
    return custom || !isReservedRoleName(list.role) ? custom?.permissions : this.catalog.role(list.role)?.permissions;
  }
}

/** Stands for the permissions of a role that are not known, so that gaining the role is still a gain. */
export function unknownPermissions(role: string): Permission {
  return { action: unknownValue(`role ${role}`), scope: '' };
}

/** An edit to one basic role never reaches another. */
export function basicRolePermissions(model: AccessModel, role: BasicRoleName): readonly Permission[] {
  const defaults = Catalog.of(model.target).basicPermissions(role);
  const edits = model.basicRoleEdits.filter((edit) => edit.role === role);
  if (edits.length === 0) return defaults;
  const added = normalizePermissions([...defaults, ...edits.flatMap(({ add }) => add)]);
  return withoutPermissions(
    added,
    edits.flatMap(({ remove }) => remove),
  );
}

/** What the model's edits take from a basic role. */
export function removedFrom({ basicRoleEdits }: AccessModel, role: BasicRoleName): Permission[] {
  return basicRoleEdits.flatMap((edit) => (edit.role === role ? edit.remove : []));
}
