import type { BasicRoleName } from '../../catalog/names';
import { permissionKey, type Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { someOf } from '../../support/words';
import { Refusal } from './refusal';
import { scopeOf, scopesReaching, type Account, type Holder, type Resource } from './store/entities';
import type { Organization } from './store/organization';
import { PermissionSet } from './store/permission-set';
import type { ServerStore } from './store/server-store';

/** What an account may do in an organization. Made for one request, so it is never stale. */
export class Caller {
  private gathered: PermissionSet | undefined;

  constructor(
    private readonly store: ServerStore,
    readonly organization: Organization,
    readonly account: Account,
    private readonly isOutsideOrganizations = false,
  ) {}

  get isGrafanaAdmin(): boolean {
    return this.account.kind === 'user' && this.account.user.grafanaAdmin;
  }

  /** The same account as a global role's checks see it. On Cloud its own organization counts. */
  globally(): Caller {
    const keepsOrganization = this.store.catalog.version.isCloud || this.account === this.store.deployer;
    return keepsOrganization ? this : new Caller(this.store, this.organization, this.account, true);
  }

  can(action: string, ...scopes: string[]): boolean {
    return this.anySource((permissions) => permissions.allows(action, scopes));
  }

  canOn(action: string, resource: Resource): boolean {
    return this.can(action, ...scopesReaching(resource));
  }

  canSee(holder: Holder): boolean {
    if (holder.kind === 'basic') return true;
    if (holder.kind === 'user') return this.can('org.users:read', userScope(holder.id));
    return this.canOn(holder.kind === 'team' ? 'teams:read' : 'serviceaccounts:read', holder);
  }

  /** Lists of users and of members leave out those in `hidden_users`. Permission lists do not. */
  isHidden(holder: Holder): boolean {
    return holder.kind === 'user' && holder.user.hidden && !this.isGrafanaAdmin && holder !== this.account;
  }

  /** Only service accounts see the folder of the k6 plugin in a list. */
  isShown({ uid }: Resource): boolean {
    return uid !== 'k6-app' || this.account.kind !== 'user';
  }

  require(action: string, ...scopes: string[]): void {
    if (!this.can(action, ...scopes)) throw forbidden(`Permissions needed: ${action}`);
  }

  /** Only a caller who passes the check learns that the resource is missing. */
  requireOn<T extends Resource>(action: string, resource: T | undefined, scope: string): T {
    this.require(action, ...(resource ? scopesReaching(resource) : [scope]));
    if (!resource) throw new Refusal(404, `${scope} not found`);
    return resource;
  }

  lacking(permissions: Iterable<Permission>): Permission[] {
    return [...permissions].filter((permission) => {
      const scopes = permission.scope === '' ? [] : [permission.scope];
      return !this.anySource((held) => held.has(permission) || held.allows(permission.action, scopes));
    });
  }

  /** The delegation rule: nobody hands out, or takes away, what they do not hold. */
  requireAll(permissions: Iterable<Permission>): void {
    const lacking = this.lacking(permissions).map(permissionKey);
    if (lacking.length > 0) throw forbidden(`You cannot delegate what you do not hold: ${someOf(lacking)}`);
  }

  permissions(): PermissionSet {
    return new PermissionSet([...this.standing(), this.granted()].flatMap((permissions) => [...permissions]));
  }

  // Basic roles settle most checks, and then an account's many teams and grants are never walked.
  private anySource(test: (permissions: PermissionSet) => boolean): boolean {
    return this.standing().some(test) || test(this.granted());
  }

  private basicRoles(): BasicRoleName[] {
    if (this.isOutsideOrganizations) return this.isGrafanaAdmin ? ['Admin', 'Grafana Admin'] : [];
    return this.isGrafanaAdmin ? [this.account.role, 'Grafana Admin'] : [this.account.role];
  }

  private standing(): PermissionSet[] {
    const basic = this.basicRoles().flatMap((name) => this.store.basicRole(name)?.permissions ?? []);
    return this.account === this.store.deployer ? [this.store.deployerPermissions, ...basic] : basic;
  }

  private granted(): PermissionSet {
    if (this.gathered) return this.gathered;
    const gathered = new PermissionSet([{ action: 'folders:read', scope: FOLDER_SCOPE + SHARED_WITH_ME_FOLDER }]);
    for (const holder of this.holders()) {
      for (const role of holder.roles) for (const permission of role.permissions) gathered.add(permission);
      for (const [resource, level] of holder.levels) {
        const scope = scopeOf(resource);
        for (const action of this.store.actionsAt(resource.kind, level)) gathered.add({ action, scope });
      }
    }
    return (this.gathered = gathered);
  }

  private holders(): Holder[] {
    if (this.isOutsideOrganizations) return [];
    const teams = [...this.account.levels.keys()].filter((resource) => resource.kind === 'team');
    const basic = this.basicRoles().flatMap((name) => this.organization.directory.find(`basic:${name}`) ?? []);
    return [this.account, ...teams, ...basic];
  }
}

export function userScope(id: number | string): string {
  return `users:id:${id}`;
}

export function forbidden(reason: string): Refusal {
  return new Refusal(403, `You may not do this. ${reason}`, { title: 'Access denied', accessErrorId: 'ACE0000000000' });
}
