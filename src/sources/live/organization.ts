import type { Edition } from '../../catalog/catalog';
import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { resourceKey } from '../../model/merge';
import type { Organization, Resource } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import type { RoleSummary } from './answers';
import { readEach } from './http/batches';
import type { Client } from './http/client';
import { listServiceAccounts, listTeams, listUsers, readExternalGroups, readMembership } from './principals';
import { LISTERS, readGrants } from './resources';
import { isBasic, readHolderList } from './roles';
import { PrincipalsById } from './principals-by-id';

export interface OrganizationRequest {
  readonly id: number;
  readonly edition: Edition;
  readonly roles: readonly RoleSummary[];
  readonly grafanaAdmins?: ReadonlySet<number>;
  readonly callerLogin?: string;
}

export interface LiveOrganization {
  readonly organization: Organization;
  /** The user or service account of the credentials. */
  readonly callerKey?: PrincipalKey;
  /** For each team, whom team sync added. They are among its `members` or `admins` too. */
  readonly syncedMembers: Map<PrincipalKey, PrincipalKey[]>;
  /** Plugins' service accounts and teams that SCIM provisions, which the API refuses to change. */
  readonly external: Set<PrincipalKey>;
}

export async function readOrganization(client: Client, request: OrganizationRequest): Promise<LiveOrganization> {
  const isLicensed = request.edition === 'enterprise';
  const principalsById = new PrincipalsById();
  const lists = [listUsers(client, request.grafanaAdmins), listServiceAccounts(client), listTeams(client)];
  const listed = (await Promise.all(lists))
    .flat()
    .map((each) => ({ ...each, principal: principalsById.add(each.principal) }));

  const syncedMembers = new Map<PrincipalKey, PrincipalKey[]>();
  const teams = listed.map(({ principal }) => principal).filter(({ key }) => key.startsWith('team:'));
  await readEach(client, 'teams', teams, async (team) => {
    const { members, admins, synced } = await readMembership(client, team, principalsById);
    Object.assign(team, { members, admins, externalGroups: isLicensed ? await readExternalGroups(client, team) : [] });
    if (synced.length > 0) syncedMembers.set(team.key, synced);
  });

  const assignable = sortedBy(request.roles, ({ name, uid }) => `${name}\0${uid}`).filter((role) => !isBasic(role));
  const holderLists = await readEach(client, 'holders', assignable, (role) =>
    readHolderList(client, role, principalsById),
  );

  const byKind: Resource[][] = [];
  for (const { fully } of LISTERS) byKind.push(await fully(client));
  const resources = sortedBy(byKind.flat(), resourceKey);
  const withGrants = resources.filter(({ kind }) => isLicensed || !RESOURCE_KINDS[kind].needsLicence);
  await readEach(client, 'permissions', withGrants, async (resource) => {
    resource.grants = await readGrants(client, resource, principalsById);
  });

  return {
    organization: {
      id: request.id,
      principals: principalsById.principals(),
      holderLists: holderLists.filter(({ holders }) => holders.length > 0),
      resources,
    },
    callerKey: listed.find(({ login }) => login && login === request.callerLogin)?.principal.key,
    syncedMembers,
    external: new Set(listed.filter(({ isExternal }) => isExternal).map(({ principal }) => principal.key)),
  };
}
