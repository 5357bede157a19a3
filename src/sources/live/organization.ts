import { RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { Version } from '../../catalog/version';
import { resourceKey } from '../../model/merge';
import type { Grant, Organization, Principal } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import type { RoleSummary } from './answers';
import { creatorsAmong, readFolderCreators, type Creators } from './creators';
import { folderManagers, pluginIds, type FolderManager } from './folder-managers';
import { hidesK6Folders, type ListedResource } from './folders';
import { readFurtherResources, type FurtherRequest } from './further-resources';
import type { Client } from './http/client';
import { readListed } from './http/read-each';
import { unlessRefused } from './http/refusals';
import { readLabelRules } from './label-rules';
import type { LicensedFeature } from './licence';
import { listServiceAccounts, listTeams, listUsers, readExternalGroups, readMembership } from './principals';
import { LISTERS, readGrants } from './resources';
import { isBasic, listedRoles, readHolderList } from './roles';
import { PrincipalsById } from './principals-by-id';
import { readUsage } from './usage';

export interface OrganizationRequest extends FurtherRequest {
  readonly roles: readonly RoleSummary[];
  readonly grafanaAdmins?: ReadonlySet<number>;
  /** The uids of the folders whose creators are wanted. Each can cost a request. */
  readonly creatorsOf?: ReadonlySet<string>;
  readonly isAudit?: boolean;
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
  /** Of the wanted folders on which somebody is Admin, and of the dashboards that were asked for. */
  readonly creators: Creators;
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
  const listAgain = async (): Promise<Principal[]> => (await listTeams(client)).map(({ principal }) => principal);
  const remaining = new Set<Principal>(
    await readListed(client, 'teams', { items: teams, keyOf: ({ id }) => id, listAgain }, async (team) => {
      const { members, admins, synced } = await readMembership(client, team, principalsById);
      const groups = await readLicensed('team sync', () => readExternalGroups(client, team));
      if (synced.length > 0) syncedMembers.set(team.key, synced);
      return Object.assign(team, { members, admins, externalGroups: request.server.isOpenSourceBuild ? [] : groups });
    }),
  );
  for (const team of teams) if (!remaining.has(team)) principalsById.remove(team);

  const assignable = sortedBy(request.roles, ({ name, uid }) => `${name}\0${uid}`).filter((role) => !isBasic(role));
  const holderLists = await readListed(client, 'holders', listedRoles(client, assignable), (role) =>
    readHolderList(client, role, principalsById),
  );

  const withGrants = async (resource: ListedResource): Promise<ListedResource> => {
    const read = (): Promise<Grant[]> => readGrants(client, resource, principalsById);
    const grants = RESOURCE_KINDS[resource.kind].needsLicence
      ? await readLicensed('data source grants', () => unlessRefused(['unlicensed'], read()))
      : await read();
    if (grants) return { ...resource, grants };
    return request.server.edition === 'oss' ? resource : { ...resource, exclusive: false };
  };
  const byKind: ListedResource[][] = [];
  for (const { fully } of Object.values(LISTERS)) {
    const all = { items: await fully(client), keyOf: resourceKey, listAgain: () => fully(client) };
    byKind.push(await readListed<ListedResource, ListedResource>(client, 'permissions', all, withGrants));
  }
  const resources = byKind.flat();
  const further = await readFurtherResources(client, request, principalsById);
  const folderCreators = await readFolderCreators(client, resources, request.creatorsOf);

  const hasLabelRules =
    request.server.edition !== 'oss' && Version.parse(request.server.version).has('label rules by team uid');
  const unreadRules = hasLabelRules ? await readLabelRules(client, resources, [...remaining]) : [];
  const managers = folderManagers(resources, pluginIds(apps, request.roles));
  for (const folder of resources.filter(({ kind, uid }) => kind === 'folder' && managers.get(uid)?.isPlugin === false))
    folder.manager = managers.get(folder.uid)?.name;
  const organization = {
    id: request.id,
    principals: principalsById.principals(),
    holderLists: holderLists.filter(({ holders }) => holders.length > 0),
    resources: sortedBy([...resources, ...further.resources], resourceKey),
  };
  const unreadUsage = request.isAudit ? await readUsage(client, organization, listed, request.held) : [];

  return {
    organization,
    callerKey: listed.find(({ login }) => login && login === callerLogin)?.principal.key,
    syncedMembers,
    external: new Set(listed.filter(({ isExternal }) => isExternal).map(({ principal }) => principal.key)),
    folderManagers: managers,
    creators: creatorsAmong(listed, { folder: folderCreators, dashboard: further.dashboardCreators }),
    absent: further.absent,
    furtherKinds: further.listedKinds,
    unseen: [...further.unseen, ...unreadRules, ...unreadUsage],
    refused,
    hidesFolders: await hidesK6Folders(client),
  };
}
