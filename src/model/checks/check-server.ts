import { Catalog, EDITORS_CAN_ADMIN } from '../../catalog/catalog';
import { NEWEST_RELEASE } from '../../catalog/version';
import { getOrAdd } from '../../support/collections';
import { InputError } from '../../support/errors';
import { FolderTree } from '../folder-tree';
import { emptyOrganization, type AccessModel } from '../model';
import { RoleIndex } from '../roles';
import { checkManagedHost } from './hosts';
import { checkLabelRules } from './label-rules';
import { checkAccountLogins } from './logins';
import { checkOwnership } from './ownership';
import { checkPrincipal } from './principals';
import type { Problems } from './problem';
import { checkAlertingRoleFolders, checkResource } from './resources';
import { checkBasicRoleEdit, checkHolderList, checkRole } from './roles';

/** Checks one Grafana: `parts` as they were declared, and `merged`, which joins them. */
export function checkServer(parts: readonly AccessModel[], merged: AccessModel, problems: Problems): void {
  checkTargets(parts, problems);
  checkOwnership(parts, merged, problems);

  const trees = new Map(merged.organizations.map((organization) => [organization.id, new FolderTree(organization)]));
  const treeOf = (id: number): FolderTree => getOrAdd(trees, id, () => new FolderTree(emptyOrganization(id)));
  const roles = new RoleIndex(merged);
  // A loop of folders ends the checks of whatever touches it, and of nothing else.
  const guarded = (place: string | undefined, check: () => void): void => {
    try {
      check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.error('folder-loop', place, error.message);
    }
  };

  for (const part of parts) {
    checkManagedHost(part, problems);
    for (const edit of part.basicRoleEdits) checkBasicRoleEdit(edit, part, problems);
    for (const role of part.roles) {
      const tree = treeOf(role.orgId ?? part.defaultOrgId);
      guarded(role.place, () => {
        checkRole(role, part, tree, problems);
        if (role.owned) checkAlertingRoleFolders(role, tree, problems);
      });
    }
    for (const organization of part.organizations) {
      const { id, principals, holderLists } = organization;
      checkLabelRules(organization, part, problems);
      for (const principal of principals) checkPrincipal(principal, part, problems);
      for (const list of holderLists) checkHolderList(list, roles.custom(id, list) !== undefined, part, problems);
    }
  }
  for (const organization of merged.organizations) {
    const { id, resources } = organization;
    checkAccountLogins(organization, problems);
    for (const resource of resources)
      guarded(resource.place, () => checkResource(resource, merged, treeOf(id), problems));
  }
}

function checkTargets(parts: readonly AccessModel[], problems: Problems): void {
  const summary = ({ target }: AccessModel): string =>
    JSON.stringify([
      Catalog.of(target).version.release,
      target.edition,
      !target.editorsCanAdmin,
      !target.viewersCanEdit,
      target.historyInAnnotations !== false,
      !target.externalAlertmanager,
      target.anonymous,
      !target.pulled,
    ]);
  for (const part of parts) {
    const [first = part] = parts;
    if (summary(part) !== summary(first)) {
      problems.error(
        'targets-disagree',
        part.name,
        `${first.name} has the same URL but another version, edition, setting or catalog. Make them agree.`,
      );
    }
    checkVersion(part, problems);
  }
}

function checkVersion({ name, target }: AccessModel, problems: Problems): void {
  const { version, label, isOutdated } = Catalog.of(target);
  if (isOutdated) {
    problems.warn(
      'outdated-catalog',
      name,
      `${label} is newer than the built-in catalog, so the roles and actions of ${NEWEST_RELEASE} are used. ` +
        'Upgrade this package, or give the instance a "catalog" from "grafana-rbac pull".',
    );
  }
  if (target.editorsCanAdmin && version.presenceOf(EDITORS_CAN_ADMIN) === 'absent') {
    problems.add(name, {
      level: version.tolerates(EDITORS_CAN_ADMIN) ? 'warning' : 'error',
      code: 'not-in-version',
      subject: 'editors_can_admin',
      message: `${label} has no editors_can_admin. Add "fixed:teams:creator" to Editor with a BasicRole.`,
    });
  }
}
