import { RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { resourceKey } from '../../model/merge';
import type { Organization, Resource } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import type { RoleSummary } from './answers';
import { folderManagers, pluginIds, type FolderManager } from './folder-managers';
import { hidesK6Folders, readFolder, type ListedResource } from './folders';
import { readFurtherResources, type FurtherRequest } from './further-resources';
import { readEach } from './http/batches';
import type { Client } from './http/client';
import { unlessUnlicensed, type LicensedFeature } from './licence';
import { listServiceAccounts, listTeams, listUsers, readExternalGroups, readMembership } from './principals';
import { LISTERS, readGrants } from './resources';
import { isBasic, readHolderList } from './roles';
import { PrincipalsById } from './principals-by-id';

export interface OrganizationRequest extends FurtherRequest {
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
  /** By uid, for the dashboards that were asked for. It is `null` where Grafana names nobody who is still there. */
  readonly dashboardCreators: Map<string, PrincipalKey | null>;
  /** The keys of the dashboards that were asked for, and that Grafana lacks. */
  readonly absent: Set<string>;
  /** Those beyond the required ones of which every resource was read. */
  readonly furtherKinds: readonly ResourceKind[];
  readonly unseen: readonly string[];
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
  for (const { fully } of Object.values(LISTERS)) byKind.push(await fully(client));
  const resources = sortedBy(byKind.flat(), resourceKey);
  await readEach(client, 'permissions', resources, async (resource) => {
    const read = (): ReturnType<typeof readGrants> => readGrants(client, resource, principalsById);
    const grants = RESOURCE_KINDS[resource.kind].needsLicence
      ? await readLicensed('data source grants', () => unlessUnlicensed(read()))
      : await read();
    if (grants) resource.grants = grants;
    else if (request.server.edition !== 'oss') resource.exclusive = false;
  });
  const further = await readFurtherResources(client, request, principalsById);
  const byLogin = new Map(listed.flatMap(({ login, principal }) => (login ? [[login, principal.key] as const] : [])));

  return {
    organization: {
      id: request.id,
      principals: principalsById.principals(),
      holderLists: holderLists.filter(({ holders }) => holders.length > 0),
      resources: sortedBy([...resources, ...further.resources], resourceKey),
    },
    callerKey: listed.find(({ login }) => login && login === callerLogin)?.principal.key,
    syncedMembers,
    external: new Set(listed.filter(({ isExternal }) => isExternal).map(({ principal }) => principal.key)),
    folderManagers: folderManagers(resources, pluginIds(apps, request.roles)),
    folderCreators: await readCreators(client, resources, byLogin, request.creatorsOf),
    dashboardCreators: new Map([...further.dashboardCreators].map(([uid, login]) => [uid, byLogin.get(login) ?? null])),
    absent: further.absent,
    furtherKinds: further.listedKinds,
    unseen: further.unseen,
    refused,
    hidesFolders: await hidesK6Folders(client),
  };
}

async function readCreators(
  client: Client,
  resources: readonly Resource[],
  byLogin: ReadonlyMap<string | undefined, PrincipalKey>,
  wanted: ReadonlySet<string> = new Set(),
): Promise<Map<string, PrincipalKey>> {
  const folders = resources.filter(
    ({ kind, uid, grants }) => kind === 'folder' && wanted.has(uid) && grants.some(({ level }) => level === 'Admin'),
  );
  const creators = new Map<string, PrincipalKey>();
  await readEach(client, 'creators', folders, async ({ uid }) => {
    const creator = byLogin.get((await readFolder(client, uid))?.createdBy);
    if (creator) creators.set(uid, creator);
  });
  return creators;
}
