import { getOrAdd } from '../support/collections';
import { ALERTING_AREAS, areasIn, type AlertingArea, type AlertingAreas } from './alerting-areas';
import { isOpen, reachesEveryFolder, reachesOf } from './alerting-reach';
import type { Catalog } from './catalog';
import type { Reach, ReachId } from './data/alerting-reaches';
import type { BasicRoleName } from './names';
import { normalizePermissions, withoutPermissions, type Permission } from './permission';
import { scopeMatches } from './scope';

/** A value of `confineAlerting` that removes something. */
export type Confinement = true | AlertingAreas;

const OF_TRUE: readonly ReachId[] = ['read-rules', 'edit-rules', 'provision-rules', 'see-alerts', 'silence'];
const DASHBOARD_ANNOTATIONS = 'annotations:type:dashboard';

const removalsByCatalog = new WeakMap<Catalog, Map<string, Permission[]>>();

/** `true` must never remove more or less, since that would change a deploy. */
function isClosedBy(confinement: Confinement, reach: Reach): boolean {
  if (reach.strength !== 'direct' && !reach.isConfined) return false;
  if (confinement !== true) return areasIn(confinement).some((area) => reach.areas.includes(area));
  return reach.strength === 'direct' ? OF_TRUE.includes(reach.id) : reach.areas.includes('alerts');
}

/** Whether `confineAlerting` removes the permission from a basic role that has it. */
export function isConfinedBy(confinement: Confinement, permission: Permission, catalog: Catalog): boolean {
  return reachesOf(catalog).some(
    (reach) =>
      reachesEveryFolder(reach, permission) && isClosedBy(confinement, reach) && isOpen(reach, { catalog }) !== false,
  );
}

/** What `confineAlerting` takes from a basic role. Where the version's roles are not known exactly, all that it may hold. */
export function confiningRemovals(
  catalog: Catalog,
  role: BasicRoleName,
  confinement: Confinement,
): readonly Permission[] {
  const known = getOrAdd(removalsByCatalog, catalog, () => new Map<string, Permission[]>());
  return getOrAdd(known, `${role} ${String(confinement)}`, () => {
    const held = [catalog, ...catalog.neighbours()].flatMap((each) => each.basicPermissions(role));
    return normalizePermissions(held).filter(
      (each) => catalog.action(each.action) && isConfinedBy(confinement, each, catalog),
    );
  });
}

/** Until levels gave them, a removed wildcard was also how people read the annotations of their dashboards. */
export function confiningAdditions(catalog: Catalog, removed: readonly Permission[]): Permission[] {
  const action = 'annotations:read';
  const isLost = removed.some((each) => each.action === action && scopeMatches(each.scope, DASHBOARD_ANNOTATIONS));
  return isLost && !catalog.version.has('levels include annotations') ? [{ action, scope: DASHBOARD_ANNOTATIONS }] : [];
}

/** The areas in which a basic role still has something that `confineAlerting` would remove. */
export function unconfinedAreas(catalog: Catalog, role: BasicRoleName, removed: readonly Permission[]): AlertingArea[] {
  return ALERTING_AREAS.filter(
    (area) => withoutPermissions(confiningRemovals(catalog, role, [area]), removed).length > 0,
  );
}

/** The least `confineAlerting` that closes the `wanted` areas, and opens none that is closed by now. As code. */
export function leastConfinement(
  catalog: Catalog,
  role: BasicRoleName,
  removed: readonly Permission[],
  wanted: readonly AlertingArea[],
): string {
  const open = unconfinedAreas(catalog, role, removed);
  if (open.every((area) => wanted.includes(area)) && wanted.includes('notifications')) return "'all'";
  const areas = ALERTING_AREAS.filter(
    (area) => confiningRemovals(catalog, role, [area]).length > 0 && (wanted.includes(area) || !open.includes(area)),
  );
  const beyondTrue = confiningRemovals(catalog, role, areas).filter((each) => !isConfinedBy(true, each, catalog));
  return beyondTrue.length === 0 ? 'true' : `[${areas.map((area) => `'${area}'`).join(', ')}]`;
}
