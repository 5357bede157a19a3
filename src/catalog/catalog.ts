import { getOrAdd, indexBy, sortedBy } from '../support/collections';
import type { AlertingArea } from './alerting-areas';
import { ACTION_GROUPS, type ActionGroup } from './data/actions';
import { BASIC_ROLE_ENTRIES } from './data/basic-roles';
import { CLOUD_ROLES, FIXED_ROLES, type FixedRoleData } from './data/fixed-roles';
import { textsOn, type RoleEntry } from './data/role-entries';
import { PLUGIN_ACTIONS } from './data/plugin-actions';
import { PLUGIN_ROLES } from './data/plugin-roles';
import {
  BASIC_ROLES,
  basicRoleName,
  basicRoleUid,
  fixedRoleUid,
  pluginRoleUid,
  type BasicRoleName,
  type OrgRole,
} from './names';
import { normalizePermissions, parsePermission, type Permission } from './permission';
import { neighboursOf, wasRead } from './releases';
import { Version, type Lifetime } from './version';

/** `enterprise` for Grafana Enterprise and Cloud, `oss` for open source or a server without a licence. */
export type Edition = 'enterprise' | 'oss';

/** Which Grafana is meant. Plain data, so that it can travel in a model. */
export interface Target {
  readonly version: string;
  readonly edition: Edition;
  readonly editorsCanAdmin?: boolean;
  readonly viewersCanEdit?: boolean;
  /** Absent: true. */
  readonly historyInAnnotations?: boolean;
  readonly externalAlertmanager?: boolean;
  /** Absent: off. */
  readonly anonymous?: AnonymousAccess;
  /** Declared or pulled. They win over the built-in ones. */
  readonly actions?: readonly ActionDefinition[];
  readonly roles?: readonly RoleDefinition[];
  /** `actions` and `roles` are a server's own, so nothing built in is added to them. */
  readonly pulled?: boolean;
}

/** The `orgId` of anonymous access in an organization that was not read. No organization has it. */
export const UNREAD_ORGANIZATION = 0;

export interface AnonymousAccess {
  readonly role: OrgRole;
  /** Absent where the server does not tell. Then it is taken to be each organization, and `role` is only the default. */
  readonly orgId?: number;
}

export interface ActionDefinition {
  readonly action: string;
  /** The prefixes that a scope may have, such as `folders:uid:`. None: it takes no scope. */
  readonly scopes: readonly string[];
  readonly scopesIncomplete?: boolean;
  /** What the code says that it opens of a folder's alerting. */
  readonly areas?: readonly AlertingArea[];
}

export interface RoleDefinition {
  readonly name: string;
  readonly uid?: string;
  readonly hidden?: boolean;
  /** Absent where they are not known. */
  readonly permissions?: readonly Permission[];
}

export interface CatalogAction extends ActionDefinition {
  readonly deprecated?: boolean;
  /** Set when this version lies in the range in which the action came. */
  readonly uncertain?: Lifetime;
}

export interface CatalogRole extends RoleDefinition {
  readonly uid: string;
  readonly needs?: string;
  /** Set where the role is the built-in copy of this plugin's, and so not read from the server. */
  readonly plugin?: string;
  /** Its permissions are not published, but Grafana documents it as one that only reads. */
  readonly readOnly?: boolean;
  readonly uncertain?: Lifetime;
}

export const EDITORS_CAN_ADMIN: Lifetime = { until: '12.0', accepted: { until: '12.2' } };

const READ_RECEIVERS = 'alert.notifications.receivers:read';

const catalogs = new WeakMap<Target, Catalog>();

/** The actions, fixed roles and basic roles of one Grafana. */
export class Catalog {
  readonly version: Version;
  private readonly actionsByName = new Map<string, CatalogAction>();
  private readonly toleratedActions = new Map<string, CatalogAction>();
  private nearby?: readonly Catalog[];
  private readonly givenRoles: ReadonlyMap<string, RoleDefinition>;
  private readonly expanded = new Map<string, CatalogRole | null>();

  private constructor(readonly target: Target) {
    this.version = Version.parse(target.version);
    this.givenRoles = indexBy(target.roles ?? [], (role) => role.name);
    if (!target.pulled) this.addBuiltInActions();
    for (const action of target.actions ?? []) this.actionsByName.set(action.action, action);
  }

