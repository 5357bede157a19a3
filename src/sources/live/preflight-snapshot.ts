import type { EditableBasicRole, OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { NOTIFICATION_KINDS, RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { Version } from '../../catalog/version';
import type { EditRecord } from '../../model/edit-record';
import { emptyModel, type AccessModel, type Organization, type Resource, type Role } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { ORGANIZATIONS, type RoleSummary } from './answers';
import { findDashboards } from './dashboards';
import { folderManagers, pluginIds, type FolderManager } from './folder-managers';
import { managedBy, readFolder } from './folders';
import type { Client } from './http/client';
import { readEach, readListed } from './http/read-each';
import { forbiddenUnless, orRefusal, unlessRefused } from './http/refusals';
import type { Licence } from './licence';
import { listNotifications, type Vantage } from './notifications';
import { lacking, readOwnPermissions, TO_SEE_HOLDERS, TO_SEE_ROLES } from './own-permissions';
import { listServiceAccounts, listTeams, listUsers, readExternalGroups } from './principals';
import { PrincipalsById } from './principals-by-id';
import { accountResources, LISTERS, readGrants, REQUIRED_KINDS } from './resources';
import { isBasic, isCustom, listedRoles, listRoles, modelRole, readHolderList, readRoles } from './roles';
import { readServer, type Server } from './server';
import { readServerCatalog, type ServerCatalog } from './server-catalog';

/** What the credentials can see of the things that a deploy touches. Unlike a full reading, it may be partial. */
export interface PreflightSnapshot extends Pick<ServerCatalog, 'editRecords' | 'damagedRecords'> {
  readonly server: Server;
  /** No members or grants. Only the wanted roles have their permissions and holders. */
  readonly model: AccessModel;
  /** By organization. One that the credentials cannot enter is left out. */
  readonly callers: Map<number, Standing & Mentioned & { readonly held: Permission[] }>;
  readonly actsGlobally: boolean;
  /** The server's, less what it refuses all the same. */
  readonly licence: Licence;
}

/** Who the credentials are in one organization, and what others manage there. */
interface Standing {
  readonly key?: PrincipalKey;
  readonly basicRole?: OrgRole;
  readonly external: ReadonlySet<PrincipalKey>;
  readonly folderManagers: ReadonlyMap<string, FolderManager>;
}

/** What was learnt of the dashboards, contact points and policy trees that the code names. */
interface Mentioned {
  /** The uids of the dashboards that Grafana says it lacks. */
  readonly absentDashboards: ReadonlySet<string>;
  /** The uids of the dashboards in schema v2 that this release does not serve to the provider. */
  readonly unservedDashboards: ReadonlySet<string>;
  /** The kinds that the server listed, as far as the credentials may see them. */
  readonly shownKinds: readonly ResourceKind[];
}

export interface SnapshotRequest {
  readonly orgIds: readonly number[];
  /** Names and uids. */
  readonly roles: ReadonlySet<string>;
  /** The uids of the folders to ask who manages them, which a search does not tell. */
  readonly folders: ReadonlySet<string>;
  /** The uids of the dashboards to look for. */
  readonly dashboards: ReadonlySet<string>;
  /** The kinds that the code names. Contact points and policy trees are listed only if they are among them. */
  readonly kinds: ReadonlySet<ResourceKind>;
}

export async function readPreflightSnapshot(client: Client, request: SnapshotRequest): Promise<PreflightSnapshot> {
  const server = await readServer(client);
  const { url, version, edition } = server;
  const model = emptyModel({
    name: url,
    url,
    source: 'live',
    listedKinds: REQUIRED_KINDS,
    target: { version, edition },
    defaultOrgId: server.orgId,
  });
  const callers: PreflightSnapshot['callers'] = new Map();
  const customRoles = new Map<string | undefined, Role>();
  const isWanted = ({ name, uid }: RoleSummary): boolean => request.roles.has(name) || request.roles.has(uid);
  const readsRoles = server.licence.has('role API') && request.roles.size > 0;
  let catalog: ServerCatalog | undefined;

  for (const id of new Set([server.orgId, ...(server.auth === 'basic' ? request.orgIds : [])])) {
    const scoped = client.inOrganization(id);
    const held = await readOwnPermissions(client, server, id);
    if (!held) continue;
    const vantage = { id, server, held };
    const roles = readsRoles ? await visible(held, 'roles:read', listRoles(scoped)) : [];
    if (readsRoles && lacking(held, TO_SEE_ROLES).length === 0) catalog ??= await readServerCatalog(scoped, roles);
    const custom = roles.filter(isCustom).filter(({ uid }) => !customRoles.has(uid));
    for (const role of [...custom, ...(await readRoles(scoped, custom.filter(isWanted)))]) {
      customRoles.set(role.uid, modelRole(role, id));
    }
    const { organization, ...principals } = await readVisibleOrganization(scoped, vantage, roles.filter(isWanted));
    model.organizations.push(organization);
    const managers = await readFolderManagers(scoped, organization, request.folders, pluginIds(server.apps, roles));
    const mentioned = await addMentioned(scoped, vantage, organization, request);
    callers.set(id, { held, ...principals, ...mentioned, folderManagers: managers });
  }
  model.roles = [...customRoles.values()];
  if (catalog) model.target = { version, edition, pulled: true, actions: catalog.actions, roles: catalog.roles };
  const { editRecords = new Map<EditableBasicRole, EditRecord>(), damagedRecords = [] } = catalog ?? {};
  const licence = await tryLicence(client, server, model.organizations);
  return {
    server,
    model,
    callers,
    editRecords,
    damagedRecords,
    licence,
    actsGlobally: await actsGlobally(client, server),
  };
}

async function readVisibleOrganization(
  client: Client,
  { id, server: { login, version }, held }: Vantage,
  roles: readonly RoleSummary[],
): Promise<Omit<Standing, 'folderManagers'> & { organization: Organization }> {
  const principalsById = new PrincipalsById();
  const lists = [
    visible(held, 'org.users:read', listUsers(client)),
    visible(held, 'serviceaccounts:read', listServiceAccounts(client)),
    visible(held, 'teams:read', listTeams(client)),
  ];
  const listed = (await Promise.all(lists)).flat();
  for (const { principal } of listed) principalsById.add(principal);
  const principals = principalsById.principals();
  const byKind: Resource[][] = [];
  for (const kind of REQUIRED_KINDS)
    byKind.push(await visible(held, RESOURCE_KINDS[kind].readAction, LISTERS[kind].quickly(client)));
  const resources = [...byKind.flat(), ...accountResources(principals)];
  const assignable = roles.filter((role) => !isBasic(role));
  const expected = forbiddenUnless(lacking(held, TO_SEE_HOLDERS).length === 0);
  const listsHolders = Version.parse(version).has('role assignment API');
  const holderLists = await readListed(client, 'holders', listedRoles(client, listsHolders ? assignable : []), (role) =>
    unlessRefused(expected, readHolderList(client, role, principalsById)),
  );
  const caller = listed.find((each) => login && each.login === login)?.principal;
  return {
    organization: { id, principals, resources, holderLists: holderLists.filter((list) => list !== undefined) },
    key: caller?.key,
    basicRole: caller?.basicRole,
    external: new Set(listed.filter(({ isExternal }) => isExternal).map(({ principal }) => principal.key)),
  };
}

async function addMentioned(
  client: Client,
  vantage: Vantage,
  organization: Organization,
  request: SnapshotRequest,
): Promise<Mentioned> {
  const { found, absent, unserved } = await findDashboards(client, request.dashboards, vantage.held);
  const lists = [found];
  const shownKinds = [] as ResourceKind[];
  for (const kind of NOTIFICATION_KINDS.filter((each) => request.kinds.has(each))) {
    const listed = await listNotifications(client, kind, vantage);
    if (!listed) continue;
    lists.push(listed);
    shownKinds.push(kind);
  }
  organization.resources = [...organization.resources, ...lists.flat()];
  return { absentDashboards: absent, unservedDashboards: unserved, shownKinds };
}

async function readFolderManagers(
  client: Client,
  { resources }: Organization,
  wanted: ReadonlySet<string>,
  plugins: ReadonlySet<string>,
): Promise<Map<string, FolderManager>> {
  const folders = resources.filter(({ kind }) => kind === 'folder');
  const told = await readEach(client, 'folders', folders, async (folder) => {
    const details = wanted.has(folder.uid) ? await readFolder(client, folder.uid) : undefined;
    return { ...folder, managedBy: details && managedBy(details) };
  });
  return folderManagers(told, plugins);
}

/** Asks about one team and one data source. Any refusal but the licence's is left to the check of permissions. */
async function tryLicence(client: Client, server: Server, organizations: readonly Organization[]): Promise<Licence> {
  const licence = new Set(server.licence);
  const isRefused = async (reading: Promise<unknown>): Promise<boolean> =>
    (await orRefusal(['forbidden', 'not found'], reading)) === undefined;
  for (const { id, principals, resources } of organizations) {
    const scoped = client.inOrganization(id);
    const team = principals.find(({ key, byId }) => key.startsWith('team:') && !byId);
    const dataSource = resources.find(({ kind }) => kind === 'data source');
    if (team && licence.has('team sync') && (await isRefused(readExternalGroups(scoped, team))))
      licence.delete('team sync');
    if (!dataSource || !licence.has('data source grants')) continue;
    if (await isRefused(unlessRefused(['unlicensed'], readGrants(scoped, dataSource, new PrincipalsById()))))
      licence.delete('data source grants');
  }
  return licence;
}

/** Grafana forbids a list only to those who hold its action on nothing. */
async function visible<T>(held: readonly Permission[], action: string, listing: Promise<T[]>): Promise<T[]> {
  return (await unlessRefused(forbiddenUnless(held.some((each) => each.action === action)), listing)) ?? [];
}

/** No route tells what the caller holds outside any organization, but listing the organizations is checked there. */
async function actsGlobally(client: Client, { version, isGrafanaAdmin }: Server): Promise<boolean> {
  if (version === 'cloud' || isGrafanaAdmin) return true;
  const reading = client.get('/orgs', ORGANIZATIONS, { perpage: 1 });
  return (await unlessRefused(['not signed in', 'forbidden', 'not found'], reading)) !== undefined;
}
