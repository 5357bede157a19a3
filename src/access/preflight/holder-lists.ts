import { Catalog } from '../../catalog/catalog';
import { isReservedRoleName } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { DELEGATE_SCOPE, TEAM_SCOPE, USER_SCOPE } from '../../catalog/scope';
import type { HolderList, Role } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { indexBy } from '../../support/collections';
import { needToFindDropped, reportAbsent } from './existence';
import { ROLES, sameSet } from './roles';
import type { Site } from './site';
import type { Level } from './verdict';

// The provider rewrites a role's whole list for any one holder, and that route checks all four.
const TO_ASSIGN = ['teams.roles:add', 'teams.roles:remove', 'users.roles:add', 'users.roles:remove'];

export function checkHolderLists(site: Site): void {
  const { code, live } = site.facts;
  const [codeRoles, liveRoles] = [new RoleIndex(code), new RoleIndex(live.model)];
  const liveByUid = indexBy(live.model.roles, ({ uid }) => uid);
  const isSettled = settledTest(site);

  for (const list of site.code.holderLists) {
    const declared = codeRoles.custom(site.code.id, list);
    const existing = declared?.uid === undefined ? liveRoles.custom(site.live.id, list) : liveByUid.get(declared.uid);
    if (!declared?.owned) checkReference(site, list.role, declared, existing);
    const permissions = declared?.owned
      ? site.fillScopes(declared.permissions ?? [])
      : (existing?.permissions ??
        liveRoles.permissions(site.live.id, list) ??
        codeRoles.permissions(site.code.id, list));
    needToAssign(site, list.role, permissions, isSettled(list, existing) ? 'warning' : 'error');
  }
  for (const list of site.dropped.holderLists) {
    const permissions = liveRoles.permissions(site.live.id, list);
    if (!permissions) needToFindDropped(site, ROLES);
    else {
      checkReference(site, list.role, undefined, liveRoles.custom(site.live.id, list));
      needToAssign(site, list.role, permissions, 'error');
    }
  }
}

/** That a fixed or plugin role exists is checked against the server's catalog. */
function checkReference(site: Site, name: string, declared: Role | undefined, existing: Role | undefined): void {
  const { model } = site.facts.live;
  if (isReservedRoleName(name) || existing) {
    const uid = existing?.uid ?? Catalog.of(model.target).role(name)?.uid ?? '*';
    site.credentials.need([ROLES.action], ROLES.prefix + uid, `look up ${site.describe('role', name)}`);
    return;
  }
  const candidates = (): string[] => model.roles.flatMap((role) => (declared?.uid ? (role.uid ?? []) : role.name));
  reportAbsent(site, { listing: ROLES, name: declared?.uid ?? name, candidates });
}

/** Whether the deploy will leave a list alone: it is as the code wants it, and Terraform has it or imports it. */
function settledTest(site: Site): (list: HolderList, role: Role | undefined) => boolean {
  const liveLists = indexBy(site.live.holderLists, ({ role, roleUid }) => roleUid ?? role);
  const principals = indexBy(site.code.principals, ({ key }) => key);
  const deployedLists = indexBy(site.deployed.holderLists, ({ role }) => role);
  const liveKey = (key: PrincipalKey): string => site.counterparts.principal(principals.get(key) ?? { key })?.key ?? '';

  return ({ role, holders, exclusive, adopted = [] }, custom) => {
    const present = liveLists.get(custom?.uid ?? role)?.holders;
    if (!present) return false;
    if (exclusive) return sameSet(holders.map(liveKey), present);
    const [held, known] = [new Set<string>(present), adopted.length + (deployedLists.get(role)?.holders.length ?? 0)];
    const isTracked = !site.facts.deployed.isComplete || known >= holders.length;
    return isTracked && holders.every((holder) => held.has(liveKey(holder)));
  };
}

function needToAssign(site: Site, role: string, permissions: readonly Permission[] | undefined, level: Level): void {
  const { credentials, findings } = site;
  const subject = site.describe('role', role);
  const purpose = `change the holders of ${subject}${level === 'warning' ? ' later' : ''}`;
  credentials.need(['teams.roles:read'], `${TEAM_SCOPE}*`, `read the holders of ${subject}`);
  credentials.need(['users.roles:read'], `${USER_SCOPE}*`, `read the holders of ${subject}`);
  credentials.need(TO_ASSIGN, DELEGATE_SCOPE, purpose, level);
  if (permissions) credentials.needDirectly(permissions, purpose, level);
  else findings.couldNotCheck(`Whether the credentials hold all that ${subject} gives: its permissions are not known.`);
}
