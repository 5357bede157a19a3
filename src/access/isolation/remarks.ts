import { ALERTING_AREAS, type AlertingArea } from '../../catalog/alerting-areas';
import { CONDITIONS } from '../../catalog/alerting-reach';
import type { Reach } from '../../catalog/data/alerting-reaches';
import { hasNotificationLists } from '../../catalog/notification-grants';
import { isBuiltInDataSourceScope, NOTIFICATION_KINDS } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { isCreated } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { groupBy, sortedUnique } from '../../support/collections';
import { doubt, type Doubt } from '../doubts/doubt';
import type { OrgAccess } from '../engine/org-access';
import { actionsIn, type Breach } from './breaches';
import type { Opening } from './openings';
import type { Outsiders } from './outsiders';
import { USED_KINDS, type UsedResources } from './used-resources';

// What a proof names, and does not count against isolation.

export function openAreas(breaches: readonly Breach[], asked: readonly AlertingArea[]): Doubt[] {
  return ALERTING_AREAS.filter((area) => !asked.includes(area)).flatMap((area) => {
    const found = breaches.filter(({ opening }) => opening.reach.areas.includes(area));
    const principals = sortedUnique(found.map(({ principal }) => principal));
    return found.length > 0 ? [doubt('open area', area, principals, actionsIn(found))] : [];
  });
}

/** What outsiders hold of any row, and is no part of a breach. */
export function lesserReaches(
  access: OrgAccess,
  outsiders: Outsiders,
  openings: readonly Opening<Reach>[],
  breaches: readonly Breach[],
): Doubt[] {
  const said = groupBy(
    breaches.flatMap(({ ways }) => ways),
    ({ asked }) => asked.action,
  );
  // Grafana's own data source holds no history, and everybody may query it.
  const holdsMore = (key: PrincipalKey, action: string): boolean =>
    action !== 'datasources:query' ||
    access
      .directly(key)
      .withAction(action)
      .some(({ permission }) => !isBuiltInDataSourceScope(permission.scope));
  return [...groupBy(openings, ({ reach }) => reach)].flatMap(([reach, same]) => {
    const byAction = groupBy(
      same.flatMap(({ permissions }) => permissions),
      ({ action }) => action,
    );
    const held = [...byAction].flatMap(([action, permissions]) => {
      const inBreach = new Set(said.get(action)?.map(({ held: { source } }) => source.holder));
      const keys = outsiders.holdingDirectly(permissions).filter((key) => !inBreach.has(key) && holdsMore(key, action));
      return keys.length > 0 ? [{ action, keys }] : [];
    });
    if (held.length === 0) return [];
    const keys = sortedUnique(held.flatMap((each) => each.keys));
    const actions = held.map(({ action }) => action);
    if (reach.strength !== 'direct') return [doubt('lesser reach', keys, reach.does, actions)];
    return same[0].isOpen === false && reach.onlyIf
      ? [doubt('lesser reach', keys, reach.does, actions, CONDITIONS[reach.onlyIf].words)]
      : [doubt('part of a reach', keys, actions)];
  });
}

/** What the proof takes the folder's rules to use, and what it believes of those. */
export function assumptions(access: OrgAccess, used: UsedResources, areas: readonly AlertingArea[]): Doubt[] {
  const { catalog, organization, directory } = access;
  const isRouted = areas.includes('notifications');
  const unnamed = USED_KINDS.filter(
    (kind) =>
      used[kind].length === 0 &&
      (kind === 'data source' ? areas.includes('data-sources') : isRouted && hasNotificationLists(kind, catalog)),
  );
  const believed = NOTIFICATION_KINDS.flatMap((kind) =>
    organization.resources.filter(
      (each) =>
        each.kind === kind &&
        each.defaultGrants === 'removed' &&
        (used[kind].length === 0 || used[kind].includes(each.uid)),
    ),
  );
  return [
    unnamed.length > 0 && doubt('all count', unnamed),
    isRouted &&
      believed.length > 0 &&
      doubt(
        'defaults called removed',
        believed.map((each) => directory.describeResource(each)),
      ),
    isRouted && !catalog.version.has('policy tree permissions') && doubt('one policy tree', catalog.label),
    isRouted &&
      catalog.version.isCloud &&
      !catalog.target.pulled &&
      doubt('unlisted default', 'What IRM gives to Viewer and Editor is not known.'),
  ].filter((each) => each !== false);
}

/** What no code can rule out. */
export function limits({ directory }: OrgAccess, folders: readonly string[]): Doubt[] {
  const [top = ''] = folders;
  const nameOf = (uid: string): string => directory.describeScope(FOLDER_SCOPE + uid);
  const additive = [...new Set([...directory.folders.lineage(top), ...folders])].filter((uid) => {
    const folder = directory.folders.get(uid);
    return isCreated(folder) && !folder?.exclusive;
  });
  return [
    ...(additive.length > 0 ? [doubt('grants by hand', additive.map(nameOf))] : []),
    doubt('undeclared access', nameOf(top)),
  ];
}
