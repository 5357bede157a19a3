import { groupBy, indexBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import type { Principal, Resource, Role } from '../model';
import { describePrincipal, formerKeys, principalKind } from '../principal';
import type { Problems } from './problem';

// References and owned objects are joined by name. These refuse what that would join, or keep apart, wrongly.

/** Those of one organization, in all parts. A lookup by an old name would work until the rename is deployed. */
export function checkRenamedPrincipals(principals: readonly Principal[], problems: Problems): void {
  const renamed = new Map(principals.flatMap((principal) => formerKeys(principal).map((key) => [key, principal])));
  for (const { key, place, owned } of principals) {
    const current = renamed.get(key);
    // Two owners of one name are reported as that.
    if (current && !(owned && current.owned))
      problems.error(
        'former-name',
        place,
        `The ${describePrincipal(key)} is renamed. Refer to ${describePrincipal(current.key)}.`,
        key,
      );
  }
}

/** Those of one organization, in one part. */
export function checkGivenIds(principals: readonly Principal[], problems: Problems): void {
  for (const [key, same] of groupBy(principals, (principal) => principal.key)) {
    const given = same.find(({ byId }) => byId);
    const other = given && same.find(({ id }) => id !== given.id);
    if (other)
      problems.error(
        'same-name-other-id',
        given.place,
        `${other.place} is called ${describePrincipal(key)} too. Give fromId() another name, or use that object.`,
        key,
      );
  }
  const byId = principals.filter((principal) => principal.byId);
  for (const [first, ...others] of groupBy(byId, ({ key, id }) => `${principalKind(key)} ${id}`).values()) {
    for (const { place } of others.filter(({ key }) => key !== first.key)) {
      problems.error(
        'same-id-other-name',
        place,
        `${first.place} has the same id under another name. Dropping either would revoke what both hold: use one name.`,
        first.key,
      );
    }
  }
}

export function checkRoleReferences(roles: readonly Role[], problems: Problems): void {
  const owned = roles.filter((role) => role.owned);
  const byUid = indexBy(owned, ({ uid }) => uid);
  const byFormerName = groupBy(owned, ({ formerName }) => formerName);
  const names = new Set(owned.map(({ name }) => name));
  for (const { name, uid, orgId, place } of roles.filter((role) => !role.owned)) {
    const renamed = names.has(name)
      ? undefined
      : byFormerName.get(name)?.find((role) => (role.orgId ?? orgId) === orgId);
    const same = renamed ?? (uid === undefined || hasUnknown(uid) ? undefined : byUid.get(uid));
    if (same && same.name !== name)
      problems.error(
        'former-name',
        place,
        `This is the role that ${same.place} calls ${quote(same.name)}. Refer to it by that name.`,
        name,
      );
  }
}

/** The declarations of one folder or data source. */
export function checkPrivacyAgrees(same: readonly Resource[], problems: Problems): void {
  const closed = same.find(({ exclusive }) => exclusive);
  const open = closed && same.find(({ grants }) => grants.some(({ byDefault }) => byDefault));
  if (open)
    problems.error(
      'private-and-open',
      closed.place,
      `It is private here, and open at ${open.place}. State "private" once.`,
    );
}

/** What two stacks only say about one resource. */
export function checkStatementsAgree(same: readonly Resource[], problems: Problems): void {
  if (same.length < 2) return;
  const differ = (field: 'parent' | 'defaultGrants'): [Resource, Resource] | undefined => {
    const [first, ...others] = same.filter((each) => each[field] !== undefined);
    const other = others.find((each) => each[field] !== first?.[field]);
    return first && other && [first, other];
  };
  const grants = differ('defaultGrants');
  const parents = differ('parent');
  if (grants) {
    const [{ place }, other] = grants;
    problems.error(
      'conflicting-options',
      other.place,
      `Its "defaultGrants" differs from that at ${place}. State it once.`,
    );
  }
  if (parents) {
    const [first, other] = parents;
    const outcome = same.some(({ owned }) => owned) ? 'its owner is believed' : 'where it is counts as not known';
    problems.warn(
      'conflicting-options',
      other.place,
      `It is in another folder at ${first.place}, so ${outcome}. State that once.`,
    );
  }
}
