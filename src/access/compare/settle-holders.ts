import type { HolderList, Organization } from '../../model/model';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import type { RoleIndex } from '../../model/roles';
import { getOrAdd, indexBy } from '../../support/collections';
import { listOf } from '../../support/words';

/** A role may have holders that neither side lists. They gain and lose with it, so one principal stands for them. */
export function settleHolders(
  before: Organization,
  after: Organization,
  roles: Record<'before' | 'after', RoleIndex>,
  notes: string[],
): void {
  const listsOf = (organization: Organization): ((role: string) => HolderList) => {
    const lists = indexBy(organization.holderLists, ({ role }) => role);
    return (role) =>
      getOrAdd(lists, role, () => {
        const list = { role, holders: [], exclusive: false };
        organization.holderLists.push(list);
        return list;
      });
  };
  const [earlierList, laterList] = [listsOf(before), listsOf(after)];
  const names = new Set([...roles.before.ownedNames(before.id), ...after.holderLists.map(({ role }) => role)]);
  for (const role of names) {
    const [was, is] = [roles.before.custom(before.id, { role }), roles.after.custom(after.id, { role })];
    const [earlier, later] = [earlierList(role), laterList(role)];
    if (was?.owned && is && !is.owned && later.holders.length > 0) keepLetGo(earlier, later, notes);
    const isNew = !was && is?.owned && !is.adopt;
    if (earlier.exclusive || isNew || (!was?.owned && !later.exclusive)) continue;

    const unlisted: PrincipalKey = `holders:${role}`;
    const successor = (was && roles.after.withUid(was.uid)) ?? is;
    const kept = successor && !successor.replaced ? laterList(successor.name) : undefined;
    earlier.holders = [...earlier.holders, unlisted];
    if (kept && !kept.exclusive) kept.holders = [...kept.holders, unlisted];
  }
}

function keepLetGo(earlier: HolderList, later: HolderList, notes: string[]): void {
  const left = later.exclusive ? [] : earlier.holders.filter((holder) => !later.holders.includes(holder));
  if (left.length === 0) return;
  later.holders = [...later.holders, ...left];
  notes.push(
    `The role ${later.role} is let go, so ${listOf(left.map(describePrincipal), 5)} keep it. Revoke it in a deploy of its own first.`,
  );
}
