import { findBasicRole } from '../../catalog/names';
import { pluralOf } from '../../catalog/permission-lists';
import type { ResourceKind, ResourceName } from '../../catalog/resource-kinds';
import { isAccount } from '../../model/accounts';
import type { Grant, Principal, Resource } from '../../model/model';
import { principalName, type PrincipalKey } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { DATA_SOURCES, PERMISSION_ROWS, type PermissionRow } from './answers';
import { listFolders, searchFolders, type ListedResource } from './folders';
import { segment, type Client } from './http/client';
import { DEFAULT_DATA_SOURCE_LIMIT } from './limits';
import type { PrincipalsById } from './principals-by-id';

/** Lists resources of one kind, without their grants. `quickly` may lag behind, and shows only what the caller may read. */
interface Lister {
  readonly fully: (client: Client) => Promise<ListedResource[]>;
  readonly quickly: (client: Client) => Promise<Resource[]>;
}

/** The kinds without which a reading fails. Any other is read as far as the server shows it: see `further-resources`. */
export const REQUIRED_KINDS = ['folder', 'data source'] as const satisfies readonly ResourceKind[];
export type RequiredKind = (typeof REQUIRED_KINDS)[number];

export const LISTERS: Readonly<Record<RequiredKind, Lister>> = {
  folder: { fully: listFolders, quickly: searchFolders },
  'data source': { fully: listDataSources, quickly: listDataSources },
};

/** The permission list of each service account, without its grants. */
export function accountResources(principals: readonly Principal[]): Resource[] {
  return principals
    .filter(isAccount)
    .flatMap(({ key, id, owned }) =>
      owned && id
        ? [{ kind: 'service account', uid: id, title: principalName(key), grants: [], exclusive: false }]
        : [],
    );
}

/** Every data source, without its grants. */
async function listDataSources(client: Client): Promise<Resource[]> {
  const dataSources = await client.get('/datasources', DATA_SOURCES);
  if (dataSources.length === DEFAULT_DATA_SOURCE_LIMIT) {
    throw new InputError(
      `${client.placeOf('/datasources')}: the list ends at ${DEFAULT_DATA_SOURCE_LIMIT}, where Grafana cuts it. ` +
        'Raise datasource_limit in its [datasources] settings.',
    );
  }
  return dataSources.map(({ id, uid, name, type }) => {
    return { kind: 'data source', uid, id: String(id), title: name, type, grants: [], exclusive: true, owned: true };
  });
}

/** Those set on the resource itself. The other rows come from its ancestors and from roles. */
export async function readOwnRows(client: Client, { kind, uid }: ResourceName): Promise<PermissionRow[]> {
  const rows = await client.get(`/access-control/${pluralOf(kind)}/${segment(uid)}`, PERMISSION_ROWS);
  return rows.filter(({ isManaged, isInherited, permission }) => isManaged && !isInherited && permission !== '');
}

export async function readGrants(client: Client, resource: Resource, principalsById: PrincipalsById): Promise<Grant[]> {
  const rows = await readOwnRows(client, resource);
  const grants = rows.map((row) => ({ holder: holderOf(row, principalsById), level: row.permission }));
  return sortedBy(grants, ({ holder }) => holder);
}

function holderOf(
  { teamId, userId, builtInRole, isServiceAccount }: PermissionRow,
  principalsById: PrincipalsById,
): PrincipalKey {
  if (teamId !== 0) return principalsById.keyOf('team', teamId);
  if (userId !== 0) return principalsById.keyOf(isServiceAccount ? 'service-account' : 'user', userId);
  return `basic:${findBasicRole(builtInRole) ?? builtInRole}`;
}
