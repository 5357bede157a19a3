import { Catalog } from '../../catalog/catalog';
import { DEFAULT_LEVELS } from '../../catalog/levels';
import type { Change } from '../../model/change';
import { resourceKey } from '../../model/merge';
import type { AccessModel, HolderList, Organization, Principal } from '../../model/model';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { getOrAdd, indexBy } from '../../support/collections';
import { listOf } from '../../support/words';
import { alignIds, alignNames, organizationPairs, workingCopy } from './align';

/**
 * Turns two descriptions into what Grafana holds before and after a deploy. They differ where something only
 * enters or leaves the description: a reference, a stated fact, an object that is let go.
 */
export function settle(change: Change): Change {
  const named = alignNames(change.before, change.after);
  const before = workingCopy(named, change.after);
  const after = workingCopy(
    alignIds(alignNames(change.after, { ...named, organizations: named.organizations.map(withoutRenames) }), named),
    named,
  );
  const notes = [...change.notes];
  if (after.source === 'code') settleInstance(before, after, notes);
  const roles = { before: new RoleIndex(before), after: new RoleIndex(after) };
  for (const [earlier, later] of organizationPairs(before, after)) {
    settlePrincipals(earlier, later, after.source, notes);
    settleResources(earlier, later, notes);
    settleHolders(earlier, later, roles, notes);
  }
  return { before, after, notes, unclear: [...change.unclear, ...opaqueChanges(before, after)] };
}

function withoutRenames(organization: Organization): Organization {
  return {
    ...organization,
    principals: organization.principals.map((principal) => ({ ...principal, formerNames: undefined })),
  };
}

function opaqueChanges(before: AccessModel, after: AccessModel): string[] {
  const keys = ({ opaque }: AccessModel): Set<string> =>
    new Set(opaque.map(({ address, digest }) => `${digest} ${address}`));
  const [earlier, later] = [keys(before), keys(after)];
  const changed = [...before.opaque, ...after.opaque].filter(
    ({ address, digest }) => earlier.has(`${digest} ${address}`) !== later.has(`${digest} ${address}`),
  );
  return [...new Set(changed.map(({ address }) => `${address} changes, and its effect on access is not understood.`))];
}

function settleInstance(before: AccessModel, after: AccessModel, notes: string[]): void {
  const [was, is] = [Catalog.of(before.target).label, Catalog.of(after.target).label];
  if (was !== is) notes.push(`The code now says ${is}, not ${was}. What the upgrade itself changes is not shown.`);
  const roles = [...(before.target.roles ?? []), ...(after.target.roles ?? [])];
  before.target = after.target = roles.length > 0 ? { ...after.target, roles } : after.target;

  for (const edit of before.basicRoleEdits) {
    if (after.basicRoleEdits.some(({ role }) => role === edit.role) || edit.add.length + edit.remove.length === 0)
      continue;
    after.basicRoleEdits.push(edit);
    notes.push(
      `The edits of ${edit.role} leave the code but stay in Grafana. To undo them, deploy the BasicRole with none first.`,
    );
  }
  const earlier = indexBy(before.roles, ({ orgId, name }) => `${orgId} ${name}`);
  for (const role of after.roles.filter(({ owned }) => !owned)) {
    const known = earlier.get(`${role.orgId} ${role.name}`);
    if (known?.owned) role.permissions = known.permissions;
    else if (known) known.permissions = role.permissions ??= known.permissions;
  }
}

function settlePrincipals(
  before: Organization,
  after: Organization,
  source: AccessModel['source'],
  notes: string[],
): void {
  const [earlier, later] = [indexBy(before.principals, ({ key }) => key), indexBy(after.principals, ({ key }) => key)];
  for (const principal of [...before.principals])
    if (!principal.owned && !later.has(principal.key)) after.principals.push(principal);
  for (const principal of later.values()) {
    const known = earlier.get(principal.key);
    if (!known && !principal.owned) before.principals.push(principal);
    if (!known || source !== 'code') continue;
    if (principal.owned) settleMembers(known, principal, notes);
    else if (known.owned) Object.assign(principal, known, { owned: false });
    else known.basicRole = principal.basicRole ??= known.basicRole;
  }
}

function settleMembers(before: Principal, after: Principal, notes: string[]): void {
  for (const list of ['members', 'admins'] as const) {
    if (after[list] && !before[list])
      notes.push(`The code now lists the ${list} of ${describePrincipal(after.key)}. Any others are removed.`);
    if (!after[list] && before[list]?.length)
      notes.push(`The code no longer lists the ${list} of ${describePrincipal(after.key)}. They stay.`);
    after[list] ??= before[list];
  }
}

function settleResources(before: Organization, after: Organization, notes: string[]): void {
  const [earlier, later] = [indexBy(before.resources, resourceKey), indexBy(after.resources, resourceKey)];
  for (const resource of [...before.resources]) {
    if (!resource.owned && !later.has(resourceKey(resource)))
      after.resources.push({ ...resource, grants: [], exclusive: false });
  }
  for (const resource of later.values()) {
    let known = earlier.get(resourceKey(resource));
    if (!known && (!resource.owned || resource.adopt))
      before.resources.push((known = { ...resource, grants: [], exclusive: false, owned: false }));
    if (!known) continue;
    if (!resource.owned)
      [resource.parent, resource.title] = [
        known.owned || resource.parent === undefined ? known.parent : resource.parent,
        resource.title ?? known.title,
      ];
    if (!resource.owned || known.parent === undefined) known.parent = resource.parent;
    if (!resource.exclusive || known.exclusive) continue;

    notes.push(
      `All grants on ${resource.kind} ${resource.title ?? resource.uid} are now set here. Anyone with another grant on it loses that.`,
    );
    const mentioned = new Set([...known.grants, ...resource.grants].map(({ holder }) => holder));
    const defaults = Object.entries(resource.kind === 'data source' ? DEFAULT_LEVELS['data source'] : {});
    const lost = defaults.map(([role, level]) => ({ holder: `basic:${role}` as const, level, byDefault: true }));
    known.grants = [...known.grants, ...lost.filter(({ holder }) => !mentioned.has(holder))];
  }
}

/** A role may have holders that neither side lists. They gain and lose with it, so one principal stands for them. */
function settleHolders(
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
