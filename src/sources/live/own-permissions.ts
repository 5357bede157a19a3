import { parsePermission, permissionKey, type Permission } from '../../catalog/permission';
import { listActionsOf } from '../../catalog/permission-lists';
import { RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, kindOf, scopeMatches } from '../../catalog/scope';
import { InputError } from '../../support/errors';
import { OWN_PERMISSIONS } from './answers';
import type { Client } from './http/client';
import { unlessRefused } from './http/refusals';
import type { Licence } from './licence';
import { REQUIRED_KINDS } from './resources';
import type { Server } from './server';

export const TO_SEE_ROLES = [parsePermission('roles:read roles:uid:*')];
export const TO_SEE_GRAFANA_ADMINS = [parsePermission('users:read global.users:id:*')];
const TO_SEE_PRINCIPALS = [
  'org.users:read users:id:*',
  'serviceaccounts:read serviceaccounts:id:*',
  'teams:read teams:id:*',
  'teams.permissions:read teams:id:*',
].map(parsePermission);
export const TO_SEE_HOLDERS = ['users.roles:read users:id:*', 'teams.roles:read teams:id:*'].map(parsePermission);

export function toSeeEverything(licence: Licence): Permission[] {
  const toSeeResources = REQUIRED_KINDS.flatMap((kind) => {
    const { readAction, scopePrefix, needsLicence } = RESOURCE_KINDS[kind];
    const toSeeGrants = licence.has('data source grants') || !needsLicence ? [listActionsOf(kind).read] : [];
    return [readAction, ...toSeeGrants].map((action) => ({ action, scope: `${scopePrefix}*` }));
  });
  const toSeeRoles = licence.has('role API') ? [...TO_SEE_HOLDERS, ...TO_SEE_ROLES] : [];
  return [...TO_SEE_PRINCIPALS, ...toSeeResources, ...toSeeRoles];
}

/** What the credentials hold in an organization. Undefined where they have no place in it. */
export async function readOwnPermissions(
  client: Client,
  { auth, memberOf }: Server,
  orgId: number,
): Promise<Permission[] | undefined> {
  // Grafana would answer all the same, with what the user holds outside any organization.
  if (memberOf && !memberOf.includes(orgId)) return undefined;
  const path = '/access-control/user/permissions';
  const entries = await unlessRefused(
    auth === 'basic' && !memberOf ? ['not signed in', 'forbidden'] : [],
    client.inOrganization(orgId).get(path, OWN_PERMISSIONS, { reloadcache: true }),
  );
  return entries?.flatMap(([action, scopes]) => {
    if (typeof scopes === 'boolean') {
      throw new InputError(
        `${client.placeOf(path)}: this early Grafana 9 does not tell the scopes that the credentials hold, ` +
          'so no list from it can be known to be complete. Upgrade Grafana.',
      );
    }
    return (scopes.length > 0 ? scopes : ['']).map((scope) => ({ action, scope }));
  });
}

export function lacking(held: readonly Permission[], required: readonly Permission[]): Permission[] {
  return required.filter((wanted) => !held.some((own) => own.action === wanted.action && covers(own.scope, wanted)));
}

/** Whether the credentials hold the action on each resource of the kind. */
export function holdsOnAll(held: readonly Permission[], kind: ResourceKind, action: string): boolean {
  const { scopePrefix, livesInFolder } = RESOURCE_KINDS[kind];
  const prefixes = livesInFolder ? [scopePrefix, FOLDER_SCOPE] : [scopePrefix];
  return prefixes.some((prefix) => lacking(held, [{ action, scope: `${prefix}*` }]).length === 0);
}

export function seesAll(held: readonly Permission[], kind: ResourceKind): boolean {
  return holdsOnAll(held, kind, RESOURCE_KINDS[kind].readAction);
}

/** The list of top-level folders is whole for this one spelling, and for no other wildcard. */
function covers(held: string, { action, scope }: Permission): boolean {
  return action === 'folders:read' ? held === 'folders:*' : scopeMatches(held, scope);
}

/** Grafana cuts a list to what the caller may read and says nothing, so the caller's permissions are checked first. */
export async function requireReadAccess(
  client: Client,
  server: Server,
  orgId: number,
  required: readonly Permission[],
): Promise<Permission[]> {
  const place = `${client.connection.url}, organization ${orgId}`;
  const held = await readOwnPermissions(client, server, orgId);
  if (!held) {
    throw new InputError(
      `${client.connection.url}: the user of GRAFANA_AUTH is not a member of organization ${orgId}, or there is none with that id. ` +
        'Add the user to it, or name another organization.',
    );
  }
  const missing = lacking(held, required).map(({ action, scope }) => ({ action, scope: `${kindOf(scope)}:*` }));
  if (missing.length === 0) return held;
  throw new InputError(
    [
      `${place}: Grafana would show these credentials only a part of what it holds. They lack:`,
      ...missing.map((permission) => `  ${permissionKey(permission)}`),
      'Give them these. The basic role Admin has them all, with fixed:roles:reader on Enterprise and Cloud.',
    ].join('\n'),
  );
}