  static of(target: Target): Catalog {
    return getOrAdd(catalogs, target, () => new Catalog(target));
  }

  /** `Grafana 13.0` or `Grafana Cloud`. */
  get label(): string {
    return `Grafana ${this.version.label}`;
  }

  /** Whether the roles' contents are filled in from the releases around this one. Every 13.x has those of 13.3. */
  get isApproximate(): boolean {
    return !this.target.pulled && !wasRead(this.version) && !this.version.atLeast('13.0');
  }

  /** Whether the version is newer than any that the built-in roles were read from. */
  get isOutdated(): boolean {
    return !this.target.pulled && this.version.isNewerThanCatalog;
  }

  /** The catalogs that may be right for this server where they differ from this one. */
  neighbours(): readonly Catalog[] {
    if (this.target.pulled) return [];
    return (this.nearby ??= neighboursOf(this.version).map((version) => Catalog.of({ ...this.target, version })));
  }

  action(name: string): CatalogAction | undefined {
    return this.actionsByName.get(name);
  }

  /** An action that this version lacks, and that programs may still name. */
  toleratedAction(name: string): CatalogAction | undefined {
    return this.action(name) ? undefined : this.toleratedActions.get(name);
  }

  /** A role that this version lacks, and that programs may still name, with the permissions that the version has. */
  toleratedRole(name: string): CatalogRole | undefined {
    const data = this.target.pulled || this.role(name) ? undefined : FIXED_ROLES.get(name);
    if (!data || !this.version.tolerates(data)) return undefined;
    const permissions = textsOn(this.version, data.entries).flatMap(
      (text) => this.toleratedRole(text)?.permissions ?? this.permissionsOf([text]),
    );
    return { name, uid: fixedRoleUid(name), permissions: normalizePermissions(permissions) };
  }

  actions(): CatalogAction[] {
    return sortedBy(this.actionsByName.values(), ({ action }) => action);
  }

  /** A fixed, plugin or basic role (`basic:viewer`), with its permissions expanded. */
  role(name: string): CatalogRole | undefined {
    return getOrAdd(this.expanded, name, () => this.expand(name) ?? null) ?? undefined;
  }

  /** Plugins' roles are listed for Cloud only, since another server has few of the plugins, or none. */
  roles(): CatalogRole[] {
    const ofCloud = this.version.isCloud ? [...CLOUD_ROLES, ...PLUGIN_ROLES.keys()] : [];
    const names = [...BASIC_ROLES.map(basicRoleName), ...FIXED_ROLES.keys(), ...ofCloud, ...this.givenRoles.keys()];
    return [...new Set(names)].sort().flatMap((name) => this.role(name) ?? []);
  }

  /** Every server has Viewer, Editor and Admin, so a pulled catalog without one of them was cut. */
  lacksBasicRole(role: BasicRoleName): boolean {
    const isEverywhere = role !== 'None' && role !== 'Grafana Admin';
    return isEverywhere && this.target.pulled === true && !this.givenRoles.has(basicRoleName(role));
  }

  basicPermissions(role: BasicRoleName): readonly Permission[] {
    return this.role(basicRoleName(role))?.permissions ?? [];
  }

  private addBuiltInActions(): void {
    for (const group of ACTION_GROUPS as readonly ActionGroup[]) {
      const presence = this.version.presenceOf(group);
      if (presence === 'absent' && !this.version.tolerates(group)) continue;
      const actions = presence === 'absent' ? this.toleratedActions : this.actionsByName;
      const { since, until } = group;
      const uncertain = presence === 'uncertain' ? { since, until } : undefined;
      const deprecated = group.deprecated && this.version.has('broad alerting actions deprecated');
      for (const action of group.actions) {
        const scopes = this.formerScopes(action) ?? group.scopes;
        // Programs give it a scope on the versions where it had none, which does no harm there.
        const scopesIncomplete =
          group.scopesIncomplete ?? (action === READ_RECEIVERS && scopes.length === 0 ? true : undefined);
        actions.set(action, { action, scopes, scopesIncomplete, deprecated, uncertain });
      }
    }
    for (const [plugin, suffixes] of Object.entries(PLUGIN_ACTIONS)) {
      for (const action of suffixes.map((suffix) => plugin + suffix)) {
        const scopes = /^grafana-collector-app(\.plugin:access|:read)$/.test(action) ? ['plugins:id:'] : [];
        this.actionsByName.set(action, { action, scopes, scopesIncomplete: true });
      }
    }
  }

