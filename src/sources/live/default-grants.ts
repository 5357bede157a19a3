import { permissionKey, type Permission } from '../../catalog/permission';
import { listActionsOf } from '../../catalog/permission-lists';
import { RESOURCE_KINDS, resourceScope } from '../../catalog/resource-kinds';
import type { ClosedResource, DefaultGrant, Removal } from '../../model/default-grant-removal';
import { groupBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { listOf, quote } from '../../support/words';
import type { PermissionRow } from './answers';
import type { Client } from './http/client';
import { Refused } from './http/refusals';
import type { WritingClient } from './http/writing-client';
import { listNotifications } from './notifications';
import { lacking, readOwnPermissions } from './own-permissions';
import { readOwnRows } from './resources';
import { readServer, type Server } from './server';

const ROLES = ['Viewer', 'Editor'] as const;

/** The grants that are there. It fails where the credentials could not see them all, or, with `toRemove`, remove them. */
export async function readDefaultGrants(
  client: Client,
  closed: readonly ClosedResource[],
  toRemove: boolean,
): Promise<Removal[]> {
  const server = await readServer(client);
  const found: Removal[] = [];
  for (const [orgId, inOrganization] of groupBy(closed, (each) => each.orgId)) {
    const here = client.inOrganization(orgId);
    const held = await requirePermissions(
      client,
      server,
      orgId,
      inOrganization.flatMap((each) => permissionsFor(each, toRemove)),
    );
    for (const [kind, same] of groupBy(inOrganization, (each) => each.kind)) {
      // Grafana answers for the grants of a name that does not exist, and would accept a removal there.
      const listed = await listNotifications(here, kind, { id: orgId, server, held });
      if (!listed) {
        throw new InputError(
          `${server.url}: Grafana ${server.version} did not list each ${kind} of organization ${orgId}. ` +
            'Check that it answers below /apis, and that this version has permissions on them.',
        );
      }
      const uids = new Set(listed.map(({ uid }) => uid));
      for (const each of same) {
        const exists = uids.has(each.uid);
        found.push({ ...each, exists, grants: exists ? defaultGrantsIn(await readOwnRows(here, each)) : [] });
      }
    }
  }
  return found;
}

/** Stops at the first failure. Each grant's `state` then says how far it got. */
export async function removeDefaultGrants(client: WritingClient, removals: readonly Removal[]): Promise<void> {
  for (const removal of removals.filter(({ grants }) => grants.length > 0)) {
    const here = client.inOrganization(removal.orgId);
    for (const grant of removal.grants) {
      grant.state = 'unknown';
      await here.removeGrant(removal.kind, removal.uid, grant.role).catch((error: unknown) => {
        if (error instanceof Refused) grant.state = 'left';
        throw error;
      });
      const isLeft = defaultGrantsIn(await readOwnRows(here, removal)).some(({ role }) => role === grant.role);
      grant.state = isLeft ? 'left' : 'removed';
    }
  }
}

function defaultGrantsIn(rows: readonly PermissionRow[]): DefaultGrant[] {
  return ROLES.flatMap((role) => {
    const row = rows.find(({ builtInRole }) => builtInRole === role);
    return row ? [{ role, level: row.permission, state: 'left' }] : [];
  });
}

function permissionsFor(resource: ClosedResource, toRemove: boolean): Permission[] {
  const { read, write } = listActionsOf(resource.kind);
  const actions = [RESOURCE_KINDS[resource.kind].readAction, read, ...(toRemove ? [write] : [])];
  return actions.map((action) => ({ action, scope: resourceScope(resource) }));
}

async function requirePermissions(
  client: Client,
  server: Server,
  orgId: number,
  required: readonly Permission[],
): Promise<Permission[]> {
  const isReachable = server.auth === 'basic' || server.orgId === orgId;
  const held = isReachable ? await readOwnPermissions(client, server, orgId) : undefined;
  if (!held) {
    throw new InputError(
      `${server.url}: the code is for organization ${orgId}, and GRAFANA_AUTH is not of that one. ` +
        'Give credentials that are, or choose an instance with --stack.',
    );
  }
  const missing = lacking(held, required).map((each) => quote(permissionKey(each)));
  if (missing.length === 0) return held;
  throw new InputError(
    `${server.url}, organization ${orgId}: GRAFANA_AUTH lacks ${listOf(missing, 12)}. The basic role Admin has them all.`,
  );
}
