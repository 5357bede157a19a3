import { ORG_ROLES, type OrgRole } from '../../catalog/names';
import type { Principal } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedUnique } from '../../support/collections';
import { INSTANCE_USERS, ORG_USERS, SERVICE_ACCOUNTS, TEAM_GROUPS, TEAM_MEMBERS, TEAMS } from './answers';
import { readPages } from './http/batches';
import { unlessRefused, type Client } from './http/client';
import { unlessUnlicensed } from './licence';
import { PAGE_SIZE } from './limits';
import type { PrincipalsById } from './principals-by-id';

export interface Listed {
  readonly principal: Principal;
  readonly login?: string;
  /** A plugin's service account, or a team that SCIM provisions: the API refuses to change it. */
  readonly isExternal?: boolean;
}

export interface Membership {
  readonly members: PrincipalKey[];
  readonly admins: PrincipalKey[];
  /** Those of both lists whom team sync added. */
  readonly synced: PrincipalKey[];
}

const TEAM_ADMIN = 4;

export async function listUsers(client: Client, grafanaAdmins?: ReadonlySet<number>): Promise<Listed[]> {
  const users = await client.get('/org/users', ORG_USERS);
  return users.map(({ userId, login, email, role, isDisabled }) => ({
    login,
    principal: {
      key: `user:${email || login}`,
      id: String(userId),
      owned: true,
      basicRole: orgRole(role),
      grafanaAdmin: grafanaAdmins?.has(userId),
      disabled: isDisabled,
    },
  }));
}

export async function listServiceAccounts(client: Client): Promise<Listed[]> {
  const path = '/serviceaccounts/search';
  const accounts = await readPages(client.placeOf(path), async (page) => {
    const answer = await client.get(path, SERVICE_ACCOUNTS, { page, perpage: PAGE_SIZE });
    return { items: answer.serviceAccounts, total: answer.totalCount };
  });
  return accounts.map(({ id, name, login, role, isDisabled: disabled, isExternal }) => ({
    login,
    isExternal,
    principal: { key: `service-account:${name}`, id: String(id), owned: true, basicRole: orgRole(role), disabled },
  }));
}

export async function listTeams(client: Client): Promise<Listed[]> {
  const path = '/teams/search';
  const teams = await readPages(client.placeOf(path), async (page) => {
    const answer = await client.get(path, TEAMS, { page, perpage: PAGE_SIZE });
    return { items: answer.teams, total: answer.totalCount };
  });
  return teams.map(({ id, name, email, isProvisioned }) => ({
    isExternal: isProvisioned,
    principal: { key: `team:${name}`, id: String(id), owned: true, email: email || undefined },
  }));
}

/** Their ids. Only basic auth can read the users of the whole instance. */
export async function readGrafanaAdmins(client: Client): Promise<Set<number>> {
  const users = await readPages(client.placeOf('/users'), async (page) => ({
    items: await client.get('/users', INSTANCE_USERS, { page, perpage: PAGE_SIZE }),
  }));
  return new Set(users.filter(({ isAdmin }) => isAdmin).map(({ id }) => id));
}

export async function readMembership(
  client: Client,
  team: Principal,
  principalsById: PrincipalsById,
): Promise<Membership> {
  const rows = await client.get(`/teams/${team.id}/members`, TEAM_MEMBERS);
  const keys = (chosen: typeof rows): PrincipalKey[] =>
    sortedUnique(chosen.map(({ userId }) => principalsById.keyOf('user', userId)));
  return {
    members: keys(rows.filter(({ permission }) => permission !== TEAM_ADMIN)),
    admins: keys(rows.filter(({ permission }) => permission === TEAM_ADMIN)),
    synced: keys(rows.filter(({ labels }) => labels.length > 0)),
  };
}

/** Undefined where the server turns out to have no team sync. */
export async function readExternalGroups(client: Client, team: Principal): Promise<string[] | undefined> {
  const groups = await unlessRefused([404], unlessUnlicensed(client.get(`/teams/${team.id}/groups`, TEAM_GROUPS)));
  return groups && sortedUnique(groups.map(({ groupId }) => groupId));
}

function orgRole(text: string): OrgRole | undefined {
  return ORG_ROLES.find((role) => role === text);
}
