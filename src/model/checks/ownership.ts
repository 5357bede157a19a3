import { groupBy } from '../../support/collections';
import { quote } from '../../support/words';
import { resourceKey } from '../merge';
import type { AccessModel } from '../model';
import { describePrincipal, formerKeys, type PrincipalKey } from '../principal';
import { givenName } from '../resource-names';
import { RoleIndex } from '../roles';
import {
  checkGivenIds,
  checkPrivacyAgrees,
  checkRenamedPrincipals,
  checkRoleReferences,
  checkStatementsAgree,
} from './identities';
import type { Problems } from './problem';

interface Placed {
  readonly place?: string;
}

/** A claim on a holder list or a permission list by one part. */
interface ListClaim extends Placed {
  readonly part: AccessModel;
  readonly key: string;
  /** The list, as the start of a sentence. */
  readonly what: string;
  readonly exclusive: boolean;
  readonly holders: readonly PrincipalKey[];
}

/** Each object, list and grant of one Grafana has one owner, across all the parts that declare it. */
export function checkOwnership(parts: readonly AccessModel[], merged: AccessModel, problems: Problems): void {
  const once = <T extends Placed>(
    items: T[],
    keyOf: (item: T) => string,
    describe: (item: T) => string,
    fix: string,
  ): void => {
    for (const [key, [first, ...others]] of groupBy(items, keyOf)) {
      for (const { place } of others)
        problems.error(
          'declared-twice',
          place,
          `${describe(first)} is already declared at ${first.place}. ${fix}`,
          key,
        );
    }
  };
  const roles = parts.flatMap((part) => part.roles).filter(({ owned }) => owned);
  const globalNames = new Set(roles.filter(({ orgId }) => orgId === undefined).map(({ name }) => name));
  const inOrg = (id: number | undefined): string => (id === merged.defaultOrgId ? '' : ` in organization ${id}`);
  const before = problems.errorCount;
  once(
    roles,
    ({ name, orgId }) => `role ${globalNames.has(name) ? 'global' : orgId} ${name}`,
    ({ name, orgId }) => `The role ${quote(name)}${globalNames.has(name) ? '' : inOrg(orgId)}`,
    'Give one of them another "name".',
  );
  // Roles of one name derive one uid, which would only repeat the message above.
  const named = problems.errorCount > before ? [...groupBy(roles, ({ name }) => name).values()].map(([r]) => r) : roles;
  once(
    named.filter(({ uid }) => uid !== undefined),
    ({ uid }) => `uid ${uid}`,
    ({ uid = '' }) => `The role uid ${quote(uid)}`,
    'A uid is unique across organizations, and a renamed role keeps its first: give this one another "uid".',
  );
  once(
    parts.flatMap((part) => part.basicRoleEdits),
    ({ role }) => `basic:${role}`,
    ({ role }) => `An edit of ${role}`,
    'Put all its edits in one BasicRole, in one stack.',
  );

  checkRoleReferences(
    parts.flatMap((part) => part.roles),
    problems,
  );

  const roleIndex = new RoleIndex(merged);
  for (const { id } of merged.organizations) {
    const sides = parts.flatMap((part) =>
      part.organizations.filter((org) => org.id === id).map((org) => ({ part, org })),
    );
    const principals = sides.flatMap(({ org }) => org.principals);
    const resources = sides.flatMap(({ org }) => org.resources);

    const owned = principals.filter((principal) => principal.owned);
    const names = owned.flatMap((each) => [each.key, ...formerKeys(each)].map((key) => ({ key, place: each.place })));
    once(
      names,
      ({ key }) => key,
      ({ key }) => `The ${describePrincipal(key)}`,
      'Declare it once, and refer to it with fromName(). A name in "renamedFrom" counts too.',
    );
    once(
      resources.filter((resource) => resource.owned),
      resourceKey,
      ({ kind, uid }) => `The ${kind} uid ${quote(uid)}`,
      'Declare it once, and refer to it with Folder.fromUid().',
    );
    checkRenamedPrincipals(principals, problems);
    for (const { org } of sides) checkGivenIds(org.principals, problems);
    for (const same of groupBy(resources, resourceKey).values()) {
      checkPrivacyAgrees(same, problems);
      checkStatementsAgree(same, problems);
    }

    const claims = sides.flatMap(({ part, org }): ListClaim[] => [
      ...org.holderLists.map((list) => {
        const name = roleIndex.custom(id, list)?.name ?? list.role;
        return { ...list, part, key: `role:${name}`, what: `The holders of ${quote(name)}` };
      }),
      ...org.resources.map((resource) => ({
        ...resource,
        part,
        // Each stack has a placeholder of its own for an account's id.
        key: resourceKey(resource.kind === 'service account' ? { ...resource, uid: givenName(resource) } : resource),
        what: `The grants on ${resource.kind} ${givenName(resource)}`,
        holders: resource.grants.map(({ holder }) => holder),
      })),
    ]);
    const made = claims.filter(({ exclusive, holders }) => exclusive || holders.length > 0);
    for (const same of groupBy(made, ({ key }) => key).values()) if (same.length > 1) checkClaims(same, problems);
  }
}

function checkClaims(claims: readonly ListClaim[], problems: Problems): void {
  const owner = claims.find(({ exclusive }) => exclusive);
  const makers = new Map<PrincipalKey, ListClaim>();
  for (const claim of claims) {
    if (owner && claim.part !== owner.part) {
      problems.error(
        'list-owned-elsewhere',
        claim.place,
        `${claim.what} are one list, and ${owner.place} owns all of it. Each deploy would undo the other's. Make these grants there.`,
        claim.key,
      );
      continue;
    }
    for (const holder of claim.holders) {
      const maker = makers.get(holder) ?? claim;
      makers.set(holder, maker);
      if (maker.part === claim.part) continue;
      problems.error(
        'granted-elsewhere',
        claim.place,
        `${claim.what} already include ${describePrincipal(holder)}, at ${maker.place}. Dropping either would revoke it: keep one.`,
        holder,
      );
    }
  }
}
