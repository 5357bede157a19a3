import { hash } from 'node:crypto';
import type { ACTION_GROUPS } from './data/actions';
import type { CatalogRoleName } from './data/fixed-roles';
import type { PLUGIN_ACTIONS } from './data/plugin-actions';
import type { PluginRoleName } from './data/plugin-roles';

type Plugins = typeof PLUGIN_ACTIONS;
type KnownPluginAction = { [Id in keyof Plugins]: `${Id}${Plugins[Id][number]}` }[keyof Plugins];

/** A name that the catalog lacks, as `declareAction` and `declareRole` return it. */
export type Declared<Kind extends 'action' | 'role'> = string & { readonly declared: Kind };

/** An action of any supported Grafana version or of an app plugin. Synthesis holds it to the instance's version. */
export type Action =
  | (typeof ACTION_GROUPS)[number]['actions'][number]
  | KnownPluginAction
  | (`${string}-app${'.' | ':'}${string}` & {})
  | Declared<'action'>;

/** A fixed role of any supported Grafana version, or a plugin's role. */
export type FixedRoleName = CatalogRoleName | PluginRoleName | (`plugins:${string}` & {}) | Declared<'role'>;

export const ORG_ROLES = ['None', 'Viewer', 'Editor', 'Admin'] as const;
/** The basic role that a user or service account has in an organization. */
export type OrgRole = (typeof ORG_ROLES)[number];

export const EDITABLE_BASIC_ROLES = ['Viewer', 'Editor', 'Admin', 'Grafana Admin'] as const;
/** The basic roles whose permissions can be changed, which is all but None. */
export type EditableBasicRole = (typeof EDITABLE_BASIC_ROLES)[number];

export const BASIC_ROLES = ['None', ...EDITABLE_BASIC_ROLES] as const;
/** Any basic role. */
export type BasicRoleName = (typeof BASIC_ROLES)[number];

/** `basic:grafana_admin` for Grafana Admin. */
export function basicRoleName(role: BasicRoleName): string {
  return `basic:${role.toLowerCase().replace(' ', '_')}`;
}

export function basicRoleUid(role: BasicRoleName): string {
  return basicRoleName(role).replace(':', '_');
}

/** Takes `Viewer`, `basic:viewer` or `basic_viewer`, in any case. */
export function findBasicRole(text: string): BasicRoleName | undefined {
  const wanted = text
    .toLowerCase()
    .replace(/^basic[:_]/, '')
    .replace(/[_-]/, ' ');
  return BASIC_ROLES.find((role) => role.toLowerCase() === wanted);
}

/** Instances created before 10.2 have random uids instead, so deploys look roles up by name. */
export function fixedRoleUid(name: string): string {
  return `fixed_${hash('sha1', name, 'base64url')}`;
}

export function pluginRoleUid(name: string): string {
  return fixedRoleUid(name).replace('fixed_', 'plugins_');
}

/** Plugin ids end in their type, as in `grafana-irm-app.schedules:read`. */
export function isPluginAction(action: string): boolean {
  return /^[\w-]+-(app|datasource|panel)[.:]\S+$/.test(action);
}

export function isPluginRole(name: string): boolean {
  return /^plugins:[^:]+:./.test(name);
}

export const RESERVED_NAME_PREFIXES = ['fixed:', 'basic:', 'managed:', 'extsvc:', 'plugins:'] as const;
export const RESERVED_UID_PREFIXES = ['fixed_', 'basic_', 'extsvc_'] as const;

/** Whether the name is one that only Grafana gives. */
export function isReservedRoleName(name: string): boolean {
  return RESERVED_NAME_PREFIXES.some((prefix) => name.startsWith(prefix));
}

/** The organization roles that get this one's defaults. Grafana Admin stands apart. */
export function rolesAbove(role: EditableBasicRole): EditableBasicRole[] {
  return role === 'Viewer' ? ['Editor', 'Admin'] : role === 'Editor' ? ['Admin'] : [];
}

/** Undefined for anything but the exact name of a role that somebody can have in an organization. */
export function findOrgRole(name: unknown): OrgRole | undefined {
  return ORG_ROLES.find((role) => role === name);
}
