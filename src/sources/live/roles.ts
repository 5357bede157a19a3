import { isReservedRoleName } from '../../catalog/names';
import { normalizePermissions } from '../../catalog/permission';
import type { HolderList, Role } from '../../model/model';
import { sortedUnique } from '../../support/collections';
import { ASSIGNMENTS, ROLE, ROLES, type LiveRole, type RoleSummary } from './answers';
import { segment, type Client } from './http/client';
import { readListed, type Listed } from './http/read-each';
import type { PrincipalsById } from './principals-by-id';

/** The global roles and the organization's own, less those in which Grafana stores grants and plugins' access. */
export async function listRoles(client: Client): Promise<RoleSummary[]> {
  const roles = await client.get('/access-control/roles', ROLES, { includeHidden: true });
  return roles.filter(({ name }) => !/^(managed|extsvc):/.test(name));
}

export function isCustom({ name }: RoleSummary): boolean {
  return !isReservedRoleName(name);
}

export function isBasic({ name }: RoleSummary): boolean {
  return name.startsWith('basic:');
}

export async function readRole(client: Client, uid: string): Promise<LiveRole> {
  const role = await client.get(`/access-control/roles/${segment(uid)}`, ROLE);
  return { ...role, permissions: normalizePermissions(role.permissions) };
}

/** Lists leave the permissions out. */
export function readRoles(client: Client, roles: readonly RoleSummary[]): Promise<LiveRole[]> {
  return readListed(client, 'roles', listedRoles(client, roles), ({ uid }) => readRole(client, uid));
}

export function listedRoles(client: Client, items: readonly RoleSummary[]): Listed<RoleSummary> {
  return { items, keyOf: ({ uid }) => uid, listAgain: () => listRoles(client) };
}

export function modelRole(role: RoleSummary & Partial<LiveRole>, orgId: number): Role {
  return {
    name: role.name,
    uid: role.uid,
    ...(!role.global && { orgId }),
    displayName: role.displayName || undefined,
    description: role.description || undefined,
    group: role.group || undefined,
    hidden: role.hidden || undefined,
    permissions: role.permissions,
    owned: true,
  };
}

export async function readHolderList(
  client: Client,
  role: RoleSummary,
  principalsById: PrincipalsById,
): Promise<HolderList> {
  const assigned = await client.get(`/access-control/roles/${segment(role.uid)}/assignments`, ASSIGNMENTS);
  const holders = sortedUnique([
    ...assigned.teams.map((id) => principalsById.keyOf('team', id)),
    ...assigned.users.map((id) => principalsById.keyOf('user', id)),
    ...assigned.service_accounts.map((id) => principalsById.keyOf('service-account', id)),
  ]);
  return { role: role.name, ...(isCustom(role) && { roleUid: role.uid }), holders, exclusive: true };
}
