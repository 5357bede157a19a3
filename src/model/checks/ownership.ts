import { groupBy } from '../../support/collections';
import { quote } from '../../support/words';
import { resourceKey } from '../merge';
import type { AccessModel, Organization } from '../model';
import { describePrincipal, principalKind, type PrincipalKey } from '../principal';
import { RoleIndex } from '../roles';
import type { Problems } from './problem';

interface Placed {
  readonly place?: string;
}

/** A claim on a holder list or a permission list by one part. */
interface ListClaim extends Placed {
  readonly part: AccessModel;
  readonly what: string;
  readonly exclusive: boolean;
  readonly holders: readonly PrincipalKey[];
}

/** Each object, list and grant of one Grafana has one owner, across all the parts that declare it. */
export function checkOwnership(parts: readonly AccessModel[], whole: AccessModel, problems: Problems): void {
  const once = <T extends Placed>(items: T[], describe: (item: T) => string, fix: string): void => {
    for (const [what, [first, ...others]] of groupBy(items, describe)) {
      for (const { place } of others) problems.error(place, `${what} is already declared at ${first.place}. ${fix}`);
    }
  };
  const roles = parts.flatMap((part) => part.roles).filter(({ owned }) => owned);
  const globalNames = new Set(roles.filter(({ orgId }) => orgId === undefined).map(({ name }) => name));
  const inOrg = (id: number | undefined): string => (id === whole.defaultOrgId ? '' : ` in organization ${id}`);
  const before = problems.errorCount;
  once(
    roles,
    ({ name, orgId }) => `The role ${quote(name)}${globalNames.has(name) ? '' : inOrg(orgId)}`,
    'Give one of them another "name".',
  );
  // Roles of one name derive one uid, which would only repeat the message above.
  const named = problems.errorCount > before ? [...groupBy(roles, ({ name }) => name).values()].map(([r]) => r) : roles;
  once(
    named.filter(({ uid }) => uid !== undefined),
    ({ uid = '' }) => `The role uid ${quote(uid)}`,
    'A uid is unique across organizations: change or leave out "uid".',
  );
  once(
    parts.flatMap((part) => part.basicRoleEdits),
    ({ role }) => `An edit of ${role}`,
    'Put all its edits in one BasicRole, in one stack.',
  );

  const roleIndex = new RoleIndex(whole);
  for (const { id } of whole.organizations) {
    const sides = parts.flatMap((part) =>
      part.organizations.filter((org) => org.id === id).map((org) => ({ part, org })),
    );
    const principals = sides.flatMap(({ org }) => org.principals);
    const folders = sides.flatMap(({ org }) => org.resources).filter(({ owned }) => owned);
    const names = principals.flatMap(({ key, place, owned, formerNames = [] }) =>
      owned
        ? [key, ...formerNames.map((name): PrincipalKey => `${principalKind(key)}:${name}`)].map((k) => ({
            key: k,
            place,
          }))
        : [],
    );
    once(
      names,
      ({ key }) => `The ${describePrincipal(key)}`,
      'Declare it once, and refer to it with fromName(). A name in "renamedFrom" counts too.',
    );
    once(
      folders,
      ({ uid }) => `The folder uid ${quote(uid)}`,
      'Declare it once, and refer to it with Folder.fromUid().',
    );
    checkStaleReferences(
      sides.map(({ org }) => org),
      problems,
    );

    const claims = sides.flatMap(({ part, org }): ListClaim[] => [
      ...org.holderLists.map((list) => ({
        ...list,
        part,
        what: `The holders of ${quote(roleIndex.custom(id, list)?.name ?? list.role)}`,
      })),
      ...org.resources.map((resource) => ({
        ...resource,
        part,
        what: `The grants on ${resourceKey(resource).replace(':', ' ')}`,
        holders: resource.grants.map(({ holder }) => holder),
      })),
    ]);
    const made = claims.filter(({ exclusive, holders }) => exclusive || holders.length > 0);
    for (const same of groupBy(made, ({ what }) => what).values()) if (same.length > 1) checkClaims(same, problems);
  }
}

function checkClaims(claims: readonly ListClaim[], problems: Problems): void {
  const owner = claims.find(({ exclusive }) => exclusive);
  const makers = new Map<PrincipalKey, ListClaim>();
  for (const claim of claims) {
    if (owner && claim.part !== owner.part) {
      problems.error(
        claim.place,
        `${claim.what} are one list, and ${owner.place} owns all of it. Each deploy would undo the other's. Make these grants there.`,
      );
      continue;
    }
    for (const holder of claim.holders) {
      const maker = makers.get(holder) ?? claim;
      makers.set(holder, maker);
      if (maker.part === claim.part) continue;
      problems.error(
        claim.place,
        `${claim.what} already include ${describePrincipal(holder)}, at ${maker.place}. Dropping either would revoke it: keep one.`,
      );
    }
  }
}

/** A lookup by the old name would work until the rename is deployed, and then never again. */
function checkStaleReferences(organizations: readonly Organization[], problems: Problems): void {
  const principals = organizations.flatMap((organization) => organization.principals);
  const renamed = new Map(
    principals.flatMap(({ key, formerNames = [] }) =>
      formerNames.map((name) => [`${principalKind(key)}:${name}`, key]),
    ),
  );
  for (const { key, place, owned } of principals) {
    const current = owned ? undefined : renamed.get(key);
    if (current)
      problems.error(place, `The ${describePrincipal(key)} is renamed. Refer to ${describePrincipal(current)}.`);
  }
}
