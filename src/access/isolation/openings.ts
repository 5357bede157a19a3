import { isOpen, reachesOf } from '../../catalog/alerting-reach';
import type { DirectReach, Reach, ReachTarget } from '../../catalog/data/alerting-reaches';
import type { Permission } from '../../catalog/permission';
import { resourceScope } from '../../catalog/resource-kinds';
import {
  DASHBOARD_SCOPE,
  DATA_SOURCE_SCOPE,
  DEFAULT_POLICY_TREE,
  FOLDER_SCOPE,
  ORGANIZATION_ANNOTATIONS,
  POLICY_TREE_SCOPE,
} from '../../catalog/scope';
import type { Resource } from '../../model/model';
import { getOrAdd, groupBy } from '../../support/collections';
import { ABILITIES } from '../abilities/abilities';
import type { OrgAccess } from '../engine/org-access';
import { all, any, type Requirement } from '../engine/requirements';
import type { UsedResources } from './used-resources';

/** A row of the table, with the scopes that it has for one folder. */
export interface Opening<R extends Reach = DirectReach> {
  readonly reach: R;
  readonly folder: string;
  /** The row's own actions on those scopes. */
  readonly permissions: readonly Permission[];
  readonly requirement: Requirement;
  /** The requirement is that of an ability, which several rows share. */
  readonly isAbility: boolean;
  /** Whether it works on this server. Undefined where that is not known. */
  readonly isOpen: boolean | undefined;
}

export const isDirect = (opening: Opening<Reach>): opening is Opening => opening.reach.strength === 'direct';

/** Every row for `folders`, which has each folder after its parent. What is the same for all stands once, with the first. */
export function openingsOf(
  access: OrgAccess,
  folders: readonly string[],
  used: UsedResources,
  reaches: readonly Reach[] = reachesOf(access.catalog),
): Opening<Reach>[] {
  const { catalog, model } = access;
  const setup = { catalog, hasHistoryDataSource: model.historyDataSources.length > 0 };
  return reaches.flatMap((reach) => {
    const ability = reach.strength === 'direct' ? ABILITIES.find(({ id }) => id === reach.id) : undefined;
    return (ability || reach.on === 'folder' || reach.on === 'its dashboards' ? folders : folders.slice(0, 1)).flatMap(
      (folder) => {
        const permissions = scopesOf(access, reach.on, folder, used).flatMap((scope) =>
          reach.actions.map((action) => ({ action, scope })),
        );
        if (permissions.length === 0) return [];
        const requirement = ability?.requirement(folder, catalog) ?? requirementOf(reach, permissions);
        return [
          { reach, folder, permissions, requirement, isAbility: ability !== undefined, isOpen: isOpen(reach, setup) },
        ];
      },
    );
  });
}

function requirementOf(reach: Reach, permissions: readonly Permission[]): Requirement {
  const action = reach.strength === 'direct' ? reach.alsoTakes : undefined;
  return any(...permissions.map((each) => (action ? all(each, { action, scope: each.scope }) : each)));
}

/** The empty scope is met by any. There are none for what makes the holder an insider: see `takeovers`. */
function scopesOf(access: OrgAccess, target: ReachTarget, folder: string, used: UsedResources): string[] {
  switch (target) {
    case 'anything':
      return [''];
    case 'folder':
      return [FOLDER_SCOPE + folder];
    case 'its dashboards':
      return [FOLDER_SCOPE + folder, `${DASHBOARD_SCOPE}*`, ...dashboardsIn(access, folder).map(resourceScope)];
    case 'organization annotations':
      return [ORGANIZATION_ANNOTATIONS];
    case 'default policy tree':
      return [POLICY_TREE_SCOPE + DEFAULT_POLICY_TREE];
    case 'history data source':
      return access.model.historyDataSources.map((uid) => DATA_SOURCE_SCOPE + uid);
    case 'contact point':
    case 'policy tree':
    case 'data source':
      return used[target].length > 0 ? used[target].map((uid) => resourceScope({ kind: target, uid })) : [''];
    case 'team':
    case 'service account':
    case 'server':
      return [];
  }
}

const dashboardsByFolder = new WeakMap<OrgAccess, ReadonlyMap<unknown, Resource[]>>();

function dashboardsIn(access: OrgAccess, folder: string): Resource[] {
  const index = (): Map<unknown, Resource[]> =>
    groupBy(
      access.organization.resources.filter(({ kind }) => kind === 'dashboard'),
      ({ parent }) => parent,
    );
  return getOrAdd(dashboardsByFolder, access, index).get(folder) ?? [];
}

/** The actions that make their holder an insider, by way of such a target. */
export function actionsOn(access: OrgAccess, target: 'team' | 'service account' | 'server'): string[] {
  return reachesOf(access.catalog).flatMap(({ on, actions }) => (on === target ? actions : []));
}
