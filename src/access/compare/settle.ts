import { Catalog } from '../../catalog/catalog';
import type { Change } from '../../model/change';
import { defaultGrants } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { AccessModel, Organization, Principal } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { indexBy } from '../../support/collections';
import { movesIntoTheUnseen } from './folder-moves';
import { settleHolders } from './settle-holders';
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
  const [notes, unclear] = [[...change.notes], [...change.unclear]];
  if (after.source === 'code') {
    for (const organization of [...before.organizations, ...after.organizations]) dropClaims(organization);
    settleInstance(before, after, notes);
  }
  const roles = { before: new RoleIndex(before), after: new RoleIndex(after) };
  for (const [earlier, later] of organizationPairs(before, after)) {
    settlePrincipals(earlier, later, after.source, notes);
    settleResources(earlier, later, after.source, notes);
    settleHolders(earlier, later, roles, notes);
    unclear.push(...movesIntoTheUnseen(earlier, later));
  }
  return { before, after, notes, unclear: [...unclear, ...opaqueChanges(before, after)] };
}

/** What the code only says about a referenced object must not explain a gain away. */
function dropClaims({ principals, resources }: Organization): void {
  for (const principal of principals) if (!principal.owned) principal.basicRole = undefined;
  for (const resource of resources) if (!resource.owned) resource.parent = undefined;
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
  }
}

function settleMembers(before: Principal, after: Principal, notes: string[]): void {
  for (const list of ['members', 'admins', 'externalGroups'] as const) {
    if (after[list] && !before[list] && list !== 'externalGroups')
      notes.push(`The code now lists the ${list} of ${describePrincipal(after.key)}. Any others are removed.`);
    if (!after[list] && before[list]?.length)
      notes.push(`The code no longer lists the ${list} of ${describePrincipal(after.key)}. They stay.`);
    Object.assign(after, { [list]: after[list] ?? before[list] });
  }
}

function settleResources(
  before: Organization,
  after: Organization,
  source: AccessModel['source'],
  notes: string[],
): void {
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
      Object.assign(resource, { parent: resource.parent ?? known.parent, title: resource.title ?? known.title });
    if (known.parent === undefined) known.parent = resource.parent;
    // Grafana's default grants stay when the code stops stating them.
    if ((!resource.owned || resource.adopt) && !resource.exclusive && !resource.parent) {
      const stated = new Set(resource.grants.map(({ holder }) => holder));
      resource.grants = [
        ...resource.grants,
        ...known.grants.filter(({ byDefault, holder }) => byDefault && source === 'code' && !stated.has(holder)),
      ];
    }
    if (!resource.exclusive || known.exclusive) continue;

    notes.push(
      `All grants on ${resource.kind} ${resource.title ?? resource.uid} are now set here. Anyone with another grant on it loses that.`,
    );
    const mentioned = new Set([...known.grants, ...resource.grants].map(({ holder }) => holder));
    const lost = resource.kind === 'data source' ? defaultGrants(resource.kind) : [];
    known.grants = [...known.grants, ...lost.filter(({ holder }) => !mentioned.has(holder))];
  }
}
