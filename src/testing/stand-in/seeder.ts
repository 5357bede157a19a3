import { fixedRoleUid, isReservedRoleName, ORG_ROLES, type OrgRole } from '../../catalog/names';
import { parsePermission, type Permission } from '../../catalog/permission';
import { hasListsByDefault } from '../../catalog/permission-lists';
import type { NotificationKind } from '../../catalog/resource-kinds';
import { parsePrincipal } from '../../model/principal';
import { indexBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { didYouMean, listOf, quote } from '../../support/words';
import type * as Props from './props';
import { refuseUnassignable } from './routes/role-rules';
import { clearGrants, setLevel, type Assignee, type Folder, type Holder, type Resource } from './store/entities';
import type { DataSource, OrganizationUser, Role } from './store/entities';
import { refuseBadGrant, type Organization } from './store/organization';
import { PermissionSet } from './store/permission-set';
import { blankRole, MAIN_ORG_ID, type ServerStore } from './store/server-store';

/** Changes one organization directly: no request, no permission check. A change that fails leaves nothing behind. */
export class Seeder {
  private readonly organization: Organization;

  constructor(
    private readonly store: ServerStore,
    orgId = MAIN_ORG_ID,
  ) {
    this.organization = organizationOf(store, orgId);
  }

  addUser({ email, login = email, role = 'Viewer', grafanaAdmin, hidden, lastSeenAt }: Props.StandInUserProps): number {
    requireText({ email, login });
    requireOrgRole(role);
    const user = this.store.usersByEmail.get(email) ?? this.store.addUser(email, login);
    this.organization.directory.addUser(user, role);
    user.grafanaAdmin = grafanaAdmin ?? user.grafanaAdmin;
    user.hidden = hidden ?? user.hidden;
    user.lastSeenAt = lastSeenAt ?? user.lastSeenAt;
    return user.id;
  }

  removeUser({ email }: Props.StandInLeaverProps): void {
    this.organization.directory.removeUser(this.user(email));
  }

  signIn({ email, groups }: Props.StandInSignInProps): void {
    this.requireLicence('team sync');
    if (!Array.isArray(groups)) throw new InputError('Give "groups" as a list, which may be empty.');
    this.organization.directory.syncTeams(this.user(email), groups);
  }

  addTeam({ name, email = '', members = [], admins = [], externalGroups = [] }: Props.StandInTeamProps): number {
    requireText({ name });
    if (externalGroups.length > 0) this.requireLicence('team sync');
    const userOf = (text: string): Holder => this.holder(text.startsWith('user:') ? text : `user:${text}`);
    const memberUsers = members.map(userOf);
    const adminUsers = admins.map(userOf);
    const team = this.organization.directory.addTeam(name, email);
    for (const user of memberUsers) setLevel(team, user, 'Member');
    for (const user of adminUsers) setLevel(team, user, 'Admin');
    for (const group of externalGroups) team.externalGroups.add(group);
    return team.id;
  }

  addServiceAccount({ name, role = 'Viewer', permissions, token }: Props.StandInServiceAccountProps): {
    id: number;
    token: string;
  } {
    const { directory, id: orgId } = this.organization;
    requireText({ name });
    requireOrgRole(role);
    if (permissions) this.requireLicence('custom roles');
    const given = permissions?.map(toPermission);
    const account = directory.addServiceAccount(name, role, orgId);
    if (given) {
      const hiddenRole = this.putRole({ name: `stand-in:${name}`, global: false, hidden: true, permissions: given });
      directory.setHolders(hiddenRole, [account]);
    }
    return { id: account.id, token: this.store.addServiceAccountToken(account, this.organization, token) };
  }

  addFolder({ uid, title, parent, managedBy }: Props.StandInFolderProps): void {
    requireText({ uid, title });
    const folder = this.organization.addFolder(uid, title, parent === undefined ? undefined : this.folder(parent));
    folder.managedBy = managedBy;
  }

  addDashboard({ uid, title, folder, schemaV2, public: isPublic }: Props.StandInDashboardProps): void {
    requireText({ uid, title });
    const { catalog } = this.store;
    if (schemaV2 && !catalog.version.has('dashboards in schema v2'))
      throw new InputError(`${catalog.label} has no schema v2. Start the stand-in with a later version.`);
    const parent = folder === undefined ? undefined : this.folder(folder);
    Object.assign(this.organization.addDashboard(uid, title, parent), { isSchemaV2: schemaV2, isPublic });
  }

  addNotification(kind: NotificationKind, { name }: Props.StandInNotificationProps): void {
    requireText({ name });
    if (kind === 'policy tree') this.requireLists(kind);
    this.organization.addNotification(kind, name);
  }

  addAlertRule({ folder }: Props.StandInAlertRuleProps): void {
    this.folder(folder).alertRules++;
  }

  addDataSource({ uid, name, type = 'prometheus' }: Props.StandInDataSourceProps): void {
    requireText({ uid, name, type });
    this.organization.addDataSource(uid, name, type);
  }

  setLabelRules({ dataSource, rules }: Props.StandInLabelRulesProps): void {
    const teams = indexBy(this.organization.directory.teams.values(), ({ name }) => name);
    const entries = Object.entries(rules).map(
      ([name, selectors]) => [this.among(teams, 'team', name, 'addTeam').uid, [...selectors]] as const,
    );
    this.dataSource(dataSource).labelRules = new Map(entries);
  }

  putRole(props: Props.StandInRoleProps): Role {
    const { name, uid, global } = props;
    const { roles, ids } = this.store;
    requireText({ name });
    const isServers = isReservedRoleName(name);
    if (!isServers) this.requireLicence('custom roles');
    else if (global === false) throw new InputError(`${quote(name)} is always global. Leave "global" out.`);
    const orgId = (global ?? isServers) ? undefined : this.organization.id;
    const permissions = props.permissions && new PermissionSet(props.permissions.map(toPermission));

    const existing = global === undefined ? this.roleNamed(name) : roles.named(name, orgId);
    const newUid = (): string => (name.startsWith('fixed:') ? fixedRoleUid(name) : ids.next('role').uid);
    const role = existing ?? roles.add(blankRole(name, uid ?? newUid(), orgId));
    roles.update(role, {
      uid: uid ?? role.uid,
      hidden: props.hidden ?? role.hidden,
      description: props.description ?? role.description,
      displayName: props.displayName ?? role.displayName,
      group: props.group ?? role.group,
      permissions: permissions ?? role.permissions,
      version: role.version + (existing ? 1 : 0),
    });
    if (isServers) for (const permission of role.permissions) this.store.registerAction(permission);
    return role;
  }

  setHolders({ role: name, holders }: Props.StandInHoldersProps): void {
    requireText({ role: name });
    this.requireLicence('role assignments');
    const role = this.roleNamed(name);
    if (!role) {
      const known = this.store.roles.visibleIn(this.organization.id).map((each) => each.name);
      throw this.missing('role', name, 'putRole', known);
    }
    refuseUnassignable(role);
    const assignees = holders.map((text) => this.assignee(text));
    this.organization.directory.setHolders(role, assignees);
  }

  setGrants(target: Props.StandInResource, grants: Readonly<Record<string, string>>): void {
    const resource = this.resource(target);
    const wanted = Object.entries(grants).map(([text, level]) => ({ holder: this.holder(text), level }));
    for (const { holder, level } of wanted) refuseBadGrant(resource, holder, level);
    clearGrants(resource);
    for (const { holder, level } of wanted) setLevel(resource, holder, level);
  }

  resource(target: Props.StandInResource): Resource {
    const { tree, directory } = this.organization;
    if ('folder' in target) return this.folder(target.folder);
    if ('dataSource' in target) return this.dataSource(target.dataSource);
    if ('dashboard' in target) return this.among(tree.dashboards, 'dashboard', target.dashboard, 'addDashboard');
    if ('contactPoint' in target) return this.notification('contact point', target.contactPoint, 'addContactPoint');
    if ('policyTree' in target) return this.notification('policy tree', target.policyTree, 'addPolicyTree');
    if ('serviceAccount' in target) {
      const accounts = indexBy(directory.serviceAccounts.values(), ({ name }) => name);
      return this.among(accounts, 'service account', target.serviceAccount, 'addServiceAccount');
    }
    throw new InputError(
      'Give a "folder" or a "dataSource", or else a "dashboard", "serviceAccount", "contactPoint" or "policyTree".',
    );
  }

  private roleNamed(name: string): Role | undefined {
    return this.store.roles.named(name, this.organization.id) ?? this.store.roles.named(name);
  }

  private holder(text: string): Holder {
    const { directory } = this.organization;
    const principal = parsePrincipal(text);
    const holder = directory.find(principal);
    if (holder) return holder;
    if (principal === 'basic:None') throw new InputError('basic:None can hold nothing. Leave it out.');
    throw this.missing('principal', principal, 'addTeam, addUser or addServiceAccount', directory.principals());
  }

  user(email: string): OrganizationUser {
    requireText({ email });
    const holder = this.holder(`user:${email}`);
    if (holder.kind !== 'user') throw new InputError(`${quote(email)} is not a user.`);
    return holder;
  }

  private assignee(text: string): Assignee {
    const holder = this.holder(text);
    if (holder.kind !== 'basic') return holder;
    throw new InputError(`A role cannot be assigned to ${text}. Change the basic role itself with putRole.`);
  }

  private folder(uid: string): Folder {
    requireText({ folder: uid });
    return this.among(this.organization.tree.folders, 'folder', uid, 'addFolder');
  }

  private dataSource(uid: string): DataSource {
    requireText({ dataSource: uid });
    this.requireLicence('data source permissions');
    return this.among(this.organization.dataSources, 'data source', uid, 'addDataSource');
  }

  private notification(kind: NotificationKind, name: string, adder: string): Resource {
    this.requireLists(kind);
    const byName = indexBy(this.organization.notifications[kind].values(), (each) => each.name);
    return this.among(byName, kind, name, adder);
  }

  private among<T>(all: ReadonlyMap<string, T>, kind: string, name: string, adder: string): T {
    requireText({ [kind]: name });
    const found = all.get(name);
    if (!found) throw this.missing(kind, name, adder, all.keys());
    return found;
  }

  private requireLists(kind: NotificationKind): void {
    const { catalog } = this.store;
    if (hasListsByDefault(kind, catalog)) return;
    throw new InputError(
      `${catalog.label} has no permissions on a single ${kind}. Start the stand-in with a later version.`,
    );
  }

  private missing(kind: string, name: string, adder: string, known: Iterable<string>): InputError {
    const problem = `Organization ${this.organization.id} has no ${kind} ${quote(name)}.`;
    return new InputError(`${problem} Add it first with ${adder}.${didYouMean(name, known)}`);
  }

  private requireLicence(feature: string): void {
    if (this.store.isLicensed) return;
    throw new InputError(`The open-source edition has no ${feature}. Start the stand-in with edition "enterprise".`);
  }
}

export function organizationOf(store: ServerStore, orgId: number): Organization {
  const organization = store.organizations.get(orgId);
  if (organization) return organization;
  throw new InputError(`There is no organization ${orgId}. Use the id that addOrganization returns.`);
}

export function requireText(fields: Readonly<Record<string, unknown>>): void {
  for (const [field, value] of Object.entries(fields)) {
    if (typeof value !== 'string' || value === '') throw new InputError(`Give ${quote(field)} as non-empty text.`);
  }
}

export function requireOrgRole(role: OrgRole): void {
  if (ORG_ROLES.includes(role)) return;
  throw new InputError(`${quote(role)} is not an organization role. Use ${listOf(ORG_ROLES, Infinity, 'or')}.`);
}

function toPermission(given: Props.StandInPermission): Permission {
  const { action, scope = '' } = typeof given === 'string' ? parsePermission(given) : given;
  requireText({ action });
  return { action, scope };
}
