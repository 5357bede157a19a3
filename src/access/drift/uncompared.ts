import { accountFinder } from '../../model/accounts';
import { hasGrantList } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { AccessModel, Organization, Resource, Role } from '../../model/model';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { hasUnknown } from '../../support/unknown';
import { listOf } from '../../support/words';
import type { LicensedFeature, OrganizationFacts, ServerFacts } from '../server/facts';

// Each function takes out of the code's model what cannot differ from the server, and returns sentences that say so.

const MOST_NAMED = 10;

/** Which of the parts that take a licence the code uses. */
export function licensedFeaturesOf({ roles, basicRoleEdits, organizations }: AccessModel): LicensedFeature[] {
  const inAny = (test: (organization: Organization) => boolean): boolean => organizations.some(test);
  const uses: Record<LicensedFeature, boolean> = {
    'role API':
      roles.some(({ owned }) => owned) ||
      basicRoleEdits.length > 0 ||
      inAny(({ holderLists }) => holderLists.length > 0),
    'team sync': inAny(({ principals }) => principals.some(({ externalGroups }) => externalGroups)),
    'data source grants': inAny(({ resources }) =>
      resources.some((each) => each.kind === 'data source' && hasGrantList(each)),
    ),
  };
  return (Object.keys(uses) as LicensedFeature[]).filter((feature) => uses[feature]);
}

/** These are differences, and no mere notes: the code asks for what this server cannot be given. */
export function dropUnlicensed(
  code: AccessModel,
  live: AccessModel,
  unlicensed: ReadonlySet<LicensedFeature>,
): string[] {
  const lacking = licensedFeaturesOf(code).filter((feature) => unlicensed.has(feature));
  if (unlicensed.has('role API') && live.target.edition !== 'oss') {
    Object.assign(code, { roles: [], basicRoleEdits: [] });
    for (const organization of code.organizations) organization.holderLists = [];
  }
  if (unlicensed.has('team sync')) {
    for (const principal of code.organizations.flatMap(({ principals }) => principals)) delete principal.externalGroups;
  }
  return lacking.map((feature) => `The server has no ${feature}, which the code needs. Check its licence.`);
}

/** What was not read from the server can be neither absent nor different. */
export function dropUnread(code: Organization, wasRead: ReadTest): string[] {
  const unread = code.resources.filter((resource) => !wasRead(resource));
  code.resources = code.resources.filter(wasRead);
  const names = unread.map(({ kind, title, uid }) => `${kind} ${title ?? uid}`);
  return names.length > 0 ? [`Not compared, since they are not read from Grafana: ${listOf(names, MOST_NAMED)}.`] : [];
}

/** Whether the server told the grants on a resource, or that there is no such resource. */
export type ReadTest = (resource: Resource) => boolean;

export function readTest(
  { listedKinds }: AccessModel,
  live: Organization,
  { absent }: OrganizationFacts = {},
): ReadTest {
  const read = new Set(live.resources.filter(({ exclusive }) => exclusive).map(resourceKey));
  return (resource) => {
    const { kind, uid } = resource;
    if ((kind === 'dashboard' || kind === 'policy tree') && hasUnknown(uid)) return false;
    return listedKinds.includes(kind) || read.has(resourceKey(resource)) || absent?.has(resourceKey(resource)) === true;
  };
}

/** A deploy skips an optional reference that Grafana lacks, with all that is given to it or on it. */
export function dropMissingOptional(code: AccessModel, live: AccessModel, facts: ServerFacts['facts']): string[] {
  return code.organizations.flatMap((organization) => {
    const found = live.organizations.find(({ id }) => id === organization.id);
    return found ? dropMissingIn(organization, found, code.roles, readTest(live, found, facts.get(found.id))) : [];
  });
}

function dropMissingIn(code: Organization, live: Organization, roles: readonly Role[], wasRead: ReadTest): string[] {
  const present = new Set([...live.principals.map(({ key }) => key), ...live.resources.map(resourceKey)]);
  const principals = new Set(
    code.principals.filter(({ key, optional }) => optional && !present.has(key)).map(({ key }) => key),
  );
  const resources = new Set(
    code.resources.filter(
      (each) => each.optional && !present.has(resourceKey(each)) && (each.kind !== 'dashboard' || wasRead(each)),
    ),
  );
  const accountOf = accountFinder(code);
  const stays = (key: PrincipalKey): boolean => !principals.has(key);
  const isOfMissingAccount = (resource: Resource): boolean => {
    const account = accountOf(resource);
    return account !== undefined && !stays(account.key);
  };

  const missingIds = [
    ...code.principals.filter(({ key }) => !stays(key)).map(({ id = '' }) => id),
    ...[...resources].map(({ uid }) => uid),
  ].filter(hasUnknown);
  for (const role of roles) {
    role.permissions &&= role.permissions.filter(({ scope }) => !missingIds.some((id) => scope.includes(id)));
  }
  code.principals = code.principals
    .filter(({ key }) => stays(key))
    .map((each) => ({ ...each, members: each.members?.filter(stays), admins: each.admins?.filter(stays) }));
  for (const list of code.holderLists) list.holders = list.holders.filter(stays);
  code.resources = code.resources.filter((each) => !resources.has(each) && !isOfMissingAccount(each));
  for (const resource of code.resources) resource.grants = resource.grants.filter(({ holder }) => stays(holder));
  const names = [
    ...[...principals].map(describePrincipal),
    ...[...resources].map(({ kind, title, uid }) => `${kind} ${title ?? uid}`),
  ];
  return names.length > 0
    ? [`Optional, and not in Grafana, so they are given nothing: ${listOf(names, MOST_NAMED)}.`]
    : [];
}
