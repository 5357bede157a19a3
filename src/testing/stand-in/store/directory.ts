import { EDITABLE_BASIC_ROLES, type OrgRole } from '../../../catalog/names';
import { getOrAdd } from '../../../support/collections';
import { quote } from '../../../support/words';
import { Refusal, refuseLong } from '../refusal';
import {
  clearGrants,
  principalOf,
  setLevel,
  type Account,
  type Assignee,
  type Holder,
  type OrganizationUser,
  type Role,
  type ServiceAccount,
  type Team,
  type User,
} from './entities';
import { uidOf, type Ids } from './ids';

const LONGEST_NAME = 190;

/** The principals of one organization, and the roles assigned to them. */
export class Directory {
  readonly users = new Map<number, OrganizationUser>();
  readonly serviceAccounts = new Map<number, ServiceAccount>();
  readonly teams = new Map<number, Team>();
  /** Only roles that somebody holds. */
  readonly assignments = new Map<Role, Set<Assignee>>();
  private readonly byPrincipal = new Map<string, Holder>();

  constructor(private readonly ids: Ids) {
    for (const name of EDITABLE_BASIC_ROLES) this.register({ kind: 'basic', name, ...holdingNothing() });
  }

  /** Takes `team:NAME` and the like. */
  find(principal: string): Holder | undefined {
    return this.byPrincipal.get(principal);
  }

  principals(): Iterable<string> {
    return this.byPrincipal.keys();
  }

  account(id: number): Account | undefined {
    return this.users.get(id) ?? this.serviceAccounts.get(id);
  }

  addUser(user: User, role: OrgRole): OrganizationUser {
    const { id } = user;
    const member: OrganizationUser = { kind: 'user', id, uid: uidOf('account', id), user, role, ...holdingNothing() };
    this.register(member);
    this.users.set(id, member);
    return member;
  }

  addServiceAccount(name: string, role: OrgRole, orgId: number): ServiceAccount {
    const login = `sa-${orgId}-${name.toLowerCase().replaceAll(' ', '-')}`;
    refuseLong('login', login, LONGEST_NAME);
    if ([...this.serviceAccounts.values()].some((other) => other.login === login && other.name !== name)) {
      throw new Refusal(400, `A service account with the login ${quote(login)} already exists. Choose another name.`);
    }
    const account: ServiceAccount = {
      kind: 'service account',
      ...this.ids.next('account'),
      name,
      login,
      role,
      disabled: false,
      tokens: [],
      grants: new Map(),
      ...holdingNothing(),
    };
    this.register(account);
    this.serviceAccounts.set(account.id, account);
    return account;
  }

  addTeam(name: string, email: string): Team {
    const team: Team = {
      kind: 'team',
      ...this.ids.next('team'),
      name,
      email,
      preferences: {},
      externalGroups: new Set(),
      synced: new Set(),
      grants: new Map(),
      ...holdingNothing(),
    };
    this.register(team);
    this.teams.set(team.id, team);
    return team;
  }

  rename(holder: Team | ServiceAccount, name: string): void {
    if (name === holder.name) return;
    this.refuseDuplicate({ ...holder, name });
    this.byPrincipal.delete(principalOf(holder));
    holder.name = name;
    this.register(holder);
  }

  /** Its roles, its grants and the grants on it go with it. */
  delete(holder: Team | ServiceAccount): void {
    this.unregister(holder);
    clearGrants(holder);
    (holder.kind === 'team' ? this.teams : this.serviceAccounts).delete(holder.id);
  }

  removeUser(user: OrganizationUser): void {
    this.unregister(user);
    this.users.delete(user.id);
  }

  /** Team sync leaves alone a member who was added by hand. */
  syncTeams(user: OrganizationUser, groups: readonly string[]): void {
    for (const team of this.teams.values()) {
      const belongs = groups.some((group) => team.externalGroups.has(group));
      if (belongs && !team.grants.has(user)) {
        setLevel(team, user, 'Member');
        team.synced.add(user);
      } else if (!belongs && team.synced.has(user)) setLevel(team, user, '');
    }
  }

  holdersOf(role: Role): Assignee[] {
    return [...(this.assignments.get(role) ?? [])];
  }

  setHolders(role: Role, holders: readonly Assignee[]): void {
    for (const holder of this.holdersOf(role)) this.unassign(role, holder);
    for (const holder of holders) {
      holder.roles.add(role);
      getOrAdd(this.assignments, role, () => new Set()).add(holder);
    }
  }

  private unassign(role: Role, holder: Assignee): void {
    holder.roles.delete(role);
    const holders = this.assignments.get(role);
    holders?.delete(holder);
    if (holders?.size === 0) this.assignments.delete(role);
  }

  private register(holder: Holder): void {
    this.refuseDuplicate(holder);
    this.byPrincipal.set(principalOf(holder), holder);
  }

  private unregister(holder: Assignee): void {
    for (const role of holder.roles) this.unassign(role, holder);
    for (const resource of holder.levels.keys()) setLevel(resource, holder, '');
    this.byPrincipal.delete(principalOf(holder));
  }

  private refuseDuplicate(holder: Holder): void {
    const principal = principalOf(holder);
    if (!this.byPrincipal.has(principal)) return;
    throw new Refusal(holder.kind === 'team' ? 409 : 400, `${quote(principal)} already exists. Choose another name.`);
  }
}

function holdingNothing(): Pick<Holder, 'roles' | 'levels'> {
  return { roles: new Set(), levels: new Map() };
}
