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
  const { url, version, edition, orgId } = await readServer(client);
  if (edition === 'oss') {
    throw new InputError(
      `${url} is open source or has no licence, so it shows no roles. Use the built-in catalog, with edition: "oss".`,
    );
  }
  const scoped = client.inOrganization(orgId);
  await requireReadAccess(scoped, orgId, TO_SEE_ROLES);
  const { actions, roles, editRecords, damagedRecords } = await readServerCatalog(scoped, await listRoles(scoped));
  const unedited = roles.map((role) => {
    const basic = findBasicRole(role.name);
    const record = basic && basic !== 'None' ? editRecords.get(basic) : undefined;
    return record ? { ...role, permissions: undoEdits(role.permissions ?? [], record) } : role;
  });
  return { grafanaVersion: version, actions, roles: unedited, damagedRecords };
}
