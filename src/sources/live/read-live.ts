import type { EditableBasicRole } from '../../catalog/names';
import type { EditRecord } from '../../model/edit-record';
import { emptyModel, type AccessModel, type Role } from '../../model/model';
import { sortedBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { listOf } from '../../support/words';
import type { Client } from './http/client';
import { readOrganization, type LiveOrganization } from './organization';
import { lacking, requireReadAccess, TO_SEE_GRAFANA_ADMINS, toSeeEverything } from './own-permissions';
import { readGrafanaAdmins } from './principals';
import { LISTED_KINDS } from './resources';
import { isCustom, listRoles, modelRole, readRoles } from './roles';
import { readServer, type Server } from './server';
import { readServerCatalog, type ServerCatalog } from './server-catalog';

export interface LiveEstate {
  readonly model: AccessModel;
  /** By organization. */
  readonly facts: ReadonlyMap<number, Omit<LiveOrganization, 'organization'>>;
  /** What our own deploys did to the basic roles. */
  readonly editRecords: Map<EditableBasicRole, EditRecord>;
}

export interface LiveOptions {
  /** By default, only the organization of the credentials. */
  readonly orgIds?: readonly number[];
}

/** Everything about access that a Grafana holds, or an error: never a part of it. */
export async function readLive(client: Client, options: LiveOptions = {}): Promise<LiveEstate> {
  const server = await readServer(client);
  const { url, version, edition } = server;
  const [firstId = server.orgId, ...otherIds] = new Set(options.orgIds);
  refuseForeignOrganizations(server, [firstId, ...otherIds]);
  const first = client.inOrganization(firstId);
  const held = await requireReadAccess(first, firstId, toSeeEverything(edition));
  for (const id of otherIds) await requireReadAccess(client.inOrganization(id), id, toSeeEverything(edition));

  const seesAdmins = server.auth === 'basic' && lacking(held, TO_SEE_GRAFANA_ADMINS).length === 0;
  const grafanaAdmins = seesAdmins ? await readGrafanaAdmins(first) : undefined;
  const customRoles = new Map<string, Role>();
  let catalog: ServerCatalog | undefined;
  const read = async (id: number): Promise<LiveOrganization> => {
    const scoped = client.inOrganization(id);
    const roles = edition === 'oss' ? [] : await listRoles(scoped);
    if (edition !== 'oss') catalog ??= await readServerCatalog(scoped, roles);
    const unread = roles.filter((role) => isCustom(role) && !customRoles.has(role.uid));
    for (const role of await readRoles(scoped, unread)) customRoles.set(role.uid, modelRole(role, id));
    return readOrganization(scoped, { id, edition, roles, grafanaAdmins, callerLogin: server.login });
  };
  const facts = new Map<number, LiveOrganization>();
  for (const id of [firstId, ...otherIds]) facts.set(id, await read(id));

  const model = emptyModel({
    name: url,
    url,
    source: 'live',
    listedKinds: LISTED_KINDS,
    target: { version, edition, ...(catalog && { pulled: true, actions: catalog.actions, roles: catalog.roles }) },
    defaultOrgId: server.orgId,
    roles: sortedBy(customRoles.values(), ({ orgId, name }) => `${orgId ?? ''} ${name}`),
    organizations: [...facts.values()].map(({ organization }) => organization).sort((a, b) => a.id - b.id),
    unseen: unseenOf(server, seesAdmins),
  });
  return { model, editRecords: catalog?.editRecords ?? new Map<EditableBasicRole, EditRecord>(), facts };
}

function refuseForeignOrganizations({ url, auth, orgId }: Server, orgIds: readonly number[]): void {
  const foreign = orgIds.filter((id) => id !== orgId);
  if (auth === 'basic' || foreign.length === 0) return;
  throw new InputError(
    `${url}: the credentials belong to organization ${orgId}, so they cannot read organization ` +
      `${listOf(foreign.map(String))}. Put user:password of a member of each in GRAFANA_AUTH.`,
  );
}

function unseenOf({ version, edition }: Server, seesAdmins: boolean): string[] {
  return [
    'The permission lists of single dashboards, contact points and service accounts are not read.',
    seesAdmins || version === 'cloud'
      ? []
      : 'Who is a Grafana Admin is not read: that takes the user and password of one.',
    edition === 'oss'
      ? 'Open-source Grafana does not show its basic roles, so they are taken from the built-in catalog.'
      : 'Roles that group sync maps to users are not read.',
  ].flat();
}
