import type { AlertingArea } from '../../catalog/alerting-areas';
import { wideReachesOf } from '../../catalog/alerting-reach';
import { REACHES } from '../../catalog/data/alerting-reaches';
import type { Permission } from '../../catalog/permission';
import { isBuiltInDataSourceScope } from '../../catalog/resource-kinds';
import { isWildcard } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { sortedUnique } from '../../support/collections';
import { doubt, sentencesOf } from '../doubts/doubt';
import type { OrgAccess } from '../engine/org-access';
import { actionsOf } from '../risk/sensitive-actions';
import { pathsOf, type Right } from './right';

/** These are there only where a permission opens the area in every folder. The other areas have theirs below. */
const AREA_CAPABILITIES = new Map<string, AlertingArea>([
  ['Reach all alert history', 'history'],
  ['Reach all notifications', 'notifications'],
]);

/** Sensitive things that are tied to no one folder. Each is there when any of its actions is held. */
export const CAPABILITIES: ReadonlyMap<string, readonly string[]> = new Map([
  ['Query data sources', actionsOf('queryDataSources')],
  ['Use Explore', ['datasources:explore']],
  ['Change data sources', [...actionsOf('changeDataSources', 'changeDataSourcePermissions'), 'datasources:delete']],
  ['See all alerts', actionsOf('seeAllAlerts')],
  ['Silence all alerts', actionsOf('silenceAllAlerts')],
  [
    'Change contact points',
    [...actionsOf('changeAllNotifications', 'changeContactPoints'), 'alert.notifications.receivers:create'],
  ],
  ['Read secrets', actionsOf('readSecrets')],
  ['Provision all alerting', [...actionsOf('provisionAllRules'), 'alert.notifications.provisioning:write']],
  ['Change team members', actionsOf('changeTeamMembers')],
  ['Change users', actionsOf('changeOrganizationUsers', 'changeUsers', 'resetPasswords', 'makeServerAdmin')],
  [
    'Change service accounts',
    actionsOf('actAsServiceAccount', 'createServiceAccounts', 'changeServiceAccountPermissions'),
  ],
  ['Change roles', actionsOf('changeRoles')],
  ['Change the server', actionsOf('changeSettings', 'installPlugins')],
  ...[...AREA_CAPABILITIES].map(([name, area]) => [name, actionsInto(area)] as const),
]);

function actionsInto(area: AlertingArea): string[] {
  return sortedUnique(
    REACHES.flatMap((reach) => (reach.strength === 'direct' && reach.areas.includes(area) ? reach.actions : [])),
  );
}

const isEverywhere = ({ scope }: Permission): boolean =>
  scope === '' || isWildcard(scope) || scope.startsWith('permissions:');

/** For each of `CAPABILITIES`, what the holder's own roles and grants give. */
export function capabilitiesOf(access: OrgAccess, holder: PrincipalKey): (Right | undefined)[] {
  const holdings = access.directly(holder);
  const isActive = access.holdersFor(holder).length > 0;
  const setup = { catalog: access.catalog, hasHistoryDataSource: access.model.historyDataSources.length > 0 };
  return [...CAPABILITIES].map(([name, actions]) => {
    const area = AREA_CAPABILITIES.get(name);
    const counts = (permission: Permission): boolean =>
      area
        ? wideReachesOf(setup, permission).some(({ areas }) => areas.includes(area))
        : !isBuiltInDataSourceScope(permission.scope);
    const found = (isActive ? actions : [])
      .flatMap((action) => holdings.withAction(action))
      .filter(({ permission }) => counts(permission));
    if (found.length === 0) return undefined;
    const assumed = found.every(({ source }) => source.assumed);
    return {
      ...pathsOf(found.map((held) => ({ held, asked: held.permission }))),
      assumed,
      isPartial: !area && !found.some(({ permission }) => isEverywhere(permission)),
      caveats: sentencesOf(assumed ? [doubt('rests on defaults')] : []),
    };
  });
}
