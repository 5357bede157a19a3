import { Catalog } from '../../catalog/catalog';
import { isReservedRoleName } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { DELEGATE_SCOPE, TEAM_SCOPE, USER_SCOPE } from '../../catalog/scope';
import type { ProblemLevel } from '../../model/checks/problem';
import type { HolderList, Role } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { indexBy } from '../../support/collections';
import { needToFindDropped, reportAbsent } from './existence';
import type { OrganizationCheck } from './organization-check';
import { ROLES, sameSet } from './roles';

// The provider rewrites a role's whole list for any one holder, and that route checks all four.
const TO_ASSIGN = ['teams.roles:add', 'teams.roles:remove', 'users.roles:add', 'users.roles:remove'];

export function checkHolderLists(org: OrganizationCheck): void {
  const { code, live } = org.input;
  const codeRoles = new RoleIndex(code);
  const liveRoles = new RoleIndex(live.model);
  const liveByUid = indexBy(live.model.roles, ({ uid }) => uid);
  const isUnchanged = unchangedTest(org);

  for (const list of org.code.holderLists) {
    const declared = codeRoles.custom(org.code.id, list);
    const existing = declared?.uid === undefined ? liveRoles.custom(org.live.id, list) : liveByUid.get(declared.uid);
    if (!declared?.owned) checkReference(org, list.role, declared, existing);
    const permissions = declared?.owned
      ? org.fillScopes(declared.permissions ?? [])
      : (existing?.permissions ?? liveRoles.permissions(org.live.id, list) ?? codeRoles.permissions(org.code.id, list));
    needToAssign(org, list.role, permissions, isUnchanged(list, existing) ? 'warning' : 'error');
  }
  for (const list of org.dropped.holderLists) {
    const permissions = liveRoles.permissions(org.live.id, list);
    if (!permissions) needToFindDropped(org, ROLES);
    else {
      checkReference(org, list.role, undefined, liveRoles.custom(org.live.id, list));
      needToAssign(org, list.role, permissions, 'error');
    }
  }
}

/** Only a custom role can be reported absent here. `checkAgainstServer` looks for fixed and plugin roles. */
function checkReference(
  org: OrganizationCheck,
  name: string,
  declared: Role | undefined,
  existing: Role | undefined,
): void {
  const { model } = org.input.live;
  if (isReservedRoleName(name) || existing) {
    const uid = existing?.uid ?? Catalog.of(model.target).role(name)?.uid ?? '*';
    org.credentials.need([ROLES.action], ROLES.prefix + uid, `look up ${org.describe('role', name)}`);
    return;
  }
  const candidates = (): string[] => model.roles.flatMap((role) => (declared?.uid ? (role.uid ?? []) : role.name));
  reportAbsent(org, { listing: ROLES, name: declared?.uid ?? name, candidates });
}

/** Whether the deploy will leave a list alone: it is as the code wants it, and Terraform has it or imports it. */
function unchangedTest(org: OrganizationCheck): (list: HolderList, role: Role | undefined) => boolean {
  const liveLists = indexBy(org.live.holderLists, ({ role, roleUid }) => roleUid ?? role);
  const principals = indexBy(org.code.principals, ({ key }) => key);
  const deployedLists = indexBy(org.deployed.holderLists, ({ role }) => role);
  const liveKey = (key: PrincipalKey): string => org.counterparts.principal(principals.get(key) ?? { key })?.key ?? '';

  return ({ role, holders: all, exclusive, adopted = [] }, custom) => {
    const holders = all.filter((key) => !principals.get(key)?.optional || liveKey(key) !== '');
    const present = liveLists.get(custom?.uid ?? role)?.holders;
    if (!present) return false;
    if (exclusive) return sameSet(holders.map(liveKey), present);
    const held = new Set<string>(present);
    const known = adopted.length + (deployedLists.get(role)?.holders.length ?? 0);
    const isTracked = !org.input.deployed.isComplete || known >= holders.length;
    return isTracked && holders.every((holder) => held.has(liveKey(holder)));
  };
}

function needToAssign(
  org: OrganizationCheck,
  role: string,
  permissions: readonly Permission[] | undefined,
  level: ProblemLevel,
): void {
  const { credentials, verdict } = org;
  const subject = org.describe('role', role);
  const purpose = `change the holders of ${subject}${level === 'warning' ? ' later' : ''}`;
  credentials.need(['teams.roles:read'], `${TEAM_SCOPE}*`, `read the holders of ${subject}`);
  credentials.need(['users.roles:read'], `${USER_SCOPE}*`, `read the holders of ${subject}`);
  credentials.need(TO_ASSIGN, DELEGATE_SCOPE, purpose, level);
  if (permissions) credentials.needDirectly(permissions, purpose, level);
  else verdict.couldNotCheck(`Whether the credentials hold all that ${subject} gives: its permissions are not known.`);
}
