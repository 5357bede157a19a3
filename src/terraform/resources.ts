import { isBuiltIn } from '../catalog/resource-kinds';
import { importOnceIf } from '../model/conditions';
import { FolderTree } from '../model/folder-tree';
import type { Resource } from '../model/model';
import { isProviderResource, type ProviderResource } from '../model/provider-kinds';
import { securedUidTemplate } from '../model/secured-uid';
import { toExpression, toTemplate } from '../model/template';
import { unreachable } from '../support/errors';
import { hasUnknown } from '../support/unknown';
import { interpolate } from './configuration';
import { mustExist, REFERENCE_REMEDY } from './must-exist';
import { emitPermissionList, wholeListAddress, type Takeover } from './permission-lists';
import { onlyIf, resourceConditions } from './presence';
import type { OrganizationWriter } from './writer';

export function emitResources(writer: OrganizationWriter): void {
  const tree = new FolderTree(writer.organization);
  emitFolderLookup(writer, [...tree.all()]);
  for (const resource of writer.organization.resources.filter(isProviderResource)) {
    switch (resource.kind) {
      case 'folder':
        if (resource.owned) emitFolder(writer, resource, tree);
        else emitReferencedFolder(writer, resource);
        if (resource.awaited) emitSecuredUid(writer, resource, tree);
        break;
      case 'data source':
        emitDataSource(writer, resource);
        break;
      case 'dashboard':
        emitDashboard(writer, resource);
        break;
      case 'service account':
        emitAccountList(writer, resource);
        break;
      default:
        unreachable(resource.kind);
    }
  }
}

function emitReferencedFolder(writer: OrganizationWriter, folder: ProviderResource): void {
  writer.configuration.forget(writer.addresses.folder(folder.uid));
  emitExistingList(writer, folder);
}

function emitExistingList(writer: OrganizationWriter, resource: ProviderResource): void {
  const uid = toTemplate(resource.uid);
  // A uid from the user's own resource may be unknown until apply, and Terraform cannot import that.
  const exists = resource.byName || !hasUnknown(resource.uid);
  emitPermissionList(writer, resource, uid, exists ? { id: writer.addresses.importId(uid) } : undefined);
}

/** A folder is as open as the folders above it, so their lists are waited for too. */
function emitSecuredUid(writer: OrganizationWriter, { uid, owned }: Resource, tree: FolderTree): void {
  const { configuration, addresses } = writer;
  const closed = tree
    .lineage(uid)
    .flatMap((each) => tree.get(each) ?? [])
    .filter(isProviderResource)
    .filter(({ exclusive }) => exclusive);
  const awaited = [...(owned ? [addresses.folder(uid)] : []), ...closed.map((each) => wholeListAddress(writer, each))];
  configuration.local(addresses.securedUid(uid), securedUidTemplate(uid, awaited));
}

/** One search finds every folder: a referenced one must exist, and an owned one may. */
function emitFolderLookup(writer: OrganizationWriter, folders: readonly Resource[]): void {
  const { configuration, addresses, placement } = writer;
  const referenced = folders.filter((folder) => !folder.owned && !hasUnknown(folder.uid) && !isBuiltIn(folder));
  const mayExist = folders.some(({ owned, exclusive, adopt, optional }) => optional || (owned && exclusive && !adopt));
  if (referenced.length === 0 && !mayExist) return;
  const postcondition = mustExist(configuration, `${addresses.name()}_folder_uids`, {
    wanted: referenced.filter(({ optional }) => !optional).map(({ uid }) => uid),
    found: 'self.folders[*].uid',
    problem: 'Grafana has no folder with these uids, or the credentials may not read them',
    call: 'Folder.fromUid(%q)',
    remedy: REFERENCE_REMEDY,
  });
  const lifecycle = postcondition.length > 0 ? { postcondition } : undefined;
  const lookup = configuration.lookup('grafana_folders', addresses.name(), { ...placement, lifecycle });
  if (mayExist)
    configuration.local(
      addresses.folderTitles,
      interpolate(`{ for folder in ${lookup}.folders : folder.uid => folder.title }`),
    );
}

