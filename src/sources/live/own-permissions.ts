import type { Edition } from '../../catalog/catalog';
import { parsePermission, permissionKey, type Permission } from '../../catalog/permission';
import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { kindOf, scopeMatches } from '../../catalog/scope';
import { InputError } from '../../support/errors';
import { OWN_PERMISSIONS } from './answers';
import { unlessRefused, type Client } from './http/client';
import { LISTED_KINDS } from './resources';

export const TO_SEE_ROLES = [parsePermission('roles:read roles:uid:*')];
export const TO_SEE_GRAFANA_ADMINS = [parsePermission('users:read global.users:id:*')];
const TO_SEE_PRINCIPALS = [
  'org.users:read users:id:*',
  'serviceaccounts:read serviceaccounts:id:*',
  'teams:read teams:id:*',
  'teams.permissions:read teams:id:*',
].map(parsePermission);
const TO_SEE_HOLDERS = ['users.roles:read users:id:*', 'teams.roles:read teams:id:*'].map(parsePermission);

export function toSeeEverything(edition: Edition): Permission[] {
  const isLicensed = edition !== 'oss';
  const toSeeResources = LISTED_KINDS.flatMap((kind) => {
    const { readAction, scopePrefix, needsLicence } = RESOURCE_KINDS[kind];
    const toSeeGrants = isLicensed || !needsLicence ? [`${kindOf(scopePrefix)}.permissions:read`] : [];
    return [readAction, ...toSeeGrants].map((action) => ({ action, scope: `${scopePrefix}*` }));
  });
  return [...TO_SEE_PRINCIPALS, ...toSeeResources, ...(isLicensed ? [...TO_SEE_HOLDERS, ...TO_SEE_ROLES] : [])];
}

/** What the credentials hold in the client's organization. Undefined where they have no place in it. */
export async function readOwnPermissions(client: Client): Promise<Permission[] | undefined> {
  const path = '/access-control/user/permissions';
  const entries = await unlessRefused([401, 403], client.get(path, OWN_PERMISSIONS, { reloadcache: true }));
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
  return required.filter(
    (wanted) => !held.some((own) => own.action === wanted.action && scopeMatches(own.scope, wanted.scope)),
  );
}

/** Grafana cuts a list to what the caller may read and says nothing, so the caller's permissions are checked first. */
export async function requireReadAccess(
  client: Client,
  orgId: number,
  required: readonly Permission[],
): Promise<Permission[]> {
  const place = `${client.connection.url}, organization ${orgId}`;
  const held = await readOwnPermissions(client);
  if (!held) {
    throw new InputError(`${place}: it does not exist, or the user of GRAFANA_AUTH is not in it. Add the user to it.`);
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
