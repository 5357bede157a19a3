import { Catalog } from '../../catalog/catalog';
import { levelActions, type KindWithLevels } from '../../catalog/levels';
import { BASIC_ROLES, basicRoleName, ORG_ROLES, type OrgRole } from '../../catalog/names';
import { hasNotificationLists } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import { isNotificationKind, resourceScope } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { defaultGrants, unconditionalDefaults } from '../../model/grants';
import {
  emptyOrganization,
  viaKey,
  type AccessModel,
  type Organization,
  type Principal,
  type Resource,
} from '../../model/model';
import {
  describePrincipal,
  peopleIn,
  principalKind,
  principalName,
  principalScope,
  type PrincipalKey,
} from '../../model/principal';
import { basicRolePermissions, RoleIndex, unknownPermissions } from '../../model/roles';
import type { SignIn } from '../../model/sign-in';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import { unknownValue } from '../../support/unknown';
import { listOf } from '../../support/words';
import { Directory } from './directory';
import { Holdings, type HeldPermission, type PermissionSource } from './holdings';
import { peopleOf, type People } from './people';

const NOTHING = new Holdings();
const EVERYBODY_HOLDS: Permission = { action: 'folders:read', scope: FOLDER_SCOPE + SHARED_WITH_ME_FOLDER };

/** Everything that anybody holds in one organization. All questions are answered from this. */
export class OrgAccess {
  readonly organization: Organization;
  readonly catalog: Catalog;
  readonly directory: Directory;
  private readonly holdings = new Map<PrincipalKey, Holdings>();
  private readonly teams = new Map<PrincipalKey, PrincipalKey[]>();
  private readonly signIns: People['signIns'];
  private scopes?: ReadonlySet<string>;
  private readonly basicRolesOfTeams = new Map<PrincipalKey, readonly OrgRole[]>();
  private keys?: readonly PrincipalKey[];
  private readonly levels = new Map<string, string[] | undefined>();

  /**
   * With `assumeDefaults`, a data source, contact point or policy tree whose list is not known is taken to have the one
   * that Grafana gave it, unless the code calls that removed. So is a folder or dashboard at the top that a plan or a state manages.
   */
  constructor(
    readonly model: AccessModel,
    readonly orgId: number,
    { assumeDefaults = true } = {},
  ) {
    const stated = model.organizations.find(({ id }) => id === orgId) ?? emptyOrganization(orgId);
    const { principals, signIns } = peopleOf(model, stated);
    this.organization = principals === stated.principals ? stated : { ...stated, principals };
    this.signIns = signIns;
    this.catalog = Catalog.of(model.target);
    this.directory = new Directory(this.organization);
    this.addBasicRoles();
    this.addRoles();
    for (const resource of this.organization.resources) this.addGrants(resource, assumeDefaults);
    for (const resource of this.unmentionedHistory()) this.addGrants(resource, assumeDefaults);
    for (const principal of this.organization.principals) this.addMembers(principal);
  }

  /** One for each organization of the model, and always for its default one. */
  static all(model: AccessModel): OrgAccess[] {
    const ids = model.organizations.length > 0 ? model.organizations.map(({ id }) => id) : [model.defaultOrgId];
    return ids.map((id) => new OrgAccess(model, id));
  }

  get name(): string {
    return organizationLabel(this.model, this.orgId);
  }

  principals(): readonly PrincipalKey[] {
    return (this.keys ??= sortedUnique([...this.directory.principals.keys(), ...this.holdings.keys()]));
  }

  directly(holder: PrincipalKey): Holdings {
    return this.holdings.get(holder) ?? NOTHING;
  }

  /** Whether anybody holds anything on exactly this scope. */
  mentions(scope: string): boolean {
    this.scopes ??= new Set(
      [...this.holdings.values()].flatMap((holdings) => holdings.all().map(({ permission }) => permission.scope)),
    );
    return this.scopes.has(scope);
  }

