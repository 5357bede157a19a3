import type { PulledCatalog } from '../../catalog/catalog-file';
import { findBasicRole, type EditableBasicRole } from '../../catalog/names';
import { undoEdits } from '../../model/edit-record';
import { InputError } from '../../support/errors';
import type { Client } from './http/client';
import { requireReadAccess, TO_SEE_ROLES } from './own-permissions';
import { listRoles } from './roles';
import { readServer } from './server';
import { readServerCatalog } from './server-catalog';

/** The basic roles come without our own edits, which the code puts on top of its catalog again. */
export async function pullCatalog(client: Client): Promise<PulledCatalog & { damagedRecords: EditableBasicRole[] }> {
  const server = await readServer(client);
  const { url, version, edition, licence, memberOf = [] } = server;
  if (!licence.has('role API')) {
    throw new InputError(
      edition === 'oss'
        ? `${url} is open source or has no licence, so it shows no roles. Use the built-in catalog, with edition: "oss".`
        : `${url} has no role API in its licence or from its host, so it shows no roles. Use the built-in catalog.`,
    );
  }
  // Every organization has the same catalog.
  const orgId = memberOf.includes(server.orgId) ? server.orgId : (memberOf[0] ?? server.orgId);
  const scoped = client.inOrganization(orgId);
  await requireReadAccess(client, server, orgId, TO_SEE_ROLES);
  const { actions, roles, editRecords, damagedRecords } = await readServerCatalog(scoped, await listRoles(scoped));
  const unedited = roles.map((role) => {
    const basic = findBasicRole(role.name);
    const record = basic && basic !== 'None' ? editRecords.get(basic) : undefined;
    return record ? { ...role, permissions: undoEdits(role.permissions ?? [], record) } : role;
  });
  return { grafanaVersion: version, actions, roles: unedited, damagedRecords };
}
