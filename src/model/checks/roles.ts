import { Catalog } from '../../catalog/catalog';
import { declareAdvice, explainUnknownRole, uncertainMessage } from '../../catalog/explain';
import { FEATURES } from '../../catalog/features';
import { isPluginRole, RESERVED_NAME_PREFIXES, RESERVED_UID_PREFIXES } from '../../catalog/names';
import { permissionKey } from '../../catalog/permission';
import { misspeltPluginRole } from '../../catalog/plugin-role-spelling';
import { hasUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import type { AccessModel, BasicRoleEdit, HolderList, Role } from '../model';
import { missingCompanions } from './companions';
import { LONGEST_UID, permissionProblem, UID } from './permissions';
import type { Problems } from './problem';
import { adviceWithoutLicence, meantBasicRole } from './role-advice';

export const LONGEST_NAME = 190;
export const NEEDS_LICENCE = 'Grafana Enterprise or Cloud, and the edition is "oss"';

export function checkRole(role: Role, model: AccessModel, tree: FolderTree, problems: Problems): void {
  const { name, uid, place, permissions = [] } = role;
  const prefix = RESERVED_NAME_PREFIXES.find((reserved) => name.startsWith(reserved));
  // FixedRole would refuse the other prefixes too. checkHolderList has the advice for those.
  if ((prefix === 'fixed:' || prefix === 'plugins:') && !role.owned)
    problems.error('reserved-name', place, `${quote(name)} is one of Grafana's own roles. Use FixedRole.fromName().`);
  if (!role.owned) return;

  const catalog = Catalog.of(model.target);
  if (model.target.edition === 'oss')
    problems.error(
      'needs-licence',
      place,
      `Custom roles need ${NEEDS_LICENCE}. ${adviceWithoutLicence(permissions, catalog)}`,
    );
  if (prefix) {
    problems.error(
      'reserved-name',
      place,
      `Names that start with ${quote(prefix)} are Grafana's. Write ${quote(`custom:${name.slice(prefix.length)}`)}.`,
    );
  }
  for (const field of ['name', 'displayName', 'group'] as const) checkLength(field, role[field], place, problems);
  if (uid !== undefined) {
    const uidPrefix = RESERVED_UID_PREFIXES.find((reserved) => uid.startsWith(reserved));
    if (uidPrefix)
      problems.error('reserved-uid', place, `Uids that start with ${quote(uidPrefix)} are Grafana's. Leave "uid" out.`);
    checkUid(uid, place, problems);
  }
  if (permissions.length === 0)
    problems.warn('empty-role', place, 'The role has no permissions. Give it "permissions" or "from".');
  for (const permission of permissions) {
    const problem = permissionProblem(permission, catalog, role.orgId === undefined);
    if (problem) problems.add(place, role.unchecked ? { ...problem, level: 'warning' } : problem);
  }
  for (const problem of missingCompanions(permissions, catalog, tree)) problems.add(place, problem);
}

export function checkLength(
  field: string,
  text: string | undefined,
  place: string | undefined,
  problems: Problems,
): void {
  const length = text === undefined || text.length <= LONGEST_NAME || hasUnknown(text) ? 0 : [...text].length;
  if (length > LONGEST_NAME)
    problems.error('too-long', place, `"${field}" has ${length} characters. Shorten it to ${LONGEST_NAME}.`, field);
}

export function checkUid(uid: string, place: string | undefined, problems: Problems): void {
  if (hasUnknown(uid) || (UID.test(uid) && uid.length <= LONGEST_UID)) return;
  problems.error(
    'invalid-uid',
    place,
    `${quote(uid)} is not a valid uid. Use 1 to ${LONGEST_UID} letters, digits, "-" and "_".`,
  );
}

/** For a role that is Grafana's or a plugin's, whether it is assigned or copied. */
export function checkCatalogRole(name: string, catalog: Catalog, place: string | undefined, problems: Problems): void {
  const role = catalog.role(name);
  if (role?.uncertain) problems.warn('may-not-exist', place, uncertainMessage(name, role.uncertain, catalog), name);
  if (role?.needs)
    problems.warn('needs-feature-flag', place, `${quote(name)} exists only where ${role.needs} is on.`, name);
  // Any plugin may bring roles, so only a name close to a listed one is suspect.
  const mayBePlugins = isPluginRole(name) && !catalog.target.pulled;
  if (role || (mayBePlugins && !misspeltPluginRole(name))) return;
  const basic = meantBasicRole(name, catalog);
  if (basic) {
    problems.error(
      'no-such-role',
      place,
      `${quote(name)} is not a ${catalog.label} role. Did you mean ${quote(basic)}?`,
      name,
    );
    return;
  }
  const isTolerated = catalog.toleratedRole(name) !== undefined;
  problems.add(place, {
    level: mayBePlugins || isTolerated ? 'warning' : 'error',
    code: isTolerated ? 'not-in-version' : 'no-such-role',
    subject: name,
    ...explainUnknownRole(name, catalog),
    declareAdvice: declareAdvice(`declareRole(${quote(name)})`),
  });
}

export function checkHolderList(list: HolderList, isCustom: boolean, model: AccessModel, problems: Problems): void {
  const { role, place, holders } = list;
  const catalog = Catalog.of(model.target);
  const meant = (isCustom ? undefined : meantBasicRole(role, catalog)) ?? role;
  if (/^(basic|managed|extsvc):/.test(meant)) {
    problems.error('unassignable-role', place, unassignableMessage(meant), role);
    return;
  }
  if (!isCustom) checkCatalogRole(role, catalog, place, problems);
  if (holders.length === 0 && (isCustom || !list.exclusive)) return;
  if (model.target.edition === 'oss') {
    const { permissions = [] } = model.roles.find(({ name }) => name === role) ?? catalog.role(role) ?? {};
    const advice = isPluginRole(role)
      ? "Without one, a person's basic role decides their rights in a plugin. Take the assignment out."
      : adviceWithoutLicence(permissions, catalog);
    problems.error('needs-licence', place, `Assigning roles needs ${NEEDS_LICENCE}. ${advice}`);
  } else if (!catalog.version.has('role assignment API')) {
    problems.error(
      'not-in-version',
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
    problems.error(
      'needs-licence',
      place,
      `Editing a basic role needs ${NEEDS_LICENCE}. ${adviceWithoutLicence(edit.add, catalog)}`,
    );
  if (role === 'Grafana Admin' && catalog.version.isCloud)
    problems.error('not-in-version', place, 'Grafana Cloud has no Grafana Admin. Edit Admin.');
  for (const permission of edit.add) {
    const problem = permissionProblem(permission, catalog, true);
    if (problem) problems.add(place, edit.unchecked ? { ...problem, level: 'warning' } : problem);
  }
  const added = new Set(edit.add.map(permissionKey));
  for (const key of edit.remove.map(permissionKey).filter((removed) => added.has(removed))) {
    problems.error(
      'added-and-removed',
      place,
      `${quote(key)} is both added to and removed from ${role}. Keep one of the two.`,
      key,
    );
  }
}
