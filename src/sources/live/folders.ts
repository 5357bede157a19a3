import { GENERAL_FOLDER, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { MAX_FOLDER_DEPTH } from '../../model/folder-tree';
import type { Resource } from '../../model/model';
import { InputError } from '../../support/errors';
import { printable } from '../../support/printable';
import { quote } from '../../support/words';
import { FOLDER, FOLDERS, type LiveFolder } from './answers';
import { readEach, readPages } from './http/batches';
import { segment, unlessRefused, type Client } from './http/client';
import { MOST_FOLDERS, PAGE_SIZE } from './limits';
import { search } from './search';

export interface ListedResource extends Resource {
  /** The kind of tool that manages it, in Grafana's word. */
  readonly managedBy?: string;
}

/** Grafana lists it, and the folders in it, only for service accounts. */
export const K6_FOLDER = 'k6-app';

/** Every folder, without its grants. Grafana lists one level at a time. */
export async function listFolders(client: Client): Promise<ListedResource[]> {
  const refuse = (problem: string): InputError =>
    new InputError(`${client.placeOf('/folders')}: ${printable(problem)}`);
  const found = new Map<string, ListedResource>();
  let level = (await listTop(client)).map((folder) => folderResource(folder, null));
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

async function listTop(client: Client): Promise<LiveFolder[]> {
  const listed = await listChildren(client);
  const isWhole = client.connection.auth === 'bearer' || listed.some(({ uid }) => uid === K6_FOLDER);
  const hidden = isWhole ? undefined : await readFolder(client, K6_FOLDER);
  return hidden?.parentUid === '' ? [...listed, hidden] : listed;
}

/** A server without nested folders ignores `parentUid`, and lists the top again. */
async function nestsFolders(client: Client, top: Resource | undefined): Promise<boolean> {
  if (!top) return false;
  return !(await listChildren(client, top.uid)).some(({ uid, parentUid }) => uid === top.uid && parentUid === '');
}

function listChildren(client: Client, parentUid?: string): Promise<LiveFolder[]> {
  return readPages(client.placeOf('/folders'), async (page) => {
    const answer = await client.get('/folders', FOLDERS, { ...(parentUid && { parentUid }), page, limit: PAGE_SIZE });
    return { items: answer.filter(isReal) };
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
  return unlessRefused([403, 404], client.get(`/folders/${segment(uid)}`, FOLDER));
}

export function managedBy({ managedBy, repository }: Partial<LiveFolder>): string | undefined {
  return managedBy || (repository ? 'repo' : undefined);
}

/** Whether there are folders that Grafana's lists keep from these credentials. */
export async function hidesK6Folders(client: Client): Promise<boolean> {
  if (client.connection.auth === 'bearer') return false;
  const isThere = client.get(`/folders/${K6_FOLDER}`, FOLDER).then(() => true);
  return (await unlessRefused([403], unlessRefused([404], isThere).then(Boolean))) ?? true;
}
