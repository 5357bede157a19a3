import { findBasicRole } from '../../catalog/names';
import { ALL_RESOURCE_KINDS, RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { GENERAL_FOLDER, kindOf, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { MAX_FOLDER_DEPTH } from '../../model/folder-tree';
import type { Grant, Resource } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import { InputError, unreachable } from '../../support/errors';
import { printable } from '../../support/printable';
import { quote } from '../../support/words';
import { DATA_SOURCES, FOLDER_HITS, FOLDERS, PERMISSION_ROWS, type LiveFolder, type PermissionRow } from './answers';
import { readEach, readPages } from './http/batches';
import { segment, type Client } from './http/client';
import { MOST_FOLDERS, PAGE_SIZE } from './limits';
import type { PrincipalsById } from './principals-by-id';

/** Lists resources of one kind, without their grants. `quickly` may lag behind, and shows only what the caller may read. */
interface Lister {
  readonly fully: (client: Client) => Promise<Resource[]>;
  readonly quickly: (client: Client) => Promise<Resource[]>;
}

function listerOf(kind: ResourceKind): Lister | undefined {
  switch (kind) {
    case 'folder':
      return { fully: listFolders, quickly: searchFolders };
    case 'data source':
      return { fully: listDataSources, quickly: listDataSources };
    // Each of these would cost a request for its grants.
    case 'dashboard':
    case 'service account':
      return undefined;
    default:
      return unreachable(kind);
  }
}

export const LISTED_KINDS = ALL_RESOURCE_KINDS.filter(listerOf);
export const LISTERS = ALL_RESOURCE_KINDS.flatMap((kind) => listerOf(kind) ?? []);

/** Every folder, without its grants. Grafana lists one level at a time. */
async function listFolders(client: Client): Promise<Resource[]> {
  const refuse = (problem: string): InputError =>
    new InputError(`${client.placeOf('/folders')}: ${printable(problem)}`);
  const found = new Map<string, Resource>();
  let level = (await listChildren(client)).map((folder) => folderResource(folder, null));
  if (!(await nestsFolders(client, level[0]))) return level;

  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_FOLDER_DEPTH) {
      throw refuse(`folders are nested deeper than the limit of ${MAX_FOLDER_DEPTH} levels. Move them up.`);
    }
    for (const folder of level) {
      if (found.has(folder.uid)) {
        throw refuse(`folder ${quote(folder.uid)} is listed twice. It is in a loop of folders, or was just moved.`);
      }
      found.set(folder.uid, folder);
    }
    let total = found.size;
    const children = await readEach(client, 'folders', level, async ({ uid }) => {
      const folders = await listChildren(client, uid);
      total += folders.length;
      if (total > MOST_FOLDERS) throw refuse(`there are more folders than the limit of ${MOST_FOLDERS}.`);
      return folders.map((folder) => folderResource(folder, uid));
    });
    level = children.flat();
  }
  return [...found.values()];
}

/** A server without nested folders ignores `parentUid`, and lists the top again. */
async function nestsFolders(client: Client, top: Resource | undefined): Promise<boolean> {
  if (!top) return false;
  return !(await listChildren(client, top.uid)).some(({ uid, parentUid }) => uid === top.uid && parentUid === '');
}

async function listChildren(client: Client, parentUid?: string): Promise<LiveFolder[]> {
  const folders = await readPages(client.placeOf('/folders'), async (page) => {
    const answer = await client.get('/folders', FOLDERS, { ...(parentUid && { parentUid }), page, limit: PAGE_SIZE });
    return { items: answer.filter(({ uid }) => uid !== SHARED_WITH_ME_FOLDER), isFull: answer.length >= PAGE_SIZE };
  });
  return folders.filter(({ uid }) => uid !== GENERAL_FOLDER);
}

/** The folders that the caller may read, in few requests, as the provider finds them. The search index may lag. */
async function searchFolders(client: Client): Promise<Resource[]> {
  const hits = await readPages(client.placeOf('/search'), async (page) => ({
    items: await client.get('/search', FOLDER_HITS, { type: 'dash-folder', page, limit: PAGE_SIZE }),
  }));
  return hits.map((hit) => folderResource(hit, hit.folderUid || null));
}

function folderResource({ id, uid, title }: Omit<LiveFolder, 'parentUid'>, parent: string | null): Resource {
  return { kind: 'folder', uid, id: String(id), title, parent, grants: [], exclusive: true, owned: true };
}

/** Every data source, without its grants. */
async function listDataSources(client: Client): Promise<Resource[]> {
  const dataSources = await client.get('/datasources', DATA_SOURCES);
  return dataSources.map(({ id, uid, name }) => {
    return { kind: 'data source', uid, id: String(id), title: name, grants: [], exclusive: true, owned: true };
  });
}

/** Those set on the resource itself. The other rows come from its ancestors and from roles. */
export async function readGrants(
  client: Client,
  { kind, uid }: Resource,
  principalsById: PrincipalsById,
): Promise<Grant[]> {
  const rows = await client.get(
    `/access-control/${kindOf(RESOURCE_KINDS[kind].scopePrefix)}/${segment(uid)}`,
    PERMISSION_ROWS,
  );
  const grants = rows
    .filter(({ isManaged, isInherited, permission }) => isManaged && !isInherited && permission !== '')
    .map((row) => ({ holder: holderOf(row, principalsById), level: row.permission }));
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
