import type { Catalog } from '../../catalog/catalog';
import type { Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';

/** Moves what a role may do in all folders, or in the root, to some folders. What has no folder is `left`. */
export function narrowToFolders(
  permissions: readonly Permission[],
  folders: readonly string[],
  catalog: Catalog,
): { narrowed: Permission[]; left: Permission[] } {
  const [narrowed, left]: [Permission[], Permission[]] = [[], []];
  for (const { action, scope } of permissions) {
    const isEverywhere = /^((folders|dashboards):(uid:)?)?\*$/.test(scope) || scope === FOLDER_SCOPE + GENERAL_FOLDER;
    if (
      isEverywhere &&
      catalog.action(action)?.scopes.includes(FOLDER_SCOPE) &&
      !action.startsWith('alert.instances:')
    ) {
      narrowed.push(...folders.map((uid) => ({ action, scope: FOLDER_SCOPE + uid })));
    } else if (folders.some((uid) => scope === FOLDER_SCOPE + uid)) narrowed.push({ action, scope });
    else left.push({ action, scope });
  }
  return { narrowed, left };
}
