import { randomBytes } from 'node:crypto';
import type { ActionDefinition, Catalog } from '../../../catalog/catalog';
import { levelActions, type KindWithLevels } from '../../../catalog/levels';
import { basicRoleName, type BasicRoleName, type OrgRole } from '../../../catalog/names';
import type { Permission } from '../../../catalog/permission';
import { getOrAdd } from '../../../support/collections';
import { quote } from '../../../support/words';
import type { StandInLicensedFeature } from '../props';
import { Refusal } from '../refusal';
import type { Role, ServiceAccount, Token, User } from './entities';
import { Ids } from './ids';
import { Organization } from './organization';
import { PermissionSet } from './permission-set';
import { RoleStore } from './role-store';

export const MAIN_ORG_ID = 1;

export interface Settings {
  readonly adminEmail: string;
  readonly postReplacesGrants: boolean;
  readonly anonymousRole?: OrgRole;
  readonly unlicensed: readonly StandInLicensedFeature[];
}

/** All that one stand-in holds. */
export class ServerStore {
  readonly ids = new Ids();
  readonly roles = new RoleStore();
  readonly organizations = new Map<number, Organization>();
  readonly usersByEmail = new Map<string, User>();
  readonly usersByLogin = new Map<string, User>();
  readonly serviceAccountTokens = new Map<
    string,
    { readonly account: ServiceAccount; readonly organization: Organization }
  >();
  /** The settings of each OAuth provider, as the API has them. */
  readonly signIns = new Map<string, Readonly<Record<string, unknown>>>();
  readonly admin: User;
  readonly deployer: ServiceAccount;
  readonly deployerToken: string;
  /** Every known action. It is no role, so that it never shows among the roles under test. */
  readonly deployerPermissions = new PermissionSet();
  private readonly addedActions = new Map<string, ActionDefinition>();
  private readonly actionsByLevel = new Map<string, readonly string[]>();

  constructor(
    readonly catalog: Catalog,
    readonly settings: Settings,
  ) {
    for (const action of catalog.actions()) this.giveDeployer(action);
    for (const { name, uid, hidden = false, permissions, plugin } of catalog.roles()) {
      // A server has a plugin's roles only once the plugin is installed, which here is by seeding them.
      if (plugin) continue;
      this.roles.add({ ...blankRole(name, uid, undefined), hidden, permissions: new PermissionSet(permissions) });
    }
    this.admin = this.addUser(settings.adminEmail, 'admin');
    this.admin.grafanaAdmin = true;
    const main = this.addOrganization('Main Org.');
    this.deployer = main.directory.addServiceAccount('stand-in-deployer', 'Admin', main.id);
    this.deployerToken = this.addServiceAccountToken(this.deployer, main);
  }

  get isLicensed(): boolean {
    return this.catalog.target.edition === 'enterprise';
  }

  addOrganization(name: string): Organization {
    if ([...this.organizations.values()].some((organization) => organization.name === name)) {
      throw new Refusal(409, `An organization named ${quote(name)} already exists. Choose another name.`);
    }
    const organization = new Organization(name, this.ids, this.catalog);
    this.organizations.set(organization.id, organization);
    organization.directory.addUser(this.admin, 'Admin');
    return organization;
  }

  addUser(email: string, login: string): User {
    if (this.usersByLogin.has(login)) {
      throw new Refusal(409, `The login ${quote(login)} is taken. Choose another login.`);
    }
    const { id } = this.ids.next('account');
    const user: User = {
      id,
      email,
      login,
      password: newSecret(),
      grafanaAdmin: false,
      hidden: false,
      lastSeenAt: new Date(),
    };
    this.usersByEmail.set(email, user);
    this.usersByLogin.set(login, user);
    return user;
  }

  addServiceAccountToken(account: ServiceAccount, organization: Organization, details: Partial<Token> = {}): string {
    const serviceAccountToken = `stand-in-${newSecret()}`;
    this.serviceAccountTokens.set(serviceAccountToken, { account, organization });
    account.tokens.push({ name: 'token', created: new Date(), ...details });
    return serviceAccountToken;
  }

  /** Absent for None on a version that lacks it. */
  basicRole(name: BasicRoleName): Role | undefined {
    return this.roles.named(basicRoleName(name));
  }

  action(name: string): ActionDefinition | undefined {
    return this.catalog.action(name) ?? this.addedActions.get(name);
  }

  /** A server learns its valid actions, and their kinds of scope, from its own roles. */
  registerAction({ action, scope }: Permission): void {
    if (this.catalog.action(action)) return;
    const prefix = scope === '' ? [] : [/^(?:[^:]+:){0,2}/.exec(scope)?.[0] ?? ''];
    const definition = { action, scopes: [...new Set([...(this.action(action)?.scopes ?? []), ...prefix])] };
    this.addedActions.set(action, definition);
    this.giveDeployer(definition);
  }

  actionsAt(kind: KindWithLevels, level: string): readonly string[] {
    return getOrAdd(this.actionsByLevel, `${kind} ${level}`, () => levelActions(kind, level, this.catalog) ?? []);
  }

  private giveDeployer({ action, scopes, scopesIncomplete }: ActionDefinition): void {
    if (scopes.length === 0) this.deployerPermissions.add({ action, scope: '' });
    if (scopes.length > 0 || scopesIncomplete) this.deployerPermissions.add({ action, scope: '*' });
  }
}

export function blankRole(name: string, uid: string, orgId: number | undefined): Role {
  const labels = { displayName: '', description: '', group: '' };
  return { name, uid, orgId, ...labels, hidden: false, version: 1, permissions: new PermissionSet() };
}

function newSecret(): string {
  return randomBytes(16).toString('hex');
}