  private formerScopes(action: string): readonly string[] | undefined {
    if (action === 'folders:create' && !this.version.has('folders:create takes a scope')) return [];
    if (action === 'alert.instances:read' && !this.version.has('alert instances take no scope'))
      return ['folders:uid:'];
    if (action.startsWith('annotations:') && !this.version.has('annotations scoped by folder'))
      return ['annotations:type:', ...(this.version.has('annotations scoped by dashboard') ? ['dashboards:uid:'] : [])];
    if (action === READ_RECEIVERS && !this.version.has('contact points are read by scope')) return [];
    if (
      action === 'alert.notifications.receivers.test:create' &&
      !this.version.has('unsaved contact points have a uid')
    )
      return ['receivers:uid:', 'receivers:type:'];
    return undefined;
  }

  private expand(name: string): CatalogRole | undefined {
    const basic = BASIC_ROLES.find((role) => basicRoleName(role) === name);
    const given = this.givenRoles.get(name);
    if (given) return { ...given, uid: given.uid ?? (basic ? basicRoleUid(basic) : fixedRoleUid(name)) };
    if (basic) return this.expandBasic(basic);
    if (this.target.pulled) return undefined;
    if (this.version.isCloud && CLOUD_ROLES.some((role) => role === name)) return { name, uid: fixedRoleUid(name) };
    const data = FIXED_ROLES.get(name);
    return data ? this.expandFixed(name, data) : this.expandPlugin(name);
  }

  private expandPlugin(name: string): CatalogRole | undefined {
    const data = PLUGIN_ROLES.get(name);
    if (!data) return undefined;
    const { plugin, actions } = data;
    const role = { name, uid: pluginRoleUid(name), plugin };
    if (!actions) return { ...role, readOnly: /[:-](reader|viewer|read)$/.test(name) };
    return { ...role, permissions: this.permissionsOf([...actions, `plugins.app:access plugins:id:${plugin}`]) };
  }

  private expandFixed(name: string, data: FixedRoleData): CatalogRole | undefined {
    const presence = this.version.presenceOf(data);
    if (presence === 'absent') return undefined;
    const { hidden, since, until } = data;
    const [needs] = textsOn(this.version, data.needs ?? []);
    const uncertain = presence === 'uncertain' ? { since, until } : undefined;
    return { name, uid: fixedRoleUid(name), hidden, needs, uncertain, permissions: this.permissionsOf(data.entries) };
  }

  private expandBasic(role: BasicRoleName): CatalogRole | undefined {
    if (role === 'None' && !this.version.has('basic role None')) return undefined;
    const permissions = this.permissionsOf(this.basicEntries(role));
    return { name: basicRoleName(role), uid: basicRoleUid(role), hidden: true, permissions };
  }

  private basicEntries(role: BasicRoleName): readonly RoleEntry[] {
    const entries = [...BASIC_ROLE_ENTRIES[role]];
    if (role === 'Viewer') {
      if (this.target.viewersCanEdit) entries.push('fixed:datasources:explorer');
      if (this.target.edition === 'oss') entries.push('fixed:datasources:reader');
    } else if (role === 'Editor') {
      entries.push(...this.basicEntries('Viewer'));
      if (this.target.editorsCanAdmin) entries.push({ ...EDITORS_CAN_ADMIN, text: 'fixed:teams:creator' });
    } else if (role === 'Admin') {
      // Admin creates folders anywhere through fixed:folders:writer, so Grafana leaves this one out.
      entries.push(...this.basicEntries('Editor').filter((entry) => entry !== 'fixed:folders:creator'));
    }
    return entries;
  }

  private permissionsOf(entries: readonly RoleEntry[]): Permission[] {
    return normalizePermissions(
      textsOn(this.version, entries).flatMap((text) => {
        if (text.startsWith('fixed:')) return this.role(text)?.permissions ?? [];
        const permission = parsePermission(text);
        return this.action(permission.action) ? [permission] : [];
      }),
    );
  }
}
