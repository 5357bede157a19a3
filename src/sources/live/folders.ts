import { GENERAL_FOLDER, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { MAX_FOLDER_DEPTH } from '../../model/folder-tree';
import type { Resource } from '../../model/model';
import { indexBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { printable } from '../../support/printable';
import { quote } from '../../support/words';
import { FOLDER, FOLDERS, type LiveFolder } from './answers';
import { segment, type Client } from './http/client';
import { readPages } from './http/pages';
import { readEach } from './http/read-each';
import { orRefusal, unlessRefused } from './http/refusals';
import { MOST_FOLDERS, MOST_READINGS, PAGE_SIZE } from './limits';
import { search } from './search';

export interface ListedResource extends Resource {
  /** The kind of tool that manages it, in Grafana's word. */
  readonly managedBy?: string;
}

/** Grafana lists it, and the folders in it, only for service accounts. */
export const K6_FOLDER = 'k6-app';

/** Every folder, without its grants. */
export async function listFolders(client: Client): Promise<ListedResource[]> {
  for (let reading = 1; ; reading++) {
    const { found, repeated } = await walk(client);
    if (repeated === undefined) return [...found.values(), ...(await missedFolders(client, found))];
    if (reading < MOST_READINGS) continue;
    throw failure(
      client,
      `folder ${quote(repeated)} is listed twice. It is in a loop of folders, or keeps being moved.`,
    );
  }
}

function failure(client: Client, problem: string): InputError {
  return new InputError(`${client.placeOf('/folders')}: ${printable(problem)}`);
}

/** Grafana lists one level at a time. The walk ends at a folder that it meets again. */
async function walk(client: Client): Promise<{ found: Map<string, ListedResource>; repeated?: string }> {
  const found = new Map<string, ListedResource>();
  let level = (await listTop(client)).map((folder) => folderResource(folder, null));
  if (!(await nestsFolders(client, level[0]))) return { found: indexBy(level, ({ uid }) => uid) };

  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_FOLDER_DEPTH)
      throw failure(client, `folders are nested deeper than the limit of ${MAX_FOLDER_DEPTH} levels. Move them up.`);
    for (const folder of level) {
      if (found.has(folder.uid)) return { found, repeated: folder.uid };
      found.set(folder.uid, folder);
    }
    let total = found.size;
    const children = await readEach(client, 'folders', level, async ({ uid }) => {
      const folders = await listInside(client, uid);
      total += folders.length;
      if (total > MOST_FOLDERS) throw failure(client, `there are more folders than the limit of ${MOST_FOLDERS}.`);
      return folders.map((folder) => folderResource(folder, uid));
    });
    level = children.flat();
  }
  return { found };
}

/** The walk misses a folder that moves to where it has been. A search has all levels at once, but may have deleted ones. */
async function missedFolders(client: Client, walked: ReadonlyMap<string, Resource>): Promise<ListedResource[]> {
  const others = (await searchFolders(client)).filter(({ uid }) => !walked.has(uid));
  const read = await readEach(client, 'folders', others, ({ uid }) => readFolder(client, uid));
  return read.flatMap((folder) => (folder ? [folderResource(folder, folder.parentUid || null)] : []));
}

/** Nothing, if the folder has just been deleted. */
async function listInside(client: Client, uid: string): Promise<LiveFolder[]> {
  return (await unlessRefused(['not found'], listChildren(client, uid))) ?? [];
}

async function listTop(client: Client): Promise<LiveFolder[]> {
  const listed = await listChildren(client);
  const isWhole = client.connection.auth === 'bearer' || listed.some(({ uid }) => uid === K6_FOLDER);
  const hidden = isWhole ? undefined : await readFolder(client, K6_FOLDER);
  return hidden?.parentUid === '' ? [...listed, hidden] : listed;
}

/** A server without nested folders ignores `parentUid`, and lists the top again. */
async function nestsFolders(client: Client, top: Resource | undefined): Promise<boolean> {
  if (!top) return false;
  return !(await listInside(client, top.uid)).some(({ uid, parentUid }) => uid === top.uid && parentUid === '');
}

function listChildren(client: Client, parentUid?: string): Promise<LiveFolder[]> {
  return readPages({
    place: client.placeOf('/folders'),
    keyOf: ({ uid }) => uid,
    readPage: async (page) => {
      const answer = await client.get('/folders', FOLDERS, { ...(parentUid && { parentUid }), page, limit: PAGE_SIZE });
      return { items: answer.filter(isReal) };
    },
  });
}

function isReal({ uid }: { readonly uid: string }): boolean {
  return uid !== SHARED_WITH_ME_FOLDER && uid !== GENERAL_FOLDER;
}

/** The folders that the caller may read, in few requests, as the provider finds them. The search index may lag. */
export async function searchFolders(client: Client): Promise<Resource[]> {
  return (await search(client, 'dash-folder')).filter(isReal).map((hit) => folderResource(hit, hit.folderUid || null));
}

function folderResource(folder: Pick<LiveFolder, 'id' | 'uid' | 'title'>, parent: string | null): ListedResource {
  const { id, uid, title } = folder;
  const tool = managedBy(folder);
  return {
    kind: 'folder',
    uid,
    id: String(id),
    title,
    parent,
    grants: [],
    exclusive: true,
    owned: true,
    ...(tool && { managedBy: tool }),
  };
}

/** Undefined where it is not there, or not for these credentials. */
export function readFolder(client: Client, uid: string): Promise<LiveFolder | undefined> {
  return unlessRefused(['forbidden', 'not found'], client.get(`/folders/${segment(uid)}`, FOLDER));
}

export function managedBy({ managedBy, repository }: Partial<LiveFolder>): string | undefined {
  return managedBy || (repository ? 'repo' : undefined);
}

/** Whether there are folders that Grafana's lists keep from these credentials. */
export async function hidesK6Folders(client: Client): Promise<boolean> {
  if (client.connection.auth === 'bearer') return false;
  return (await orRefusal(['forbidden', 'not found'], client.get(`/folders/${K6_FOLDER}`, FOLDER))) !== 'not found';
}
