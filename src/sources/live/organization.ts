import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { resourceKey } from '../../model/merge';
import type { Organization, Resource } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { indexBy, sortedBy } from '../../support/collections';
import type { RoleSummary } from './answers';
import { folderManagers, pluginIds, type FolderManager } from './folder-managers';
import { hidesK6Folders, readFolder, type ListedResource } from './folders';
import { readEach } from './http/batches';
import type { Client } from './http/client';
import { unlessUnlicensed, type LicensedFeature } from './licence';
import {
  listServiceAccounts,
  listTeams,
  listUsers,
  readExternalGroups,
  readMembership,
  type Listed,
} from './principals';
import { LISTERS, readGrants } from './resources';
import { isBasic, readHolderList } from './roles';
import { PrincipalsById } from './principals-by-id';
import type { Server } from './server';

export interface OrganizationRequest {
  readonly id: number;
  readonly server: Server;
  readonly roles: readonly RoleSummary[];
  readonly grafanaAdmins?: ReadonlySet<number>;
  /** The uids of the folders whose creators are wanted. Each can cost a request. */
  readonly creatorsOf?: ReadonlySet<string>;
}

export interface LiveOrganization {
  readonly organization: Organization;
  /** The user or service account of the credentials. Absent where the server does not tell. */
  readonly callerKey?: PrincipalKey;
  /** For each team, whom team sync added. They are among its `members` or `admins` too. */
  readonly syncedMembers: Map<PrincipalKey, PrincipalKey[]>;
  /** Plugins' service accounts and teams that SCIM provisions, which the API refuses to change. */
  readonly external: Set<PrincipalKey>;
  /** By uid. */
  readonly folderManagers: Map<string, FolderManager>;
  /** By uid, for the wanted folders on which somebody is Admin, where Grafana tells. */
  readonly folderCreators: Map<string, PrincipalKey>;
  /** What the licence lists, and the server refused all the same. */
  readonly refused: Set<LicensedFeature>;
  readonly hidesFolders: boolean;
}

export async function readOrganization(client: Client, request: OrganizationRequest): Promise<LiveOrganization> {
  const { licence, login: callerLogin, apps } = request.server;
  const refused = new Set<LicensedFeature>();
  const readLicensed = async <T>(
    feature: LicensedFeature,
    read: () => Promise<T | undefined>,
  ): Promise<T | undefined> => {
    if (!licence.has(feature) || refused.has(feature)) return undefined;
    const found = await read();
    if (found === undefined) refused.add(feature);
    return found;
  };
  const principalsById = new PrincipalsById();
  const lists = [listUsers(client, request.grafanaAdmins), listServiceAccounts(client), listTeams(client)];
  const listed = (await Promise.all(lists))
    .flat()
    .map((each) => ({ ...each, principal: principalsById.add(each.principal) }));

  const syncedMembers = new Map<PrincipalKey, PrincipalKey[]>();
  const teams = listed.map(({ principal }) => principal).filter(({ key }) => key.startsWith('team:'));
  await readEach(client, 'teams', teams, async (team) => {
    const { members, admins, synced } = await readMembership(client, team, principalsById);
    const groups = await readLicensed('team sync', () => readExternalGroups(client, team));
    Object.assign(team, { members, admins, externalGroups: request.server.isOpenSourceBuild ? [] : groups });
    if (synced.length > 0) syncedMembers.set(team.key, synced);
  });

  const assignable = sortedBy(request.roles, ({ name, uid }) => `${name}\0${uid}`).filter((role) => !isBasic(role));
  const holderLists = await readEach(client, 'holders', assignable, (role) =>
    readHolderList(client, role, principalsById),
  );

  const byKind: ListedResource[][] = [];
  for (const { fully } of LISTERS) byKind.push(await fully(client));
  const resources = sortedBy(byKind.flat(), resourceKey);
  await readEach(client, 'permissions', resources, async (resource) => {
    const read = (): ReturnType<typeof readGrants> => readGrants(client, resource, principalsById);
    const grants = RESOURCE_KINDS[resource.kind].needsLicence
      ? await readLicensed('data source grants', () => unlessUnlicensed(read()))
      : await read();
    if (grants) resource.grants = grants;
    else if (request.server.edition !== 'oss') resource.exclusive = false;
  });

  return {
    organization: {
      id: request.id,
      principals: principalsById.principals(),
      holderLists: holderLists.filter(({ holders }) => holders.length > 0),
      resources,
    },
    callerKey: listed.find(({ login }) => login && login === callerLogin)?.principal.key,
    syncedMembers,
    external: new Set(listed.filter(({ isExternal }) => isExternal).map(({ principal }) => principal.key)),
    folderManagers: folderManagers(resources, pluginIds(apps, request.roles)),
    folderCreators: await readCreators(client, resources, listed, request.creatorsOf),
    refused,
    hidesFolders: await hidesK6Folders(client),
  };
}

async function readCreators(
  client: Client,
  resources: readonly Resource[],
  listed: readonly Listed[],
  wanted: ReadonlySet<string> = new Set(),
): Promise<Map<string, PrincipalKey>> {
  const byLogin = indexBy(
    listed.filter(({ login }) => login),
    ({ login }) => login,
  );
  const folders = resources.filter(
    ({ kind, uid, grants }) => kind === 'folder' && wanted.has(uid) && grants.some(({ level }) => level === 'Admin'),
  );
  const creators = new Map<string, PrincipalKey>();
  await readEach(client, 'creators', folders, async ({ uid }) => {
    const creator = byLogin.get((await readFolder(client, uid))?.createdBy);
    if (creator) creators.set(uid, creator.principal.key);
  });
  return creators;
}
