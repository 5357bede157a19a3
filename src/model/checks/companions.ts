import { queryRightsFor, RECEIVER_READ_ACTION } from '../../catalog/alerting';
import type { Catalog } from '../../catalog/catalog';
import { permissionKey, type Permission } from '../../catalog/permission';
import { RECEIVERS } from '../../catalog/resource-kinds';
import { DASHBOARD_SCOPE, FOLDER_SCOPE, idIn, kindOf, scopeMatches } from '../../catalog/scope';
import { groupBy } from '../../support/collections';
import { listOf, quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import type { UnplacedProblem } from './problem';

const READ_RULES = ['alert.rules:read', 'folders:read'];

const DRILLDOWN_APPS = /^plugins:id:grafana-(lokiexplore|metricsdrilldown|exploretraces|pyroscope)-app$/;

const TREES = 'notifications.alerting.grafana.app/routingtrees';

/** Actions that are of no use without these others on the same scope. */
const ON_SAME_SCOPE = new Map([
  ['alert.rules:read', ['folders:read']],
  ['alert.rules:create', READ_RULES],
  ['alert.rules:write', READ_RULES],
  ['alert.rules:delete', READ_RULES],
  ['alert.silences:create', ['alert.silences:read']],
  ['alert.silences:write', ['alert.silences:read']],
  ['dashboards:write', ['dashboards:read']],
  ['dashboards:delete', ['dashboards:read']],
  [`${RECEIVERS}:write`, [RECEIVER_READ_ACTION]],
  [`${RECEIVERS}:delete`, [RECEIVER_READ_ACTION]],
  [`${RECEIVERS}.protected:write`, [RECEIVER_READ_ACTION, `${RECEIVERS}:write`]],
  [`${TREES}:update`, [`${TREES}:get`]],
  [`${TREES}:delete`, [`${TREES}:get`]],
]);

/** What Grafana takes in place of a companion. One without a scope serves everywhere. */
const SUBSTITUTES = new Map([
  ['alert.silences:read', ['alert.instances:read']],
  [RECEIVER_READ_ACTION, [`${RECEIVERS}.secrets:read`, 'alert.notifications:read']],
  [`${RECEIVERS}:write`, ['alert.notifications:write']],
]);

const QUERYING = [
  ['alert.rules:read', 'read'],
  ['alert.rules:create', 'create'],
  ['alert.rules:write', 'update'],
] as const;

/** Dashboards are reached by their own scope or by their folder's, and which folder holds one is not known here. */
function mayCoverDashboards(held: string, wanted: string): boolean {
  if (scopeMatches(held, `${DASHBOARD_SCOPE}*`)) return true;
  if (kindOf(held) !== 'folders' || kindOf(wanted) !== 'dashboards') return false;
  return idIn(wanted, DASHBOARD_SCOPE) !== undefined || scopeMatches(held, `${FOLDER_SCOPE}*`);
}

/** What a role's holders must get from elsewhere before its permissions work. */
export function missingCompanions(
  permissions: readonly Permission[],
  catalog: Catalog,
  tree: FolderTree,
): UnplacedProblem[] {
  const byAction = groupBy(permissions, ({ action }) => action);
  const holds = (action: string, scope: string): boolean => {
    const substitutes = (SUBSTITUTES.get(action) ?? []).flatMap((each) => byAction.get(each) ?? []);
    if (substitutes.some((held) => held.scope === '' || held.action === 'alert.instances:read')) return true;
    const folder = idIn(scope, FOLDER_SCOPE);
    const scopes = folder === undefined ? [scope] : tree.lineage(folder).map((uid) => FOLDER_SCOPE + uid);
    return [...(byAction.get(action) ?? []), ...substitutes].some(
      (held) =>
        scopes.some((wanted) => scopeMatches(held.scope, wanted)) ||
        (action === 'dashboards:read' && mayCoverDashboards(held.scope, scope)),
    );
  };
  const lacking = permissions.flatMap(({ action, scope }) =>
    (scope === '' ? [] : (ON_SAME_SCOPE.get(action) ?? []))
      .filter((companion) => !holds(companion, scope))
      .map((companion) => ({ action, companion: { action: companion, scope } })),
  );
  if (!byAction.has('datasources:query')) {
    for (const [action, operation] of QUERYING) {
      if (byAction.has(action) && queryRightsFor(operation, true, catalog.version) !== 'none') {
        lacking.push({ action, companion: { action: 'datasources:query', scope: '' } });
      }
    }
  }
  const missing = [...groupBy(lacking, ({ companion }) => permissionKey(companion))].map(
    ([subject, same]): UnplacedProblem => {
      const { action, scope } = same[0].companion;
      const lacked = `${quote(action)} on ${scope === '' ? 'the data sources of the rules' : quote(scope)}`;
      const message =
        `The role lacks ${lacked}, which is needed for ${listOf(same.map((each) => quote(each.action)))}. ` +
        'Add it, unless every holder has it from elsewhere.';
      return { level: 'warning', code: 'missing-companion', subject, message };
    },
  );
  return [...missing, ...uselessAlone(permissions)];
}

/** Permissions that people expect to be enough. */
function uselessAlone(permissions: readonly Permission[]): UnplacedProblem[] {
  const warning = (subject: string, message: string): UnplacedProblem[] => [
    {
      level: 'warning',
      code: 'missing-companion',
      subject,
      message: `${message} Add it, unless every holder has it from elsewhere.`,
    },
  ];
  const has = (wanted: string): boolean => permissions.some(({ action }) => action === wanted);
  const drilldown = permissions.find(
    ({ action, scope }) => action === 'plugins.app:access' && DRILLDOWN_APPS.test(scope),
  );
  if (drilldown && !has('datasources:explore'))
    return warning(
      'datasources:explore',
      `The role lacks "datasources:explore", which the Drilldown app of ${quote(drilldown.scope)} needs.`,
    );
  const onlyOpensFolders =
    has('folders:read') &&
    permissions.every(({ action, scope }) => action === 'folders:read' && idIn(scope, FOLDER_SCOPE) !== undefined);
  return onlyOpensFolders
    ? warning(
        'dashboards:read',
        '"folders:read" shows a folder, and opens no dashboard in it. That takes "dashboards:read".',
      )
    : [];
}