  /** The principal, its teams and its basic roles: it has what they hold directly. */
  holdersFor(key: PrincipalKey): PrincipalKey[] {
    const principal = this.directory.principals.get(key);
    if (principal?.disabled) return [];
    const holders = [key, ...(this.teams.get(key) ?? [])];
    if (principal?.basicRole) holders.push(`basic:${principal.basicRole}`);
    if (principal?.grafanaAdmin) holders.push('basic:Grafana Admin');
    return holders;
  }

  /** The sign-in from which the principal has its basic role. */
  signInOf(key: PrincipalKey): SignIn | undefined {
    return this.signIns.get(key);
  }

  /** Whether it is a team that may have people in it whom the source does not name. */
  hasUnseenMembers(key: PrincipalKey): boolean {
    if (principalKind(key) !== 'team' || this.model.source === 'live') return false;
    const { members, admins, externalGroups } = this.directory.principals.get(key) ?? {};
    return !members || !admins || Boolean(externalGroups?.length);
  }

  /** Whether it is a team whose people are all principals here, each with an answer of its own. */
  listsAllMembers(key: PrincipalKey): boolean {
    return principalKind(key) === 'team' && !this.hasUnseenMembers(key);
  }

  /** The basic roles that the principal, or the people in it, may have besides those in `holdersFor`. */
  possibleBasicRoles(key: PrincipalKey): readonly OrgRole[] {
    const principal = this.directory.principals.get(key);
    // People in a group may have their role from another one.
    if (principalKind(key) === 'group') return ORG_ROLES.filter((role) => role !== principal?.basicRole);
    if (['basic', 'sign-in', 'anonymous'].includes(principalKind(key)) || principal?.basicRole || principal?.disabled)
      return [];
    if (!this.listsAllMembers(key)) return ORG_ROLES;
    return getOrAdd(this.basicRolesOfTeams, key, () => {
      const stated = new Set(peopleIn(principal).map((member) => this.directory.principals.get(member)?.basicRole));
      return ORG_ROLES.filter((role) => stated.has(role) || stated.has(undefined));
    });
  }

  /** Every permission of the principal that allows the action on the scope, but at most `most` from each of its groups. */
  grantsOf(key: PrincipalKey, action: string, scope = '', most = Infinity): HeldPermission[] {
    const scopes = this.directory.resolve(scope);
    const holders = this.holdersFor(key);
    const found: HeldPermission[] = [];
    for (const holder of holders) {
      const held = this.directly(holder).matching(action, scopes);
      for (const each of holder === key || held.length <= most ? held : held.slice(0, most)) found.push(each);
    }
    if (holders.length === 0 || action !== EVERYBODY_HOLDS.action || scope !== EVERYBODY_HOLDS.scope) return found;
    const source = {
      holder: key,
      origin: { kind: 'role', role: 'everybody' } as const,
      via: 'everybody',
      label: 'what everybody has',
      permissions: [EVERYBODY_HOLDS],
    };
    return [...found, { source, permission: EVERYBODY_HOLDS }];
  }

  allows(key: PrincipalKey, action: string, scope = ''): boolean {
    if (scope !== '') return this.grantsOf(key, action, scope).length > 0;
    return this.holdersFor(key).some((holder) => this.directly(holder).has(action));
  }

  private add(source: PermissionSource): void {
    refuseWhenHeapIsFull();
    getOrAdd(this.holdings, source.holder, () => new Holdings()).sources.push(source);
  }

  private addBasicRoles(): void {
    for (const role of BASIC_ROLES) {
      if (!this.catalog.role(basicRoleName(role)) || (role === 'Grafana Admin' && this.catalog.version.isCloud))
        continue;
      const permissions = basicRolePermissions(this.model, role);
      this.add({
        holder: `basic:${role}`,
        origin: { kind: 'basic role', role },
        via: viaKey('basic role', role),
        label: `basic role ${role}`,
        permissions,
      });
    }
  }

