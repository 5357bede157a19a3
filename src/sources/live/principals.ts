import type { ZodMiniType } from 'zod/mini';
import { findOrgRole } from '../../catalog/names';
import type { Principal } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedUnique } from '../../support/collections';
import { INSTANCE_USERS, ORG_USERS, SERVICE_ACCOUNTS, TEAM, TEAM_GROUPS, TEAM_MEMBERS, TEAMS } from './answers';
import type { Client } from './http/client';
import { readPages, type Page } from './http/pages';
import { orRefusal } from './http/refusals';
import { PAGE_SIZE } from './limits';
import type { PrincipalsById } from './principals-by-id';

export interface ListedPrincipal {
  readonly principal: Principal;
  readonly login?: string;
  readonly lastSeenAt?: string;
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

export async function listUsers(client: Client, grafanaAdmins?: ReadonlySet<number>): Promise<ListedPrincipal[]> {
  const users = await client.get('/org/users', ORG_USERS);
  return users.map(({ userId, login, email, role, isDisabled, lastSeenAt }) => ({
    login,
    lastSeenAt,
    principal: {
      key: `user:${email || login}`,
      id: String(userId),
      owned: true,
      basicRole: findOrgRole(role),
      grafanaAdmin: grafanaAdmins?.has(userId),
      disabled: isDisabled,
    },
  }));
}

export async function listServiceAccounts(client: Client): Promise<ListedPrincipal[]> {
  const accounts = await readAll(client, '/serviceaccounts/search', SERVICE_ACCOUNTS, (answer) => ({
    items: answer.serviceAccounts,
    total: answer.totalCount,
  }));
  return accounts.map(({ id, name, login, role, isDisabled: disabled, isExternal }) => ({
    login,
    isExternal,
    principal: { key: `service-account:${name}`, id: String(id), owned: true, basicRole: findOrgRole(role), disabled },
  }));
}

export async function listTeams(client: Client): Promise<ListedPrincipal[]> {
  const teams = await readAll(client, '/teams/search', TEAMS, (answer) => ({
    items: answer.teams,
    total: answer.totalCount,
  }));
  return teams.map(({ id, uid, name, email, isProvisioned }) => ({
    isExternal: isProvisioned,
    principal: { key: `team:${name}`, id: String(id), uid: uid || undefined, owned: true, email: email || undefined },
  }));
}

/** Their ids. Only basic auth can read the users of the whole instance. */
export async function readGrafanaAdmins(client: Client): Promise<Set<number>> {
  const users = await readAll(client, '/users', INSTANCE_USERS, (items) => ({ items }));
  return new Set(users.filter(({ isAdmin }) => isAdmin).map(({ id }) => id));
}

function readAll<A, T extends { readonly id: number }>(
  client: Client,
  path: string,
  schema: ZodMiniType<A>,
  pageIn: (answer: A) => Page<T>,
): Promise<T[]> {
  return readPages({
    place: client.placeOf(path),
    keyOf: ({ id }) => id,
    readPage: async (page) => pageIn(await client.get(path, schema, { page, perpage: PAGE_SIZE })),
  });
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
  const groups = await orRefusal(['unlicensed', 'not found'], client.get(`/teams/${team.id}/groups`, TEAM_GROUPS));
  if (typeof groups !== 'string') return sortedUnique(groups.map(({ groupId }) => groupId));
  // A team that was just deleted is not found either, and then this fails too.
  if (groups === 'not found') await client.get(`/teams/${team.id}`, TEAM);
  return undefined;
}
