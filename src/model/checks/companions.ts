import { queryRightsFor } from '../../catalog/alerting';
import type { Catalog } from '../../catalog/catalog';
import { permissionKey, type Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, idIn, scopeMatches } from '../../catalog/scope';
import { groupBy } from '../../support/collections';
import { listOf, quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import type { UnplacedProblem } from './problem';

const READ_RULES = ['alert.rules:read', 'folders:read'];

/** Actions that do nothing without these others on the same folder. */
const ON_SAME_FOLDER = new Map([
  ['alert.rules:read', ['folders:read']],
  ['alert.rules:create', READ_RULES],
  ['alert.rules:write', READ_RULES],
  ['alert.rules:delete', READ_RULES],
  ['alert.silences:create', ['alert.silences:read']],
  ['alert.silences:write', ['alert.silences:read']],
]);

const QUERYING = [
  ['alert.rules:read', 'read'],
  ['alert.rules:create', 'create'],
  ['alert.rules:write', 'update'],
] as const;

/** What a role's holders must get from elsewhere before its alerting permissions work. */
export function missingCompanions(
  permissions: readonly Permission[],
  catalog: Catalog,
  tree: FolderTree,
): UnplacedProblem[] {
  const byAction = groupBy(permissions, ({ action }) => action);
  const holds = (action: string, scope: string): boolean => {
    if (action === 'alert.silences:read' && byAction.has('alert.instances:read')) return true;
    const folder = idIn(scope, FOLDER_SCOPE);
    const scopes = folder === undefined ? [scope] : tree.lineage(folder).map((uid) => FOLDER_SCOPE + uid);
    return byAction.get(action)?.some((held) => scopes.some((wanted) => scopeMatches(held.scope, wanted))) ?? false;
  };
  const lacking = permissions.flatMap(({ action, scope }) =>
    (scope === '' ? [] : (ON_SAME_FOLDER.get(action) ?? []))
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
  return [...groupBy(lacking, ({ companion }) => permissionKey(companion))].map(([subject, same]) => {
    const { action, scope } = same[0].companion;
    const lacked = `${quote(action)} on ${scope === '' ? 'the data sources of the rules' : quote(scope)}`;
    const message =
      `The role lacks ${lacked}, which is needed for ${listOf(same.map((each) => quote(each.action)))}. ` +
      'Add it, unless every holder has it from elsewhere.';
    return { level: 'warning', code: 'missing-companion', subject, message };
  });
}
