import { getOrAdd } from '../../../support/collections';
import { quote } from '../../../support/words';
import { Refusal } from '../refusal';
import type { Role } from './entities';

/** Every role of the instance, by uid, by name and by the scopes it names. */
export class RoleStore {
  private readonly byUid = new Map<string, Role>();
  private readonly byName = new Map<string, Role>();
  private readonly byScope = new Map<string, Set<Role>>();

  withUid(uid: string): Role | undefined {
    return this.byUid.get(uid);
  }

  /** Without `orgId`, the global role. */
  named(name: string, orgId?: number): Role | undefined {
    return this.byName.get(nameKey({ name, orgId }));
  }

  visibleIn(orgId: number): Role[] {
    return [...this.byUid.values()].filter((role) => isVisibleIn(role, orgId));
  }

  naming(scope: string): Iterable<Role> {
    return this.byScope.get(scope) ?? [];
  }

  add(role: Role): Role {
    this.refuseDuplicate(role);
    this.index(role);
    return role;
  }

  /** Changes the role in place, so that its holders keep it. */
  update(role: Role, changes: Partial<Role>): void {
    this.refuseDuplicate({ ...role, ...changes }, role);
    this.delete(role);
    this.index(Object.assign(role, changes));
  }

  delete(role: Role): void {
    this.byUid.delete(role.uid);
    this.byName.delete(nameKey(role));
    for (const { scope } of role.permissions) this.byScope.get(scope)?.delete(role);
  }

  private index(role: Role): void {
    this.byUid.set(role.uid, role);
    this.byName.set(nameKey(role), role);
    for (const { scope } of role.permissions) getOrAdd(this.byScope, scope, () => new Set()).add(role);
  }

  private refuseDuplicate({ uid, name, orgId }: Role, itself?: Role): void {
    if ((this.withUid(uid) ?? itself) !== itself) {
      throw new Refusal(400, `A role with the uid ${quote(uid)} already exists. Choose another uid.`);
    }
    if ((this.named(name, orgId) ?? itself) !== itself) {
      throw new Refusal(400, `A role named ${quote(name)} already exists. Choose another name.`);
    }
  }
}

export function isVisibleIn(role: Role, orgId: number): boolean {
  return role.orgId === undefined || role.orgId === orgId;
}

function nameKey({ name, orgId }: Pick<Role, 'name' | 'orgId'>): string {
  return `${orgId ?? 0} ${name}`;
}
