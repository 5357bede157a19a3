import { GENERAL_FOLDER } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { matchesQuery, pageOf } from '../http/query';
import { route, type Call } from '../http/router';
import type { Dashboard, Folder } from '../store/entities';
import type { FolderTree } from '../store/folder-tree';

const LARGEST_PAGE = 5000;
const HITS = {
  folder: { type: 'dash-folder', action: 'folders:read', path: '/dashboards/f' },
  dashboard: { type: 'dash-db', action: 'dashboards:read', path: '/d' },
};

export const SEARCH_ROUTES = [route('GET /search', search)];

function search({ caller, organization, query, store }: Call): object[] {
  const type = query.get('type');
  const folderUids = store.catalog.version.has('search by folder uid')
    ? query.getAll('folderUIDs').flatMap((list) => list.split(','))
    : [];
  const hits = candidates(organization.tree, folderUids)
    .filter((item) => (!type || type === HITS[item.kind].type) && matchesQuery(query, item.title))
    .filter((item) => caller.canOn(HITS[item.kind].action, item));
  const sorted = sortedBy(hits, ({ title }) => title);
  return pageOf(sorted, query, 'limit', LARGEST_PAGE)
    .items.filter((item) => caller.isShown(item))
    .map(hitJson);
}

function candidates(tree: FolderTree, folderUids: readonly string[]): (Folder | Dashboard)[] {
  if (folderUids.length === 0) return [...tree.folders.values(), ...tree.dashboards.values()];
  return [...new Set(folderUids)]
    .filter((uid) => uid === GENERAL_FOLDER || tree.folders.has(uid))
    .flatMap((uid) => [...tree.childrenOf(tree.folders.get(uid))]);
}

function hitJson({ kind, id, uid, title, parent }: Folder | Dashboard): object {
  const { type, path } = HITS[kind];
  return { id, uid, title, type, url: `${path}/${uid}/`, tags: [], folderUid: parent?.uid, folderTitle: parent?.title };
}
