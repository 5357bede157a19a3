import { Catalog, type RoleDefinition } from '../../catalog/catalog';
import { basicRoleName, EDITABLE_BASIC_ROLES, isPluginAction } from '../../catalog/names';
import { permissionKey, type Permission } from '../../catalog/permission';
import { isBuiltIn, RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { isDefaultGrant } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import { ensureOrganization, type AccessModel, type Organization, type Principal } from '../../model/model';
import { BUILT_IN_ADMIN, describePrincipal, principalName, type PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { indexBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { count, listOf } from '../../support/words';
import type { Change } from '../compare/change';
import { review, type Review } from '../compare/review';
import { bindToServer } from './bind';

/** The members of a team that team sync added. */
type SyncedMembers = (orgId: number, team: PrincipalKey) => readonly PrincipalKey[];

/**
 * A review from the code to the server. What the code leaves open, such as a person's basic role, is taken from the
 * server, so only what the code should account for can differ. Differences that give nobody anything yet, such as a
 * role without holders, are in `unclear`, and are neither widening nor a risk.
 */
export function driftOf(code: AccessModel, live: AccessModel, synced: SyncedMembers): Review {
  const before = bindToServer(code, live);
  const { acknowledgements, customFindings } = before;
  const after = { ...live, organizations: [...live.organizations], name: code.name, acknowledgements, customFindings };
  const [notes, others] = [[...live.unseen], [] as string[]];
  if (code.unclear.length > 0) notes.push(`What ${listOf(code.unclear, 5)} should give is not understood.`);

  before.target = { ...live.target, roles: [...(live.target.roles ?? []), ...basicBaselines(code, live, notes)] };
  compareRoles(before, after, others);
  for (const { id } of [...before.organizations, ...after.organizations]) {
    ensureOrganization(before, id);
    ensureOrganization(after, id);
  }
  for (const declared of before.organizations) {
    const found = ensureOrganization(after, declared.id);
    notes.push(...unlistedAccounts(declared, found), ...dropUnread(declared, live));
    fillPrincipals(declared, found, synced, others);
    fillResources(declared, found, others);
  }

  const nothing = { events: [], unclear: [], harmless: [], places: new Map(), statedRoles: new Set<string>() };
  const compared = review([
    { ...nothing, readings: [{ before, after }], earlierAcknowledgements: acknowledgements, notes },
  ]);
  const changes = compared.changes.filter(({ direction }) => direction !== 'none');
  const unclear = [...others, ...compared.changes.flatMap(idleAssignment)].map((text) => ({
    instance: code.name,
    text,
  }));
  return { ...compared, changes, unclear, changed: changes.length + unclear.length > 0 };
}

/** It changes nobody's access now, and would once the other way goes. */
function idleAssignment({ direction, step, principals: [holder] }: Change): string[] {
  if (direction !== 'none' || step.kind !== 'assignment' || !holder) return [];
  const where = step.isGiven ? 'In Grafana but not in the code' : 'In the code but not in Grafana';
  return [`${where}, ${describePrincipal(holder)} holds role ${step.role.name}. It has all that in other ways too.`];
}

/** The code's catalog cannot know what plugins add to a basic role, so those permissions are taken as they are. */
function basicBaselines(code: AccessModel, live: AccessModel, notes: string[]): RoleDefinition[] {
  const [expected, actual] = [Catalog.of(code.target), Catalog.of(live.target)];
  const isOpen = ({ action }: Permission): boolean =>
    !code.target.pulled && (isPluginAction(action) || !expected.action(action));
  const baselines = EDITABLE_BASIC_ROLES.map((role) => {
    const unchecked = actual.basicPermissions(role).filter(isOpen);
    const defaults = expected.basicPermissions(role).filter(({ action }) => actual.action(action));
    return { name: basicRoleName(role), permissions: [...defaults, ...unchecked], unchecked };
  });
  const skipped = new Set(baselines.flatMap(({ unchecked }) => unchecked.map(permissionKey))).size;
  if (!code.target.pulled) {
    const unchecked = skipped > 0 ? `, which leaves ${count(skipped, 'permission')} unchecked` : '';
    notes.push(`Basic roles are held against the built-in catalog${unchecked}. "grafana-rbac pull" makes this exact.`);
  }
  if (expected.version.release !== actual.version.release)
    notes.push(`The code says ${expected.label}, and the server is ${actual.label}.`);
  return baselines.map(({ name, permissions }) => ({ name, permissions }));
}

function compareRoles(code: AccessModel, live: AccessModel, others: string[]): void {
  const [declared, found] = [new RoleIndex(code), new RoleIndex(live)];
  const keys = (permissions: readonly Permission[] = []): string => permissions.map(permissionKey).sort().join('\n');
  for (const role of code.roles) {
    const actual = found.custom(role.orgId ?? live.defaultOrgId, { role: role.name, roleUid: role.uid });
    if (!actual) others.push(`The role ${role.name} is not in Grafana.`);
    else if (!role.owned) role.permissions = actual.permissions;
    else if (keys(role.permissions) !== keys(actual.permissions))
      others.push(`The role ${role.name} has other permissions than the code gives it.`);
  }
  for (const { name, orgId = live.defaultOrgId } of live.roles) {
    if (!declared.custom(orgId, { role: name })) others.push(`The role ${name} is not in the code.`);
  }
}

function fillPrincipals(code: Organization, live: Organization, synced: SyncedMembers, others: string[]): void {
  const declared = indexBy(code.principals, ({ key }) => key);
  const found = indexBy(live.principals, ({ key }) => key);
  for (const { key } of code.principals)
    if (!found.has(key) && !hasUnknown(key)) others.push(`The ${describePrincipal(key)} is not in Grafana.`);
  const expected = live.principals.map((actual): Principal => {
    const stated = declared.get(actual.key);
    if (stated?.basicRole && !stated.owned && stated.basicRole !== actual.basicRole) {
      others.push(
        `The code says that ${describePrincipal(actual.key)} is ${stated.basicRole}, and in Grafana it is ${actual.basicRole}.`,
      );
    }
    if (!stated?.owned) return actual;
    // The provider leaves synced members, and the built-in admin, out of both lists.
    const exempt = new Set([...synced(live.id, actual.key), BUILT_IN_ADMIN]);
    const list = (name: 'members' | 'admins'): PrincipalKey[] | undefined =>
      stated[name]
        ? [...new Set([...stated[name], ...(actual[name] ?? []).filter((member) => exempt.has(member))])]
        : actual[name];
    return {
      ...stated,
      id: actual.id,
      members: list('members'),
      admins: list('admins'),
      externalGroups: stated.externalGroups ?? actual.externalGroups,
    };
  });
  code.principals = [...expected, ...code.principals.filter(({ key }) => !found.has(key))];
}

/** No drift, since the deploying account is one of them, but worth a look. */
function unlistedAccounts(code: Organization, live: Organization): string[] {
  const declared = new Set(code.principals.map(({ key }) => key));
  const accounts = live.principals
    .filter(
      ({ key, basicRole, disabled }) =>
        key.startsWith('service-account:') && basicRole !== 'None' && !disabled && !declared.has(key),
    )
    .map(({ key, basicRole }) => `${principalName(key)} (${basicRole})`);
  return accounts.length > 0
    ? [`These service accounts have a basic role, and are not in the code: ${listOf(accounts, 10)}.`]
    : [];
}

/** What was not read from the server can be neither absent nor different. */
function dropUnread(code: Organization, { listedKinds }: AccessModel): string[] {
  const unread = code.resources.filter(({ kind }) => !listedKinds.includes(kind));
  code.resources = code.resources.filter(({ kind }) => listedKinds.includes(kind));
  const names = unread.map(({ kind, title, uid }) => `${kind} ${title ?? uid}`);
  return names.length > 0 ? [`Not compared, since their kind is not read from Grafana: ${listOf(names, 10)}.`] : [];
}

function fillResources(code: Organization, live: Organization, others: string[]): void {
  const declared = indexBy(code.resources, resourceKey);
  const found = new Set(live.resources.map(resourceKey));
  for (const resource of code.resources) {
    if (!found.has(resourceKey(resource)) && !isBuiltIn(resource) && (resource.byName || !hasUnknown(resource.uid))) {
      others.push(`The ${resource.kind} ${resource.title ?? resource.uid} is not in Grafana.`);
    }
  }
  for (const actual of live.resources) {
    let stated = declared.get(resourceKey(actual));
    if (!stated) code.resources.push((stated = { ...actual, owned: false, exclusive: false, grants: [] }));
    if (!stated.owned) Object.assign(stated, { parent: actual.parent, title: actual.title });
    if (RESOURCE_KINDS[actual.kind].livesInFolder || stated.exclusive) continue;
    // A data source that the code does not make private may keep Grafana's defaults, or not.
    const named = new Set(stated.grants.map(({ holder }) => holder));
    stated.grants = [
      ...stated.grants,
      ...actual.grants.filter((grant) => !named.has(grant.holder) && isDefaultGrant(actual.kind, grant)),
    ];
  }
}
