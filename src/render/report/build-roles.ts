import { abilitiesGivenBy, actionsOfAbilities } from '../../access/audit/role-abilities';
import type { PermissionSource } from '../../access/engine/holdings';
import type { OrgAccess } from '../../access/engine/org-access';
import { plainWords } from '../../access/words/plain-words';
import { basicRoleName, isReservedRoleName } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { getOrAdd, groupBy } from '../../support/collections';
import { inNaturalOrder } from '../../support/natural-order';
import type { PrincipalAt, ReportRole, RoleAt, TextAt } from './data';
import { idMaker, type Table } from './tables';
import { describeAbilitySomewhere } from './wording';

interface ListedRole {
  readonly name: string;
  readonly description?: string;
  readonly permissions?: readonly Permission[];
  readonly basic?: PrincipalKey;
  /** Nobody holds it but those who are listed. */
  exclusive?: boolean;
}

/** The roles of the page, and the one that a source stands for. */
export function buildRoles(
  access: OrgAccess,
  texts: Table<string>,
  principalAt: (key: PrincipalKey) => PrincipalAt,
): { roles: ReportRole[]; roleOf: (source: PermissionSource) => RoleAt | undefined } {
  const listed = inNaturalOrder(listRoles(access), ({ name }) => name);
  const byName = groupBy(listed.entries(), ([, { name, basic }]) => (basic ? `basic role ${basic}` : `role ${name}`));
  const idOf = idMaker();
  const inAbilities = actionsOfAbilities(access);
  const inWords = (permissions: readonly Permission[]): TextAt[] =>
    plainWords(permissions, access.directory).map(({ text }) => texts.add(text));
  const roles = listed.map(({ name, description, permissions, basic, exclusive }) => ({
    id: idOf(name),
    name,
    description: description || undefined,
    basic: basic && principalAt(basic),
    statements: permissions && inWords(permissions),
    otherRights: inWords((permissions ?? []).filter(({ action }) => !inAbilities.has(action))),
    abilities: abilitiesGivenBy(access, permissions ?? []).map(({ kind, ability }) =>
      texts.add(describeAbilitySomewhere(kind, ability)),
    ),
    permissions: (permissions ?? []).map(({ action, scope }) => [texts.add(action), texts.add(scope)] as const),
    unseen:
      exclusive || basic || access.model.source === 'live'
        ? []
        : [texts.add('Others may have been given this role outside the code.')],
  }));
  const roleOf = ({ origin, holder, permissions }: PermissionSource): RoleAt | undefined => {
    if (origin.kind === 'basic role') return byName.get(`basic role ${holder}`)?.[0][0];
    // A global role and a local one may have one name.
    const namesakes = origin.kind === 'role' ? byName.get(`role ${origin.role}`) : undefined;
    return (namesakes?.find(([, role]) => role.permissions === permissions) ?? namesakes?.[0])?.[0];
  };
  return { roles, roleOf };
}

/** Every custom role, and the built-in ones that somebody holds. */
function listRoles(access: OrgAccess): ListedRole[] {
  const { model, orgId, organization } = access;
  const index = new RoleIndex(model);
  const found = new Map<unknown, ListedRole>();
  const add = (list: { role: string; roleUid?: string }): ListedRole => {
    const custom = index.custom(orgId, list);
    return getOrAdd(found, custom ?? list.role, () => ({
      name: list.role,
      description: custom?.description,
      permissions: index.permissions(orgId, list),
    }));
  };
  for (const list of organization.holderLists) add(list).exclusive ||= list.exclusive;
  for (const { name, uid, orgId: home = orgId } of model.roles)
    if (home === orgId && !isReservedRoleName(name)) add({ role: name, roleUid: uid });
  const basics = access.principals().flatMap((key) => {
    const role = basicRoleOf(key);
    const source = access.directly(key).sources.find(({ origin }) => origin.kind === 'basic role');
    return role && source ? [{ name: basicRoleName(role), permissions: source.permissions, basic: key }] : [];
  });
  return [...basics, ...found.values()];
}
