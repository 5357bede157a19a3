import { FolderTree } from '../../model/folder-tree';
import { emptyOrganization } from '../../model/model';
import { indexBy } from '../../support/collections';
import type { RoleSummary } from './answers';
import { K6_FOLDER, type ListedResource } from './folders';

/** Somebody else who makes and changes a folder. */
export interface FolderManager {
  /** `Git Sync`, `the plugin k6-app`. */
  readonly name: string;
  readonly isPlugin: boolean;
}

/** A plugin's folder has the plugin's id for its uid. */
export function pluginIds(apps: readonly string[], roles: readonly RoleSummary[]): Set<string> {
  return new Set([K6_FOLDER, ...apps, ...roles.flatMap(({ name }) => /^plugins:([^:]+):/.exec(name)?.[1] ?? [])]);
}

/** By uid. What lies in a managed folder has the same manager. */
export function folderManagers(
  resources: readonly ListedResource[],
  plugins: ReadonlySet<string>,
): Map<string, FolderManager> {
  const folders = resources.filter(({ kind }) => kind === 'folder');
  const byUid = indexBy(folders, ({ uid }) => uid);
  const tree = new FolderTree({ ...emptyOrganization(0), resources: folders });
  const ownManager = (uid: string): FolderManager | undefined => {
    const tool = byUid.get(uid)?.managedBy;
    if (plugins.has(uid)) return { name: `the plugin ${uid}`, isPlugin: true };
    if (tool === undefined) return undefined;
    if (tool === 'plugin') return { name: 'a plugin', isPlugin: true };
    return { name: tool === 'repo' ? 'Git Sync' : `another tool (${tool})`, isPlugin: false };
  };
  return new Map(
    folders.flatMap(({ uid }) => {
      const manager = tree.lineage(uid).map(ownManager).findLast(Boolean);
      return manager ? [[uid, manager] as const] : [];
    }),
  );
}
