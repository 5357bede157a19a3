import { Catalog } from '../../catalog/catalog';
import { basicRoleName, basicRoleUid, rolesAbove } from '../../catalog/names';
import { permissionKey, withoutPermissions, type Permission } from '../../catalog/permission';
import { DELEGATE_SCOPE, ROLE_SCOPE } from '../../catalog/scope';
import type { ProblemLevel } from '../../model/checks/problem';
import { undoEdits } from '../../model/edit-record';
import type { BasicRoleEdit, Role } from '../../model/model';
import { indexBy } from '../../support/collections';
import { quote } from '../../support/words';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportTaken } from './existence';
import { checkLostRecord } from './lost-record';
import type { Listing, OrganizationCheck } from './organization-check';

export const ROLES: Listing = { noun: 'role', action: 'roles:read', prefix: ROLE_SCOPE };

export function sameSet(a: readonly string[], b: readonly string[]): boolean {
  const left = new Set(a);
  const right = new Set(b);
  return left.size === right.size && a.every((item) => right.has(item));
}

function samePermissions(a: readonly Permission[], b: readonly Permission[]): boolean {
  return sameSet(a.map(permissionKey), b.map(permissionKey));
}

/** Returns the roles of the code that the server already has as they are. */
export function checkCustomRoles(org: OrganizationCheck): Role[] {
  const { code, live, deployed } = org.input;
  const isHere = ({ orgId }: Role): boolean => (orgId === undefined ? org.isOwn : orgId === org.code.id);
  const onServer = live.model.roles.filter(({ orgId = org.live.id }) => orgId === org.live.id);
  const nameKey = ({ name, orgId }: Role): string => `${orgId === undefined} ${name}`;
  const byUid = indexBy(onServer, ({ uid }) => uid);
  const byName = indexBy(onServer, nameKey);
  const ours = new Set(deployed.all.roles.filter(({ owned }) => owned).map(({ uid }) => uid));

  const unchanged: Role[] = [];
  for (const role of code.roles.filter(({ owned }) => owned).filter(isHere)) {
    const existing = byUid.get(role.uid);
    const namesake = byName.get(nameKey(role));
    const subject = org.describe('role', role.name);
    if (namesake && namesake !== existing && !ours.has(namesake.uid)) {
      org.verdict.add(
        'error',
        'exists',
        `The name of ${subject} is taken by a role with another uid. To take that one over, write ` +
          `uid: ${quote(namesake.uid ?? '')} and adopt: true. Otherwise choose another name.`,
      );
    } else if (existing) {
      if (!role.adopt && !ours.has(role.uid)) reportTaken(org, subject);
    } else if (role.adopt) reportAbsent(org, { listing: ROLES, name: role.name, candidates: () => [], adopt: true });
    else noteUnseenNamesakes(org, ROLES);
    if (needToWrite(org, role, existing) === 'warning') unchanged.push(role);
  }

  for (const { uid } of deployed.dropped.roles.filter(({ owned }) => owned)) {
    const existing = byUid.get(uid);
    if (!existing) needToFindDropped(org, ROLES, uid);
    else if (existing.orgId !== undefined || org.isOwn) needToDelete(org, existing);
  }
  return unchanged;
}

/** A role that stays as it is takes no request, so what it would need is only a warning. */
function needToWrite(org: OrganizationCheck, role: Role, existing: Role | undefined): ProblemLevel {
  const subject = org.describe('role', role.name);
  const wanted = org.fillScopes(role.permissions ?? []);
  const isReplaced = existing !== undefined && (existing.orgId === undefined) !== (role.orgId === undefined);
  const isSame = existing?.name === role.name && !isReplaced && samePermissions(wanted, existing.permissions ?? []);
  const level = isSame ? 'warning' : 'error';
  org.credentials.need([ROLES.action], ROLES.prefix + (role.uid ?? '*'), `read ${subject}`);
  needToChange(org, subject, existing?.permissions, wanted, level);
  if (role.orgId === undefined) needToActGlobally(org, `global ${subject}`, level);
  if (isReplaced) needToDelete(org, existing);
  return level;
}

function needToChange(
  { credentials }: OrganizationCheck,
  subject: string,
  before: readonly Permission[] | undefined,
  after: readonly Permission[],
  level: ProblemLevel,
): void {
  const purpose = level === 'warning' ? `change ${subject} later` : `${before ? 'change' : 'create'} ${subject}`;
  credentials.need(['roles:write'], DELEGATE_SCOPE, purpose, level);
  credentials.needDirectly(after, purpose, level);
  credentials.needDirectly(withoutPermissions(before ?? [], after), `take it out of ${subject}`, level);
}

function needToDelete(org: OrganizationCheck, { name, orgId, permissions = [] }: Role): void {
  const subject = org.describe('role', name);
  org.credentials.need(['roles:delete'], DELEGATE_SCOPE, `delete ${subject}`);
  org.credentials.needDirectly(permissions, `delete ${subject}`);
  if (orgId === undefined) needToActGlobally(org, `global ${subject}`, 'error');
}

function needToActGlobally({ input, verdict }: OrganizationCheck, subject: string, level: ProblemLevel): void {
  if (input.live.actsGlobally) return;
  verdict.add(
    level,
    'credentials',
    `Grafana checks changes to ${subject} outside any organization, where the credentials hold nothing. Deploy ` +
      'with the user and password of a Grafana Admin, unless the server has [rbac] single_organization on.',
  );
}

export function checkBasicRoleEdit(org: OrganizationCheck, edit: BasicRoleEdit): void {
  const { live } = org.input;
  const subject = `basic role ${edit.role}`;
  for (const role of [edit.role, ...rolesAbove(edit.role)]) {
    org.credentials.need([ROLES.action], ROLES.prefix + basicRoleUid(role), `read basic role ${role}`);
  }
  if (live.damagedRecords.includes(edit.role)) {
    org.verdict.add(
      'error',
      'conflict',
      `The record of edits in the description of ${subject} cannot be read. Upgrade the package, or delete the ` +
        'record and write adopt: true on the BasicRole.',
    );
  }
  const before = Catalog.of(live.model.target).role(basicRoleName(edit.role))?.permissions ?? [];
  const record = live.editRecords.get(edit.role);
  if (!record && org.input.watchedRoles.includes(edit.role) && !live.damagedRecords.includes(edit.role))
    checkLostRecord(org, edit, before);
  const base = record ? undoEdits(before, record) : before;
  const after = withoutPermissions([...base, ...org.fillScopes(edit.add)], org.fillScopes(edit.remove));
  // The first deploy writes the record, even where it changes no permission.
  const level = record && samePermissions(before, after) ? 'warning' : 'error';
  needToChange(org, subject, before, after, level);
  needToActGlobally(org, subject, level);
}
