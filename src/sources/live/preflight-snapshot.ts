import type { EditableBasicRole, OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import type { EditRecord } from '../../model/edit-record';
import { emptyModel, type AccessModel, type Organization, type Resource, type Role } from '../../model/model';
import { ORGANIZATIONS, type RoleSummary } from './answers';
import { readEach } from './http/batches';
import { unlessRefused, type Client } from './http/client';
import { lacking, readOwnPermissions, TO_SEE_ROLES } from './own-permissions';
import { listServiceAccounts, listTeams, listUsers } from './principals';
import { LISTED_KINDS, LISTERS } from './resources';
import { isBasic, isCustom, listRoles, modelRole, readHolderList, readRoles } from './roles';
import { PrincipalsById } from './principals-by-id';
import { readServer, type Server } from './server';
import { readServerCatalog, type ServerCatalog } from './server-catalog';

/** What the credentials can see of the things that a deploy touches. Unlike a full reading, it may be partial. */
export interface PreflightSnapshot extends Pick<ServerCatalog, 'editRecords' | 'damagedRecords'> {
  readonly server: Server;
  /** No members or grants. Only the wanted roles have their permissions and holders. */
  readonly model: AccessModel;
  /** By organization. One that the credentials cannot enter is left out. */
  readonly callers: Map<number, { readonly held: Permission[]; readonly basicRole?: OrgRole }>;
  readonly actsGlobally: boolean;
}

export interface SnapshotRequest {
  readonly orgIds: readonly number[];
  /** Names and uids. */
  readonly roles: ReadonlySet<string>;
}

export async function readPreflightSnapshot(client: Client, request: SnapshotRequest): Promise<PreflightSnapshot> {
  const server = await readServer(client);
  const { url, version, edition } = server;
  const model = emptyModel({
    name: url,
    url,
    source: 'live',
    listedKinds: LISTED_KINDS,
    target: { version, edition },
    defaultOrgId: server.orgId,
  });
  const callers: PreflightSnapshot['callers'] = new Map();
  const customRoles = new Map<string | undefined, Role>();
  const isWanted = ({ name, uid }: RoleSummary): boolean => request.roles.has(name) || request.roles.has(uid);
  const readsRoles = edition !== 'oss' && request.roles.size > 0;
  let catalog: ServerCatalog | undefined;

  for (const id of new Set([server.orgId, ...(server.auth === 'basic' ? request.orgIds : [])])) {
    const scoped = client.inOrganization(id);
    const held = await readOwnPermissions(scoped);
    if (!held) continue;
    const roles = readsRoles ? await visible(listRoles(scoped)) : [];
    if (readsRoles && lacking(held, TO_SEE_ROLES).length === 0) catalog ??= await readServerCatalog(scoped, roles);
    const custom = roles.filter(isCustom).filter(({ uid }) => !customRoles.has(uid));
    for (const role of [...custom, ...(await readRoles(scoped, custom.filter(isWanted)))]) {
      customRoles.set(role.uid, modelRole(role, id));
    }
    const { organization, basicRole } = await readVisibleOrganization(scoped, id, server, roles.filter(isWanted));
    model.organizations.push(organization);
    callers.set(id, { held, basicRole });
  }
  model.roles = [...customRoles.values()];
  if (catalog) model.target = { version, edition, pulled: true, actions: catalog.actions, roles: catalog.roles };
  const { editRecords = new Map<EditableBasicRole, EditRecord>(), damagedRecords = [] } = catalog ?? {};
  return { server, model, callers, editRecords, damagedRecords, actsGlobally: await actsGlobally(client, server) };
}

async function readVisibleOrganization(
  client: Client,
  id: number,
  { login }: Server,
  roles: readonly RoleSummary[],
): Promise<{ organization: Organization; basicRole?: OrgRole }> {
  const principalsById = new PrincipalsById();
  const lists = [listUsers, listServiceAccounts, listTeams].map((list) => visible(list(client)));
  const listed = (await Promise.all(lists)).flat();
  for (const { principal } of listed) principalsById.add(principal);
  const principals = principalsById.principals();
  const byKind: Resource[][] = [];
  for (const { quickly } of LISTERS) byKind.push(await visible(quickly(client)));
  const resources = byKind.flat();
  const assignable = roles.filter((role) => !isBasic(role));
  const holderLists = await readEach(client, 'holders', assignable, (role) =>
    unlessRefused([403, 404], readHolderList(client, role, principalsById)),
  );
  return {
    organization: { id, principals, resources, holderLists: holderLists.filter((list) => list !== undefined) },
    basicRole: listed.find((each) => login && each.login === login)?.principal.basicRole,
  };
}

async function visible<T>(listing: Promise<T[]>): Promise<T[]> {
  return (await unlessRefused([403], listing)) ?? [];
}

/** No route tells what the caller holds outside any organization, but listing the organizations is checked there. */
async function actsGlobally(client: Client, { version, isGrafanaAdmin }: Server): Promise<boolean> {
  if (version === 'cloud' || isGrafanaAdmin) return true;
  return (await unlessRefused([401, 403, 404], client.get('/orgs', ORGANIZATIONS, { perpage: 1 }))) !== undefined;
}
