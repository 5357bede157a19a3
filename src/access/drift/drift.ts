import { Catalog, type RoleDefinition } from '../../catalog/catalog';
import { basicRoleName, EDITABLE_BASIC_ROLES, isPluginAction } from '../../catalog/names';
import { permissionKey, type Permission } from '../../catalog/permission';
import { isBuiltIn } from '../../catalog/resource-kinds';
import { resourceKey } from '../../model/merge';
import { ensureOrganization, type AccessModel, type Organization, type Principal } from '../../model/model';
import {
  BUILT_IN_ADMIN,
  describePrincipal,
  principalKind,
  principalName,
  type PrincipalKey,
} from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { indexBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { count, listOf, someOf } from '../../support/words';
import type { Change } from '../compare/change';
import { review, type Review } from '../compare/review';
import type { OrganizationFacts, ServerFacts } from '../server/facts';
import { inServerSpelling } from '../server/spelling';
import { bindToServer } from './bind';
import { compareDefaultGrants } from './default-grants';
import { ExpectedGrants } from './expected-grants';
import { corePermissionsOfPlugins } from './plugin-permissions';
import { dropMissingOptional, dropUnlicensed, dropUnread, readTest } from './uncompared';
import { compareWaysIn } from './ways-in';

/**
 * A review from the code to the server. What the code leaves open, such as a person's basic role, is taken from the
 * server, so only what the code should account for can differ. Differences that give nobody anything yet, such as a
 * role without holders, are in `unclear`, and are neither widening nor a risk.
 */
export function driftOf(code: AccessModel, live: AccessModel, { facts, unlicensed }: ServerFacts): Review {
  const before = bindToServer(inServerSpelling(code, live), live);
  const { acknowledgements, customFindings } = before;
  const after = { ...live, organizations: [...live.organizations], name: code.name, acknowledgements, customFindings };
  const notes = [...live.unseen];
  const others = dropUnlicensed(before, live, unlicensed);
  if (code.unclear.length > 0) notes.push(`What ${someOf(code.unclear)} should give is not understood.`);

  const waysIn = compareWaysIn(before, after);
  others.push(...waysIn.differences);
  notes.push(...waysIn.notes);
  const { anonymous } = code.target;
  before.target = {
    ...live.target,
    anonymous,
    roles: [...(live.target.roles ?? []), ...basicBaselines(code, live, notes)],
  };
  notes.push(...dropMissingOptional(before, live, facts));
  compareRoles(before, after, others);
  for (const { id } of [...before.organizations, ...after.organizations]) {
    ensureOrganization(before, id);
    ensureOrganization(after, id);
  }
  for (const declared of before.organizations) {
    const found = ensureOrganization(after, declared.id);
    const known = facts.get(declared.id) ?? {};
    notes.push(...unlistedAccounts(declared, found), ...dropUnread(declared, readTest(live, found, known)));
    const defaults = compareDefaultGrants(declared, found);
    const differences = [...defaults.differences];
    notes.push(...defaults.notes);
    const expected = new ExpectedGrants(live, declared, known);
    notes.push(...expectTeamCreator(declared, found, known));
    fillPrincipals(declared, found, known, differences);
    fillResources(declared, found, expected, differences);
    const where = declared.id === before.defaultOrgId ? '' : `In organization ${declared.id}: `;
    others.push(...differences.map((sentence) => where + sentence));
    notes.push(...expected.notes());
  }

  const nothing = { events: [], unclear: [], harmless: [], places: new Map(), statedRoles: new Set<string>() };
  const compared = review([
    { ...nothing, readings: [{ before, after }], earlierAcknowledgements: acknowledgements, notes },
  ]);
  const changes = compared.changes.filter(({ direction }) => direction !== 'none');
  const unclear = [...others, ...compared.changes.flatMap(idleDifference)].map((text) => ({
    instance: code.name,
    text,
  }));
  return { ...compared, changes, unclear, changed: changes.length + unclear.length > 0 };
}

/** It changes nobody's access now, and would with the next change of grants or roles. */
function idleDifference({ direction, step, principals: [holder] }: Change): string[] {
  if (direction !== 'none') return [];
  if (step.kind === 'move') {
    const [stated, actual] = [step.from, step.to].map((folder) => (folder ? `in folder ${folder.name}` : 'at the top'));
    return [`The code has ${step.what.noun} ${step.what.name} ${stated}, and in Grafana it is ${actual}.`];
  }
  if (step.kind !== 'assignment' || !holder) return [];
  const where = step.isGiven ? 'In Grafana but not in the code' : 'In the code but not in Grafana';
  return [`${where}, ${describePrincipal(holder)} holds role ${step.role.name}. It has all that in other ways too.`];
}

/** The code's catalog cannot know what plugins add to a basic role, so those permissions are taken as they are. */
function basicBaselines(code: AccessModel, live: AccessModel, notes: string[]): RoleDefinition[] {
  const expected = Catalog.of(code.target);
  const actual = Catalog.of(live.target);
  const ofPlugins = corePermissionsOfPlugins(actual);
  const isOpen = ({ action, scope }: Permission): boolean =>
    !code.target.pulled &&
    (isPluginAction(action) || !expected.action(action) || ofPlugins.has(permissionKey({ action, scope })));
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
  const declared = new RoleIndex(code);
  const found = new RoleIndex(live);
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

/** Grafana makes a person who creates a team its admin. Only the user of the credentials is taken for that person. */
function expectTeamCreator(code: Organization, live: Organization, { callerKey }: OrganizationFacts): string[] {
  if (!callerKey || principalKind(callerKey) !== 'user') return [];
  const administered = new Set(
    live.principals.filter(({ admins }) => admins?.includes(callerKey)).map(({ key }) => key),
  );
  const teams = code.principals.filter(
    ({ key, owned, members, admins }) =>
      owned && members && !admins && !members.includes(callerKey) && administered.has(key),
  );
  for (const team of teams) team.admins = [callerKey];
  const names = listOf(
    teams.map(({ key }) => principalName(key)),
    10,
  );
  return teams.length > 0
    ? [`Grafana made ${describePrincipal(callerKey)} an admin of the teams that it created: ${names}.`]
    : [];
}

function fillPrincipals(code: Organization, live: Organization, facts: OrganizationFacts, others: string[]): void {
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
    // The provider leaves out the built-in admin and whom team sync added. Team sync makes nobody an admin, though.
    const exempt = {
      members: [...(facts.syncedMembers?.get(actual.key) ?? []), BUILT_IN_ADMIN],
      admins: [BUILT_IN_ADMIN],
    };
    // An admin is a member too, so code that lists the members has said who is in the team.
    const listed = { members: stated.members, admins: stated.admins ?? (stated.members && []) };
    const list = (name: 'members' | 'admins'): PrincipalKey[] | undefined =>
      listed[name]
        ? [...new Set([...listed[name], ...(actual[name] ?? []).filter((member) => exempt[name].includes(member))])]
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

function fillResources(code: Organization, live: Organization, expected: ExpectedGrants, others: string[]): void {
  const declared = indexBy(code.resources, resourceKey);
  const found = new Set(live.resources.map(resourceKey));
  // A missing account is said with the principals.
  for (const resource of code.resources.filter(({ kind }) => kind !== 'service account')) {
    if (!found.has(resourceKey(resource)) && !isBuiltIn(resource) && (resource.byName || !hasUnknown(resource.uid))) {
      others.push(`The ${resource.kind} ${resource.title ?? resource.uid} is not in Grafana.`);
    }
  }
  for (const actual of live.resources) {
    let stated = declared.get(resourceKey(actual));
    if (!stated) code.resources.push((stated = { ...actual, owned: false, exclusive: false, grants: [] }));
    if (!stated.owned || stated.kind === 'dashboard') {
      stated.title = actual.title;
      // Answers from the code rest on a stated folder, so it is compared although no deploy sets it.
      if (stated.parent === undefined || hasUnknown(stated.parent ?? '') || actual.parent === undefined)
        stated.parent = actual.parent;
    }
    // Rules that the code does not manage, or that Grafana does not show, cannot differ.
    if (!stated.labelRules || !actual.labelRules) stated.labelRules = actual.labelRules;
    stated.overwritesLabelRules = undefined;
    stated.grants = [...stated.grants, ...expected.on(stated, actual)];
  }
}
