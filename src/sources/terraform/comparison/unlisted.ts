import { Catalog } from '../../../catalog/catalog';
import { permissionKey } from '../../../catalog/permission';
import { unlistedDefault } from '../../../catalog/unlisted-defaults';
import { accountFinder } from '../../../model/accounts';
import { placeKey, type ClosedList, type ComparisonEvent, type Reading } from '../../../model/comparison';
import { unconditionalDefaults } from '../../../model/grants';
import { resourceKey } from '../../../model/merge';
import {
  ensureOrganization,
  isCreated,
  viaKey,
  type AccessModel,
  type HolderList,
  type Organization,
} from '../../../model/model';
import { describePrincipal, type PrincipalKey } from '../../../model/principal';
import { RoleIndex } from '../../../model/roles';
import { getOrAdd, indexBy } from '../../../support/collections';
import { someOf } from '../../../support/words';
import type { Block } from '../syntax/block';
import type { ReadInstance } from '../to-model/read-blocks';

/** Adds the holders that no block lists, and that still gain or lose. Returns the lists whose others cannot be named. */
export function addUnlisted({ before, after }: Reading, events: readonly ComparisonEvent[]): ClosedList[] {
  addUnlistedDefaults(before, after);
  addUnlistedDefaults(after, before);
  const roles = { before: new RoleIndex(before), after: new RoleIndex(after) };
  const deleted = new Set(
    events.flatMap((event) => (event.kind === 'deletion' && 'role' in event.of ? [event.of.role] : [])),
  );
  return [...new Set([...before.organizations, ...after.organizations].map(({ id }) => id))].flatMap((id) => {
    const earlier = ensureOrganization(before, id);
    const later = ensureOrganization(after, id);
    addUnlistedHolders(earlier, later, roles, deleted);
    return addUnlistedGrants(earlier, later);
  });
}

/** What one side removes from a basic role, the other has, also where the catalog does not know that it is there. */
function addUnlistedDefaults(removing: AccessModel, other: AccessModel): void {
  const catalog = Catalog.of(other.target);
  if (other.target.pulled) return;
  for (const { role, remove } of removing.basicRoleEdits) {
    const nearby = catalog.neighbours().flatMap((neighbour) => neighbour.basicPermissions(role).map(permissionKey));
    const add = remove.filter(
      (permission) =>
        catalog.isApproximate ||
        catalog.isOutdated ||
        !catalog.action(permission.action) ||
        nearby.includes(permissionKey(permission)) ||
        unlistedDefault(catalog, role, permission.action),
    );
    if (add.length > 0) other.basicRoleEdits.push({ role, add, remove: [] });
  }
}

/** A role that exists may have holders that nobody listed. One principal stands for them all. */
function addUnlistedHolders(
  before: Organization,
  after: Organization,
  roles: Readonly<Record<'before' | 'after', RoleIndex>>,
  deleted: ReadonlySet<string>,
): void {
  const earlierList = listsOf(before);
  const laterList = listsOf(after);
  const exclusive = after.holderLists.filter((list) => list.exclusive).map(({ role }) => role);
  const owned = [...roles.before.ownedNames(before.id), ...roles.after.ownedNames(after.id)];
  for (const role of new Set([...owned, ...exclusive])) {
    const was = roles.before.custom(before.id, { role });
    const is = roles.after.custom(after.id, { role });
    const earlier = earlierList(role);
    const later = laterList(role);
    const isNew = isCreated(is) && !was?.owned;
    if (earlier.exclusive || isNew) continue;
    earlier.holders = [...earlier.holders, `holders:${role}`];
    if (!later.exclusive && !deleted.has(role)) later.holders = [...later.holders, `holders:${role}`];
  }
}

function listsOf(organization: Organization): (role: string) => HolderList {
  const lists = indexBy(organization.holderLists, ({ role }) => role);
  return (role) =>
    getOrAdd(lists, role, () => {
      const list = { role, holders: [], exclusive: false };
      organization.holderLists.push(list);
      return list;
    });
}

/** A list that becomes the whole one wipes grants that were never read. Of those, Grafana's defaults can be named. */
function addUnlistedGrants(before: Organization, after: Organization): ClosedList[] {
  const earlier = indexBy(before.resources, resourceKey);
  const accountBefore = accountFinder(before);
  const accountAfter = accountFinder(after);
  return after.resources.flatMap((resource) => {
    const { kind, uid, exclusive } = resource;
    const account = accountAfter(resource);
    const { owned, adopt } = account ?? resource;
    let known = earlier.get(resourceKey(resource));
    if (!exclusive || known?.exclusive || (owned && !adopt && !known && !accountBefore(resource)?.owned)) return [];
    if (!known) before.resources.push((known = { ...resource, grants: [], exclusive: false }));
    const mentioned = new Set([...known.grants, ...resource.grants].map(({ holder }) => holder));
    known.grants = [...known.grants, ...unconditionalDefaults(kind).filter(({ holder }) => !mentioned.has(holder))];
    const isAdoptable = Boolean(account?.owned && !adopt);
    return [{ kind: 'closed list', orgId: after.id, resource: { kind, uid }, isAdoptable }];
  });
}

/** A role that is let go keeps the holders of its forgotten list, although the code names only some of them now. */
export function keptHolderNotes({ model, places }: ReadInstance): string[] {
  return model.organizations.flatMap(({ id, holderLists }) =>
    holderLists.flatMap(({ role, holders }) => {
      const blockOf = (holder: PrincipalKey): Block | undefined =>
        places.get(placeKey(id, holder, viaKey('role', role)));
      const kept = holders.filter(
        (holder) => blockOf(holder)?.forgotten && blockOf(holder)?.type === 'grafana_role_assignment',
      );
      if (kept.length === 0 || !holders.some((holder) => blockOf(holder) && !blockOf(holder)?.forgotten)) return [];
      return [
        `The role ${role} is let go, and stays with ${someOf(kept.map(describePrincipal))}. Revoke it in a deploy of its own first.`,
      ];
    }),
  );
}
