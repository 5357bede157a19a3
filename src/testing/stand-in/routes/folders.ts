import { hidesCreatingAccount, makesCreatorAdmin } from '../../../catalog/creator-grant';
import { FOLDER_SCOPE, GENERAL_FOLDER, SHARED_WITH_ME_FOLDER } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { forbidden } from '../caller';
import { isOn, pageOf } from '../http/query';
import { route, type Call } from '../http/router';
import { found, Refusal } from '../refusal';
import { lineageOf, scopeOf, setLevel, type Dashboard, type Folder } from '../store/entities';
import type { PermissionSet } from '../store/permission-set';

const SHARED_WITH_ME = { id: -1, uid: SHARED_WITH_ME_FOLDER, title: 'Shared with me' };

export const FOLDER_ROUTES = [
  route('GET /folders', listFolders),
  route('POST /folders', createFolder),
  route('GET /folders/:uid', (call, uid) => folderJson(call, folderOf(call, 'folders:read', uid))),
  route('PUT /folders/:uid', updateFolder),
  route('POST /folders/:uid/move', moveFolder),
  route('DELETE /folders/:uid', deleteFolder),
];

function folderOf({ caller, organization }: Call, action: string, uid: string): Folder {
  return caller.requireOn(action, organization.tree.folders.get(uid), FOLDER_SCOPE + uid);
}

function folderSummary({ id, uid, title, parent, managedBy }: Folder): object {
  return { id, uid, title, parentUid: parent?.uid, managedBy };
}

function folderJson(call: Call, folder: Folder): object {
  const url = `/dashboards/f/${folder.uid}/`;
  return {
    ...folderSummary(folder),
    orgId: call.organization.id,
    version: folder.version,
    url,
    createdBy: creatorName(call, folder),
  };
}

function listFolders(call: Call): object[] {
  const { caller, organization, query } = call;
  caller.require('folders:read');
  const parentUid = query.get('parentUid');
  const parent = parentUid ? folderOf(call, 'folders:read', parentUid) : undefined;
  const action = query.get('permission') === 'Edit' ? 'folders:write' : 'folders:read';
  const named = parent ? undefined : unlessAllFolders(call, action);
  const folders = [...organization.tree.childrenOf(parent)]
    .filter((child) => child.kind === 'folder')
    .filter((folder) => (named ? named.has({ action, scope: scopeOf(folder) }) : caller.canOn(action, folder)));
  const sorted = sortedBy(folders, ({ title }) => title);
  const { items, page } = pageOf(sorted, query, 'limit');
  // What is hidden goes after the page is cut, so a page can be short and not the last.
  const shown = items.filter((folder) => caller.isShown(folder)).map(folderSummary);
  return named && page === 1 ? [SHARED_WITH_ME, ...shown] : shown;
}

/** With nested folders, the top level takes no wildcard but `folders:*`. Any other caller gets the folders that it names. */
function unlessAllFolders({ caller, store }: Call, action: string): PermissionSet | undefined {
  if (!store.catalog.version.has('nested folders')) return undefined;
  const held = caller.permissions();
  return held.has({ action, scope: 'folders:*' }) ? undefined : held;
}

function createFolder(call: Call): object {
  const { organization, body } = call;
  const parent = destinationOf(call);
  const folder = organization.addFolder(body.text('uid'), body.requiredText('title'), parent);
  noteCreator(call, folder);
  return folderJson(call, folder);
}

export function noteCreator({ caller: { account }, store }: Call, created: Folder | Dashboard): void {
  created.creator = account;
  const creation = { kind: created.kind, creator: account.kind, isNested: created.parent !== undefined };
  if (makesCreatorAdmin(store.catalog.version, creation)) setLevel(created, account, 'Admin');
}

/** A person's login, or a service account's name. */
export function creatorName({ store, organization }: Call, { kind, creator }: Folder | Dashboard): string {
  if (creator?.kind === 'user') return creator.user.login;
  const isNamed =
    creator && organization.directory.account(creator.id) && !hidesCreatingAccount(store.catalog.version, kind);
  return isNamed ? creator.name : 'Anonymous';
}

function updateFolder(call: Call, uid: string): object {
  const { body } = call;
  const folder = folderOf(call, 'folders:write', uid);
  if (!body.flag('overwrite') && body.integer('version') !== folder.version) {
    throw new Refusal(412, 'The folder has another version. Send that one, or "overwrite".');
  }
  call.organization.tree.retitle(folder, body.requiredText('title'));
  return folderJson(call, folder);
}

function moveFolder(call: Call, uid: string): object {
  const folder = folderOf(call, 'folders:write', uid);
  const parent = destinationOf(call);
  if (call.store.catalog.version.has('no folder move that raises the mover')) refuseRaise(call, folder, parent);
  call.organization.tree.move(folder, parent);
  return folderJson(call, folder);
}

/** Whatever the caller holds by name on the new parent, or above it, it must hold on the folder already. */
function refuseRaise({ caller }: Call, folder: Folder, parent: Folder | undefined): void {
  const scopes = parent ? lineageOf(parent).map(scopeOf) : [FOLDER_SCOPE + GENERAL_FOLDER];
  const gained = [...caller.permissions()].find(
    ({ action, scope }) => scopes.includes(scope) && !caller.canOn(action, folder),
  );
  if (gained) throw forbidden(`The move would give you ${gained.action} on the folder`);
}

function deleteFolder(call: Call, uid: string): object {
  const folder = folderOf(call, 'folders:delete', uid);
  call.organization.tree.delete(folder, isOn(call.query, 'forceDeleteRules'));
  return { message: 'Folder deleted', id: folder.id, title: folder.title };
}

/** The parent that the body names, once the caller is known to be allowed to put a folder there. */
function destinationOf({ caller, store, organization, body }: Call): Folder | undefined {
  const uid = body.text('parentUid');
  const parent = organization.tree.folders.get(uid);
  const scopes = parent ? lineageOf(parent).map(scopeOf) : [FOLDER_SCOPE + (uid || GENERAL_FOLDER)];
  const takesScope = store.action('folders:create')?.scopes.length !== 0;
  caller.require('folders:create', ...(takesScope ? scopes : []));
  if (uid === '') return undefined;
  if (!takesScope) caller.require('folders:write', ...scopes);
  return found(parent, 'Parent folder');
}
