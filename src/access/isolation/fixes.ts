import { reachesPrivateFolders } from '../../catalog/confinement';
import { permissionKey } from '../../catalog/permission';
import { isWildcard } from '../../catalog/scope';
import { describePrincipal } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { listOf, quote } from '../../support/words';
import type { Way } from '../engine/evaluate';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { isMet, type Requirement } from '../engine/requirements';

/** The fewest roles and grants to change so that a leak closes. Where one is enough, so may be others, which follow. */
export function fixFor(access: OrgAccess, requirement: Requirement, ways: readonly Way[]): string {
  const bySource = groupBy(
    ways.map(({ held }) => held),
    ({ source }) => source,
  );
  const byAsked = groupBy(ways, ({ asked }) => permissionKey(asked));
  // Two sources may have one fix, as the grants of Viewer and Editor on an open folder have.
  const fixOf = new Map([...bySource].map(([source, held]) => [source, fixOfSource(access, held)]));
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

function fixOfSource(access: OrgAccess, held: readonly [HeldPermission, ...HeldPermission[]]): string {
  const [{ source }] = held;
  const { origin, label } = source;
  const holder = describePrincipal(source.holder);
  switch (origin.kind) {
    case 'basic role':
      return fixOfBasicRole(access, origin.role, held);
    case 'role': {
      const isWide = held.some(({ permission: { scope } }) => scope === '' || isWildcard(scope));
      return isWide
        ? `Take ${label} from ${holder}, or replace it with a role that names only what they need.`
        : `Take ${label} from ${holder}, or list them.`;
    }
    case 'grant':
      return source.byDefault
        ? `Write private: true on ${access.directory.describeResource(origin.resource)}.`
        : `Take ${label} from ${holder}, or list them.`;
    case 'membership':
      return `Take ${holder} out of ${describePrincipal(origin.team)}, or list them.`;
    default:
      return unreachable(origin);
  }
}

function fixOfBasicRole({ model }: OrgAccess, role: string, held: readonly HeldPermission[]): string {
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
  const others = keysOf((each) => !isAdded(each) && !reachesPrivateFolders(each.permission));
  const isConfinable = held.some((each) => !isAdded(each) && reachesPrivateFolders(each.permission));
  return [
    ...(ours.length > 0 ? [`Take ${listOf(ours)} out of "add" on the BasicRole for ${role}.`] : []),
    ...(isConfinable ? [`Write confineAlerting: true on a BasicRole for ${role}.`] : []),
    ...(others.length > 0 ? [`Put ${listOf(others)} in "remove" on a BasicRole for ${role}.`] : []),
  ].join(' ');
}
