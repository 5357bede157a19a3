import { Catalog } from '../../catalog/catalog';
import { basicRoleName, isPluginAction } from '../../catalog/names';
import { withoutPermissions, type Permission } from '../../catalog/permission';
import type { BasicRoleEdit } from '../../model/model';
import type { OrganizationCheck } from './organization-check';

const REMEDY = 'Deploy the edits as they last were with adopt: true on the BasicRole, which records them again.';

/** For a basic role that the code edits without `adopt`, and whose description has no record. It `holds` these now. */
export function checkLostRecord(org: OrganizationCheck, edit: BasicRoleEdit, holds: readonly Permission[]): void {
  const { code, live, deployed } = org.input;
  const subject = `basic role ${edit.role}`;
  if (!live.model.target.pulled) {
    return org.verdict.couldNotCheck(`Whether ${subject} has its record of edits: that takes roles:read on roles:*.`);
  }
  const defaults = Catalog.of(code.target).basicPermissions(edit.role);
  const gained = (permissions: readonly Permission[]): Permission[] => withoutPermissions(permissions, defaults);
  const lost = (permissions: readonly Permission[]): Permission[] => withoutPermissions(defaults, permissions);
  const showsEdits = (permissions: readonly Permission[]): boolean =>
    overlap(org.fillScopes(edit.add), gained(permissions)) || overlap(org.fillScopes(edit.remove), lost(permissions));
  // The state also has the roles that were only looked up, so being in it does not show that a role was edited.
  const inState = deployed.all.target.roles?.findLast(({ name }) => name === basicRoleName(edit.role))?.permissions;
  const hadOtherEdits = inState && [...gained(inState), ...lost(inState)].some(({ action }) => !isPluginAction(action));

  if (inState && showsEdits(inState)) {
    const message = `The record of edits is gone from the description of ${subject}, so the plan will fail. ${REMEDY}`;
    org.verdict.add('error', 'conflict', message);
  } else if (hadOtherEdits || showsEdits(holds)) {
    const opening = `The description of ${subject} has no record of edits, yet the role has been edited.`;
    org.verdict.add('warning', 'conflict', `${opening} If a deploy did that, the record is lost. ${REMEDY}`);
  } else if (!deployed.isComplete) {
    // After a reset, only the state tells the role from one that was never edited.
    const opening = `The description of ${subject} has no record of edits.`;
    const doubt = 'Unless this deploy is the first to edit it, the record is lost and the plan will fail.';
    org.verdict.add('warning', 'conflict', `${opening} ${doubt} ${REMEDY}`);
  }
}

function overlap(some: readonly Permission[], others: readonly Permission[]): boolean {
  return withoutPermissions(some, others).length < some.length;
}
