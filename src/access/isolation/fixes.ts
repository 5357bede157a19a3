import type { AlertingArea } from '../../catalog/alerting-areas';
import { isConfinedBy, leastConfinement } from '../../catalog/confinement';
import type { BasicRoleName } from '../../catalog/names';
import { REMOVAL_STEP } from '../../catalog/notification-grants';
import { permissionKey } from '../../catalog/permission';
import { isNotificationKind, resourceScope, type ResourceName } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE, isWildcard } from '../../catalog/scope';
import { removedFrom } from '../../model/roles';
import { describePrincipal } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { listOf, quote } from '../../support/words';
import type { Way } from '../engine/evaluate';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { isMet, type Requirement } from '../engine/requirements';

/** The fewest roles and grants to change so that a leak closes. Where one is enough, so may be others, which follow. */
export function fixFor(
  access: OrgAccess,
  requirement: Requirement,
  ways: readonly Way[],
  areas: readonly AlertingArea[],
): string {
  const bySource = groupBy(
    ways.map(({ held }) => held),
    ({ source }) => source,
  );
  const byAsked = groupBy(ways, ({ asked }) => permissionKey(asked));
  // Two sources may have one fix, as the grants of Viewer and Editor on an open folder have.
  const fixOf = new Map([...bySource].map(([source, held]) => [source, fixOfSource(access, held, areas)]));
  const closes = (fixes: ReadonlySet<string | undefined>): boolean =>
    !isMet(
      requirement,
      (action, scope) =>
        byAsked.get(permissionKey({ action, scope }))?.some(({ held }) => !fixes.has(fixOf.get(held.source))) ?? false,
    );
  const all = [...new Set(fixOf.values())];
  const enough = all.filter((fix) => closes(new Set([fix])));
  if (enough.length > 0)
    return enough
      .map((fix, index) => (index === 0 ? fix : `Or ${fix.charAt(0).toLowerCase()}${fix.slice(1)}`))
      .join(' ');
  const needed = new Set(all);
  for (const fix of all.toReversed()) if (needed.delete(fix) && !closes(needed)) needed.add(fix);
  return all.filter((fix) => needed.has(fix)).join(' ');
}

function fixOfSource(
  access: OrgAccess,
  held: readonly [HeldPermission, ...HeldPermission[]],
  areas: readonly AlertingArea[],
): string {
  const [{ source }] = held;
  const { origin, label } = source;
  const holder = describePrincipal(source.holder);
  switch (origin.kind) {
    case 'basic role':
      return fixOfBasicRole(access, origin.role as BasicRoleName, held, areas);
    case 'role': {
      const isWide = held.some(({ permission: { scope } }) => scope === '' || isWildcard(scope));
      return isWide
        ? `Take ${label} from ${holder}, or replace it with a role that names only what they need.`
        : `Take ${label} from ${holder}, or list them.`;
    }
    case 'grant':
      return source.byDefault
        ? fixOfDefaultGrant(access, origin.resource)
        : `Take ${label} from ${holder}, or list them.`;
    case 'membership':
      return `Take ${holder} out of ${describePrincipal(origin.team)}, or list them.`;
    default:
      return unreachable(origin);
  }
}

function fixOfDefaultGrant({ directory }: OrgAccess, resource: ResourceName): string {
  const name = directory.describeScope(resourceScope(resource));
  if (!isNotificationKind(resource.kind)) return `Write private: true on ${name}.`;
  return resource.kind === 'policy tree' && resource.uid === DEFAULT_POLICY_TREE
    ? `Write PolicyTree.default(grafana, { defaultGrants: 'removed' }), and ${REMOVAL_STEP}.`
    : `Write { defaultGrants: 'removed' } where you refer to ${name}, and ${REMOVAL_STEP}.`;
}

function fixOfBasicRole(
  { model, catalog }: OrgAccess,
  role: BasicRoleName,
  held: readonly HeldPermission[],
  areas: readonly AlertingArea[],
): string {
  if (model.target.edition === 'oss')
    return `The open-source edition cannot edit ${role}. Give people the basic role None, or use Enterprise or Cloud.`;
  const added = new Set(
    model.basicRoleEdits.flatMap((edit) => (edit.role === role ? edit.add.map(permissionKey) : [])),
  );
  const keysOf = (isWanted: (each: HeldPermission) => boolean): string[] => [
    ...new Set(held.filter(isWanted).map(({ permission }) => quote(permissionKey(permission)))),
  ];
  const isAdded = ({ permission }: HeldPermission): boolean => added.has(permissionKey(permission));
  const ours = keysOf(isAdded);
  const isConfined = ({ permission }: HeldPermission): boolean => isConfinedBy(areas, permission, catalog);
  const others = keysOf((each) => !isAdded(each) && !isConfined(each));
  const isConfinable = held.some((each) => !isAdded(each) && isConfined(each));
  const confinement = (): string => leastConfinement(catalog, role, removedFrom(model, role), areas);
  return [
    ...(ours.length > 0 ? [`Take ${listOf(ours)} out of "add" on the BasicRole for ${role}.`] : []),
    ...(isConfinable ? [`Write confineAlerting: ${confinement()} on a BasicRole for ${role}.`] : []),
    ...(others.length > 0 ? [`Put ${listOf(others)} in "remove" on a BasicRole for ${role}.`] : []),
  ].join(' ');
}
