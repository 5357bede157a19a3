import type { Catalog } from '../../../catalog/catalog';
import { confiningRemovals, reachesPrivateFolders } from '../../../catalog/confinement';
import { FEATURES } from '../../../catalog/features';
import type { EditableBasicRole } from '../../../catalog/names';
import { normalizePermissions, permissionKey, type Permission } from '../../../catalog/permission';
import type { BasicRoleEdit } from '../../../model/model';
import { listOf, quote } from '../../../support/words';
import type { Declarations } from '../diagnostics/declarations';

const isConfinable = (role: EditableBasicRole): boolean => role === 'Viewer' || role === 'Editor';

/** Whether a `BasicRole` is to be confined. Reports what speaks against that. */
export function checkConfinement(
  declarations: Declarations,
  role: EditableBasicRole,
  confineAlerting: unknown,
  add: readonly Permission[],
): boolean {
  if (confineAlerting !== true) return false;
  const { catalog } = declarations;
  const contradicting = add.filter(reachesPrivateFolders).map(permissionKey).map(quote);
  if (!isConfinable(role)) {
    declarations.error(
      'nothing-to-confine',
      `${role} can give itself any folder, so it cannot be kept out of one. Use "confineAlerting" on Viewer and Editor.`,
    );
  } else if (contradicting.length > 0) {
    declarations.error(
      'added-and-removed',
      `"add" has ${listOf(contradicting, 3)}, which "confineAlerting" removes. Keep one of the two, or add it on one folder.`,
      'confineAlerting',
    );
  } else if (!catalog.version.has('silences by folder')) {
    declarations.warn(
      'not-in-version',
      `${catalog.label} cannot confine silences to a folder; that came in ${FEATURES['silences by folder']}. So ${role}s ` +
        'lose silences and the list of firing alerts in every folder, and whoever gets "fixed:alerting.instances:writer" ' +
        'instead can silence every folder.',
      'confineAlerting',
    );
  }
  return isConfinable(role);
}

export function confined(edit: BasicRoleEdit, catalog: Catalog): BasicRoleEdit {
  if (!isConfinable(edit.role)) return edit;
  return { ...edit, remove: normalizePermissions([...edit.remove, ...confiningRemovals(catalog, edit.role)]) };
}
