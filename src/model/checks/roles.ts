import { Catalog } from '../../catalog/catalog';
import { declareAdvice, uncertainMessage, unknownRoleMessage } from '../../catalog/explain';
import { FEATURES } from '../../catalog/features';
import { isPluginRole, RESERVED_NAME_PREFIXES, RESERVED_UID_PREFIXES } from '../../catalog/names';
import { permissionKey } from '../../catalog/permission';
import { hasUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import type { AccessModel, BasicRoleEdit, HolderList, Role } from '../model';
import { missingCompanions } from './companions';
import { LONGEST_UID, permissionFault, UID } from './permissions';
import type { Problems } from './problem';

export const LONGEST_NAME = 190;
export const NEEDS_LICENCE = 'Grafana Enterprise or Cloud, and the edition is "oss"';
const USE_GRANTS = 'Use folder.grant(), or correct "edition".';

export function checkRole(role: Role, model: AccessModel, tree: FolderTree, problems: Problems): void {
  const { name, uid, place, permissions = [] } = role;
  const prefix = RESERVED_NAME_PREFIXES.find((reserved) => name.startsWith(reserved));
  if (prefix && !role.owned)
    problems.error(place, `${quote(name)} is one of Grafana's own roles. Use FixedRole.fromName().`);
  if (!role.owned) return;

  const catalog = Catalog.of(model.target);
  if (model.target.edition === 'oss') problems.error(place, `Custom roles need ${NEEDS_LICENCE}. ${USE_GRANTS}`);
  if (prefix) {
    problems.error(
      place,
      `Names that start with ${quote(prefix)} are Grafana's. Write ${quote(`custom:${name.slice(prefix.length)}`)}.`,
    );
  }
  for (const field of ['name', 'displayName', 'group'] as const) checkLength(field, role[field], place, problems);
  if (uid !== undefined) {
    const uidPrefix = RESERVED_UID_PREFIXES.find((reserved) => uid.startsWith(reserved));
    if (uidPrefix) problems.error(place, `Uids that start with ${quote(uidPrefix)} are Grafana's. Leave "uid" out.`);
    checkUid(uid, place, problems);
  }
  if (permissions.length === 0) problems.warn(place, 'The role has no permissions. Give it "permissions" or "from".');
  for (const permission of permissions) {
    const fault = permissionFault(permission, catalog, role.orgId === undefined);
    if (fault) problems.add(role.unchecked ? 'warning' : fault.level, place, fault.message);
  }
  for (const message of missingCompanions(permissions, catalog, tree)) problems.warn(place, message);
}

export function checkLength(
  field: string,
  text: string | undefined,
  place: string | undefined,
  problems: Problems,
): void {
  const length = text === undefined || text.length <= LONGEST_NAME || hasUnknown(text) ? 0 : [...text].length;
  if (length > LONGEST_NAME)
    problems.error(place, `"${field}" has ${length} characters. Shorten it to ${LONGEST_NAME}.`);
}

export function checkUid(uid: string, place: string | undefined, problems: Problems): void {
  if (hasUnknown(uid) || (UID.test(uid) && uid.length <= LONGEST_UID)) return;
  problems.error(place, `${quote(uid)} is not a valid uid. Use 1 to ${LONGEST_UID} letters, digits, "-" and "_".`);
}

/** For a role that is Grafana's or a plugin's, whether it is assigned or copied. */
export function checkCatalogRole(name: string, catalog: Catalog, place: string | undefined, problems: Problems): void {
  const role = catalog.role(name);
  if (role?.uncertain) problems.warn(place, uncertainMessage(name, role.uncertain, catalog));
  if (role?.needs) problems.warn(place, `${quote(name)} exists only where ${role.needs} is on.`);
  if (role || (isPluginRole(name) && !catalog.target.pulled)) return;
  problems.error(place, `${unknownRoleMessage(name, catalog)} ${declareAdvice(`declareRole(${quote(name)})`)}`);
}

export function checkHolderList(list: HolderList, isCustom: boolean, model: AccessModel, problems: Problems): void {
  const { role, place, holders } = list;
  const catalog = Catalog.of(model.target);
  if (/^(basic|managed|extsvc):/.test(role)) {
    problems.error(place, unassignableMessage(role));
    return;
  }
  if (!isCustom) checkCatalogRole(role, catalog, place, problems);
  if (holders.length === 0 && (isCustom || !list.exclusive)) return;
  if (model.target.edition === 'oss') problems.error(place, `Assigning roles needs ${NEEDS_LICENCE}. ${USE_GRANTS}`);
  else if (!catalog.version.has('role assignment API')) {
    problems.error(
      place,
      `Terraform can assign roles from Grafana ${FEATURES['role assignment API']}, and this is ${catalog.label}. Upgrade Grafana, or assign the role there.`,
    );
  }
}

export function unassignableMessage(role: string): string {
  return role.startsWith('basic:')
    ? `${quote(role)} is a basic role, which Grafana cannot assign to a team, user or service account. ` +
        `Assign a copy: new CustomRole(…, { from: [${quote(role)}] }).`
    : `${quote(role)} is kept by Grafana itself and cannot be assigned. Use folder.grant() or a custom role.`;
}

export function checkBasicRoleEdit(edit: BasicRoleEdit, model: AccessModel, problems: Problems): void {
  const { role, place } = edit;
  const catalog = Catalog.of(model.target);
  if (model.target.edition === 'oss')
    problems.error(place, `Editing a basic role needs ${NEEDS_LICENCE}. ${USE_GRANTS}`);
  if (role === 'Grafana Admin' && catalog.version.isCloud)
    problems.error(place, 'Grafana Cloud has no Grafana Admin. Edit Admin.');
  for (const permission of edit.add) {
    const fault = permissionFault(permission, catalog, true);
    if (fault) problems.add(edit.unchecked ? 'warning' : fault.level, place, fault.message);
  }
  const added = new Set(edit.add.map(permissionKey));
  for (const key of edit.remove.map(permissionKey).filter((removed) => added.has(removed))) {
    problems.error(place, `${quote(key)} is both added to and removed from ${role}. Keep one of the two.`);
  }
}
