import { getOrAdd, indexBy, sortedBy } from '../support/collections';
import { ACTION_GROUPS, type ActionGroup } from './data/actions';
import { BASIC_ROLE_ENTRIES } from './data/basic-roles';
import { CLOUD_ROLES, FIXED_ROLES } from './data/fixed-roles';
import type { RoleEntry } from './data/role-entries';
import { PLUGIN_ACTIONS } from './data/plugin-actions';
import { BY_12_2 } from './data/ranges';
import { BASIC_ROLES, basicRoleName, basicRoleUid, fixedRoleUid, type BasicRoleName } from './names';
import { normalizePermissions, parsePermission, type Permission } from './permission';
import { Version, type Lifetime } from './version';

/** `enterprise` for Grafana Enterprise and Cloud, `oss` for open source or a server without a licence. */
export type Edition = 'enterprise' | 'oss';

/** Which Grafana is meant. Plain data, so that it can travel in a model. */
export interface Target {
  readonly version: string;
  readonly edition: Edition;
  readonly editorsCanAdmin?: boolean;
  readonly viewersCanEdit?: boolean;
  /** Declared or pulled. They win over the built-in ones. */
  readonly actions?: readonly ActionDefinition[];
  readonly roles?: readonly RoleDefinition[];
  /** `actions` and `roles` are a server's own, so nothing built in is added to them. */
  readonly pulled?: boolean;
}

export interface ActionDefinition {
  readonly action: string;
  /** The prefixes that a scope may have, such as `folders:uid:`. None: it takes no scope. */
  readonly scopes: readonly string[];
  readonly scopesIncomplete?: boolean;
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
  readonly uncertain?: Lifetime;
}

export const EDITORS_CAN_ADMIN: Lifetime = { until: BY_12_2 };
/** The built-in data was read from the releases before and after these. */
const INFERRED_RELEASES: Lifetime = { since: '9.1', until: '13.0' };

const catalogs = new WeakMap<Target, Catalog>();

/** The actions, fixed roles and basic roles of one Grafana. */
export class Catalog {
  readonly version: Version;
  private readonly actionsByName = new Map<string, CatalogAction>();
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

  /** Whether the roles' contents are inferred from the version table, not read from a release or a server. */
  get isApproximate(): boolean {
    return !this.target.pulled && this.version.presenceOf(INFERRED_RELEASES) === 'present';
  }

  action(name: string): CatalogAction | undefined {
    return this.actionsByName.get(name);
  }

  actions(): CatalogAction[] {
    return sortedBy(this.actionsByName.values(), ({ action }) => action);
  }

  /** A fixed, plugin or basic role (`basic:viewer`), with its permissions expanded. */
  role(name: string): CatalogRole | undefined {
    return getOrAdd(this.expanded, name, () => this.expand(name) ?? null) ?? undefined;
  }

  roles(): CatalogRole[] {
    const names = [...BASIC_ROLES.map(basicRoleName), ...FIXED_ROLES.keys(), ...CLOUD_ROLES, ...this.givenRoles.keys()];
    return [...new Set(names)].sort().flatMap((name) => this.role(name) ?? []);
  }

  basicPermissions(role: BasicRoleName): readonly Permission[] {
    return this.role(basicRoleName(role))?.permissions ?? [];
  }

  private addBuiltInActions(): void {
    for (const group of ACTION_GROUPS as readonly ActionGroup[]) {
      const presence = this.version.presenceOf(group);
      if (presence === 'absent') continue;
      const { scopesIncomplete, since, until } = group;
      const uncertain = presence === 'uncertain' ? { since, until } : undefined;
      const deprecated = group.deprecated && this.version.has('broad alerting actions deprecated');
      for (const action of group.actions) {
        const scopes = this.formerScopes(action) ?? group.scopes;
        this.actionsByName.set(action, { action, scopes, scopesIncomplete, deprecated, uncertain });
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
      return ['annotations:type:'];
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
    const presence = data && this.version.presenceOf(data);
    if (!data || presence === 'absent') return undefined;
    const { hidden, needs, since, until } = data;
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
      entries.flatMap((entry) => {
        if (typeof entry !== 'string' && this.version.presenceOf(entry) === 'absent') return [];
        const text = typeof entry === 'string' ? entry : entry.text;
        if (text.startsWith('fixed:')) return this.role(text)?.permissions ?? [];
        const permission = parsePermission(text);
        return this.action(permission.action) ? [permission] : [];
      }),
    );
  }
}
