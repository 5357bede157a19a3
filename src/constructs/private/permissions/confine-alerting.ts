import { faultOfAreas } from '../../../catalog/alerting-areas';
import type { Catalog } from '../../../catalog/catalog';
import { confiningAdditions, confiningRemovals, isConfinedBy, type Confinement } from '../../../catalog/confinement';
import { FEATURES } from '../../../catalog/features';
import type { EditableBasicRole } from '../../../catalog/names';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../../../catalog/permission';
import type { BasicRoleEdit } from '../../../model/model';
import { listOf, quote } from '../../../support/words';
import type { Declarations } from '../diagnostics/declarations';

const SEE_ALERTS: Permission = { action: 'alert.instances:read', scope: '' };

const isConfinable = (role: EditableBasicRole): boolean => role === 'Viewer' || role === 'Editor';

/** How a `BasicRole` is to be confined, if at all. Reports what speaks against that. */
export function checkConfinement(
  declarations: Declarations,
  role: EditableBasicRole,
  confinement: Confinement | false | undefined,
  add: readonly Permission[],
): Confinement | undefined {
  if (confinement === undefined || confinement === false) return undefined;
  const fault = confinement === true ? undefined : faultOfAreas(confinement);
  if (fault) {
    declarations.error(
      'wrong-type',
      `"confineAlerting" ${Array.isArray(confinement) ? fault : `must be true or false, "all", or a list of areas.`}`,
      'confineAlerting',
    );
    return undefined;
  }
  const { catalog } = declarations;
  const contradicting = add
    .filter((each) => isConfinedBy(confinement, each, catalog))
    .map(permissionKey)
    .map(quote);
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
  } else if (!catalog.version.has('silences by folder') && isConfinedBy(confinement, SEE_ALERTS, catalog)) {
    declarations.warn(
      'not-in-version',
      `${catalog.label} cannot confine silences to a folder; that came in ${FEATURES['silences by folder']}. So ${role}s ` +
        'lose silences and the list of firing alerts in every folder, and whoever gets "fixed:alerting.instances:writer" ' +
        'instead can silence every folder.',
      'confineAlerting',
    );
  }
  return isConfinable(role) ? confinement : undefined;
}

export function confined(edit: BasicRoleEdit, confinement: Confinement, catalog: Catalog): BasicRoleEdit {
  if (!isConfinable(edit.role)) return edit;
  const removed = confiningRemovals(catalog, edit.role, confinement);
  const added = withoutPermissions(confiningAdditions(catalog, removed), edit.remove);
  return {
    ...edit,
    add: normalizePermissions([...edit.add, ...added]),
    remove: normalizePermissions([...edit.remove, ...removed]),
  };
}