  private addRoles(): void {
    const roles = new RoleIndex(this.model);
    for (const list of this.organization.holderLists) {
      const permissions = roles.permissions(this.orgId, list) ?? [unknownPermissions(list.role)];
      const via = viaKey('role', list.role);
      const label = `role ${list.role}`;
      const origin = { kind: 'role', role: list.role } as const;
      for (const holder of list.holders) this.add({ holder, origin, via, label, permissions });
    }
  }

  /** The data sources of alert history that the code names only by uid. They have grants like any other. */
  private unmentionedHistory(): Resource[] {
    return (this.orgId === this.model.defaultOrgId ? this.model.historyDataSources : [])
      .map((uid): Resource => ({ kind: 'data source', uid, grants: [], exclusive: false }))
      .filter((resource) => !this.directory.resourceAt(resourceScope(resource)));
  }

  private addGrants(resource: Resource, assumeDefaults: boolean): void {
    const { kind, uid, grants, exclusive } = resource;
    const hasList = !isNotificationKind(kind) || hasNotificationLists(kind, this.catalog);
    const isInState = ['plan', 'state'].includes(this.model.source) && resource.owned && !resource.parent;
    const likely = isInState ? defaultGrants(kind) : resource.owned ? [] : unconditionalDefaults(kind);
    const defaults = (assumeDefaults && hasList && !exclusive && resource.defaultGrants !== 'removed' ? likely : [])
      .map((grant) => ({ ...grant, assumed: true }))
      .filter(({ holder }) => !grants.some((grant) => grant.holder === holder));
    const byLevel = new Map<string, Permission[]>();
    for (const { holder, level, byDefault, assumed } of [
      ...grants.map((grant) => ({ ...grant, assumed: false })),
      ...defaults,
    ]) {
      const permissions = getOrAdd(byLevel, level, () => this.levelPermissions(kind, level, resourceScope(resource)));
      const selectors = resource.labelRules?.find(({ team }) => team === holder)?.selectors;
      const remark = byDefault
        ? " (Grafana's default)"
        : selectors
          ? `, filtered to ${listOf(selectors, Infinity, 'or')}`
          : '';
      const label = `${level} on ${this.directory.describeResource(resource)}${remark}`;
      this.add({
        holder,
        origin: { kind: 'grant', resource, level },
        via: viaKey(kind, uid),
        label,
        permissions,
        byDefault,
        assumed,
      });
    }
  }

  private addMembers(team: Principal): void {
    const groups = team.externalGroups?.map((group): PrincipalKey => `group:${group}`);
    const levels = [
      ['Admin', team.admins ?? []] as const,
      ['Member', [...(team.members ?? []), ...(groups ?? [])]] as const,
    ];
    for (const [level, members] of levels) {
      if (members.length === 0) continue;
      const permissions = this.levelPermissions('team', level, principalScope(team));
      const label = `${level === 'Admin' ? 'admin' : 'member'} of ${describePrincipal(team.key)}`;
      for (const holder of members) {
        getOrAdd(this.teams, holder, () => []).push(team.key);
        this.add({
          holder,
          origin: { kind: 'membership', team: team.key, level },
          via: viaKey('team', principalName(team.key)),
          label,
          permissions,
        });
      }
    }
  }

  private levelPermissions(kind: KindWithLevels, level: string, scope: string): Permission[] {
    const actions = getOrAdd(this.levels, `${kind} ${level}`, () => levelActions(kind, level, this.catalog));
    return actions?.map((action) => ({ action, scope })) ?? [{ action: unknownValue(`level ${level}`), scope }];
  }
}

/** The model's name, with the organization where that is not the default one. */
export function organizationLabel({ name, defaultOrgId, organizations }: AccessModel, orgId: number): string {
  if (orgId === defaultOrgId) return name;
  return `${name}, organization ${organizations.find(({ id }) => id === orgId)?.name ?? orgId}`;
}
