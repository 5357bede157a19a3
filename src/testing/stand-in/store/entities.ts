import { scopePrefixOf } from '../../../catalog/levels';
import type { EditableBasicRole, OrgRole } from '../../../catalog/names';
import type { NotificationKind } from '../../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../../catalog/scope';
import type { PrincipalKey } from '../../../model/principal';
import type { PermissionSet } from './permission-set';

export interface Role {
  readonly uid: string;
  readonly name: string;
  /** Absent for a global role. */
  readonly orgId: number | undefined;
  readonly displayName: string;
  readonly description: string;
  readonly group: string;
  readonly hidden: boolean;
  readonly version: number;
  readonly permissions: PermissionSet;
}

interface HolderFields {
  readonly roles: Set<Role>;
  /** The reverse of each resource's `grants`. */
  readonly levels: Map<Resource, string>;
}

interface ResourceFields {
  readonly id: number;
  readonly uid: string;
  readonly grants: Map<Holder, string>;
}

/** A person, across organizations. */
export interface User {
  readonly id: number;
  readonly email: string;
  readonly login: string;
  readonly password: string;
  grafanaAdmin: boolean;
  /** Its login is in the setting `hidden_users`. */
  hidden: boolean;
  lastSeenAt: Date;
}

/** A user within one organization. */
export interface OrganizationUser extends HolderFields {
  readonly kind: 'user';
  readonly id: number;
  readonly uid: string;
  readonly user: User;
  role: OrgRole;
}

export interface ServiceAccount extends HolderFields, ResourceFields {
  readonly kind: 'service account';
  readonly login: string;
  name: string;
  role: OrgRole;
  disabled: boolean;
  readonly tokens: Token[];
}

export interface Token {
  readonly name: string;
  readonly created: Date;
  readonly expiration?: Date;
  readonly lastUsedAt?: Date;
}

/** Its members are its `grants`, at the level Member or Admin. */
export interface Team extends HolderFields, ResourceFields {
  readonly kind: 'team';
  name: string;
  email: string;
  preferences: Readonly<Record<string, string>>;
  readonly externalGroups: Set<string>;
  /** The members whom team sync added. */
  readonly synced: Set<Holder>;
}

export interface BasicHolder extends HolderFields {
  readonly kind: 'basic';
  readonly name: EditableBasicRole;
}

export interface Folder extends ResourceFields {
  readonly kind: 'folder';
  title: string;
  version: number;
  parent: Folder | undefined;
  readonly children: Set<Folder | Dashboard>;
  alertRules: number;
  managedBy?: string | undefined;
  creator?: Account;
}

export interface Dashboard extends ResourceFields {
  readonly kind: 'dashboard';
  title: string;
  parent: Folder | undefined;
  version: number;
  /** What was saved, apart from its id, uid, title and version. */
  content: Readonly<Record<string, unknown>>;
  creator?: Account;
  isSchemaV2?: boolean;
  isPublic?: boolean;
}

export interface DataSource extends ResourceFields {
  readonly kind: 'data source';
  readonly name: string;
  readonly type: string;
  /** The selectors of each team's uid. A deleted team's stay. */
  labelRules?: ReadonlyMap<string, readonly string[]>;
}

/** A contact point or a policy tree. Its `uid` is what its scope holds. */
export interface NotificationResource extends ResourceFields {
  readonly kind: NotificationKind;
  readonly name: string;
}

export type Account = OrganizationUser | ServiceAccount;
export type Assignee = Account | Team;
export type Holder = Assignee | BasicHolder;
export type Resource = Folder | Dashboard | DataSource | Team | ServiceAccount | NotificationResource;

export function principalOf(holder: Holder): PrincipalKey {
  if (holder.kind === 'user') return `user:${holder.user.email}`;
  return holder.kind === 'service account' ? `service-account:${holder.name}` : `${holder.kind}:${holder.name}`;
}

export function loginOf(account: Account): string {
  return account.kind === 'user' ? account.user.login : account.login;
}

export function scopeOf(resource: Resource): string {
  const byId = resource.kind === 'team' || resource.kind === 'service account';
  return scopePrefixOf(resource.kind) + (byId ? resource.id : resource.uid);
}

/** The resource, then the folders above it. */
export function lineageOf(resource: Resource): Resource[] {
  return 'parent' in resource && resource.parent ? [resource, ...lineageOf(resource.parent)] : [resource];
}

/** The scopes on which a permission reaches the resource. The General folder holds the dashboards that are in no other. */
export function scopesReaching(resource: Resource): string[] {
  const scopes = lineageOf(resource).map(scopeOf);
  return resource.kind === 'dashboard' && !resource.parent ? [...scopes, FOLDER_SCOPE + GENERAL_FOLDER] : scopes;
}

/** The empty level takes the grant away. */
export function setLevel(resource: Resource, holder: Holder, level: string): void {
  if (level === '') {
    resource.grants.delete(holder);
    holder.levels.delete(resource);
    if (resource.kind === 'team') resource.synced.delete(holder);
  } else {
    resource.grants.set(holder, level);
    holder.levels.set(resource, level);
  }
}

export function clearGrants(resource: Resource): void {
  for (const holder of resource.grants.keys()) setLevel(resource, holder, '');
}
