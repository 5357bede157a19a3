import type { Catalog } from '../../../catalog/catalog';
import type { Permission } from '../../../catalog/permission';
import { RESOURCE_KINDS } from '../../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, kindOf } from '../../../catalog/scope';

/** The scopes that mean all folders, all of a kind that lives in folders, or the root. */
const EVERYWHERE = new Set([
  '*',
  FOLDER_SCOPE + GENERAL_FOLDER,
  ...Object.values(RESOURCE_KINDS).flatMap(({ livesInFolder, scopePrefix }) =>
    livesInFolder ? [`${scopePrefix}*`, `${kindOf(scopePrefix)}:*`] : [],
  ),
]);

/** Moves what a role may do in all folders, or in the root, to some folders. What has no folder is `left`. */
export function narrowToFolders(
  permissions: readonly Permission[],
  folders: readonly string[],
  catalog: Catalog,
): { narrowed: Permission[]; left: Permission[] } {
  const narrowed: Permission[] = [];
  const left: Permission[] = [];
  for (const { action, scope } of permissions) {
    if (
      EVERYWHERE.has(scope) &&
      (catalog.action(action) ?? catalog.toleratedAction(action))?.scopes.includes(FOLDER_SCOPE) &&
      !action.startsWith('alert.instances:')
    ) {
      narrowed.push(...folders.map((uid) => ({ action, scope: FOLDER_SCOPE + uid })));
    } else if (folders.some((uid) => scope === FOLDER_SCOPE + uid)) narrowed.push({ action, scope });
    else left.push({ action, scope });
  }
  return { narrowed, left };
}