function emitFolder(writer: OrganizationWriter, folder: ProviderResource, tree: FolderTree): void {
  const { configuration, addresses, placement } = writer;
  const { uid, title = uid, parent } = folder;
  const parentUid = (of: string): string =>
    tree.get(of)?.owned ? interpolate(`${addresses.folder(of)}.uid`) : toTemplate(of);
  const address = configuration.resource('grafana_folder', addresses.name(uid), {
    ...placement,
    uid: toTemplate(uid),
    title: toTemplate(title),
    parent_folder_uid: parent ? parentUid(parent) : undefined,
    prevent_destroy_if_not_empty: true,
    depends_on: folder.dependsOn,
  });
  const id = addresses.importId(toTemplate(uid));
  if (folder.adopt) configuration.import({ to: address, id });
  const takeover = folder.adopt ? { id } : takeoverIfItExists(writer, folder, address);
  emitPermissionList(writer, folder, interpolate(`${address}.uid`), takeover);
}

/**
 * An open folder that turns private has grants to lose, and a new one has nothing to import.
 * Somebody else's folder with our uid must not be imported, or its list would be ours to destroy. Where the title
 * differs, the id therefore comes from our own resource, and the plan fails unless the state already has that.
 */
function takeoverIfItExists(writer: OrganizationWriter, { uid, title = uid }: Resource, address: string): Takeover {
  const existingTitle = `lookup(local.${writer.addresses.folderTitles}, ${toExpression(uid)}, null)`;
  const hint = '/* unknown? The folder exists already: write adopt: true, or change the uid */';
  const id = toExpression(writer.addresses.importId(uid));
  return {
    id: interpolate(`${existingTitle} == ${toExpression(title)} ? ${id} : ${address}.id ${hint}`),
    for_each: importOnceIf([`${existingTitle} != null`]),
  };
}

function emitDataSource(writer: OrganizationWriter, dataSource: ProviderResource): void {
  const { configuration, addresses } = writer;
  const { title = '', byName } = dataSource;
  const body = { ...writer.placement, ...onlyIf(resourceConditions(addresses, dataSource)) };
  if (byName)
    configuration.lookup('grafana_data_source', addresses.name('named', title), { ...body, name: toTemplate(title) });
  else requireByUid(writer, 'grafana_data_source', dataSource);
  emitExistingList(writer, dataSource);
}

/** The provider's search for all dashboards stops at 5,000, so each is looked up by itself. */
function emitDashboard(writer: OrganizationWriter, dashboard: ProviderResource): void {
  requireByUid(writer, 'grafana_dashboard', dashboard);
  emitExistingList(writer, dashboard);
}

/** Grafana accepts a scope on what does not exist, and refuses a grant only in the apply. This way the plan fails. */
function requireByUid(
  writer: OrganizationWriter,
  type: 'grafana_data_source' | 'grafana_dashboard',
  resource: Resource,
): void {
  const { configuration, addresses, placement } = writer;
  const { uid, optional } = resource;
  const conditions = resourceConditions(addresses, resource);
  if (optional ? conditions.length > 0 : !hasUnknown(uid) && !isBuiltIn(resource))
    configuration.lookup(type, addresses.name('uid', uid), {
      ...placement,
      ...onlyIf(conditions),
      uid: toTemplate(uid),
    });
}

function emitAccountList(writer: OrganizationWriter, list: ProviderResource): void {
  const { addresses } = writer;
  const account = writer.accountOf(list);
  if (!account || account.byId) return emitExistingList(writer, list);
  const { key, owned, adopt } = account;
  // The provider's only lookup fails on an account that is missing, so one that may be new cannot be imported.
  const exists = (!owned || adopt) && !hasUnknown(key);
  const id = addresses.importId(interpolate(addresses.principalId(key, { optional: account.optional })));
  emitPermissionList(writer, list, toTemplate(list.uid), exists ? { id } : undefined);
}
