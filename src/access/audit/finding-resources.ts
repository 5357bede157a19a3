import type { Permission } from '../../catalog/permission';
import { resourceScope } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, isAcceptedScope, scopeMatches } from '../../catalog/scope';
import { ANY_FOLDER } from '../abilities/abilities';
import { abilitiesOf } from '../abilities/resource-abilities';
import { permissionsIn } from '../engine/requirements';
import type { PlacedFinding } from '../risk/audit-findings';
import { inTreeOrder, type ResourceNode } from './resource-tree';
import type { RightsTable } from './rights-table';

/** Gives the resources that a finding is about. Each stands for those below it too, so a root for all of its kind. */
export function resourcesOfFindings({ access, tree }: RightsTable): (finding: PlacedFinding) => ResourceNode[] {
  const { catalog } = access;
  const roots = tree.roots.map((root) => {
    const asked = abilitiesOf(root.kind).flatMap(({ requirement }) => permissionsIn(requirement(root.uid, catalog)));
    return { root, unscoped: new Set(asked.filter(({ scope }) => scope === '').map(({ action }) => action)) };
  });
  const reachedBy = ({ action, scope }: Permission): ResourceNode[] => {
    // A folder's scope also names its dashboards, but only for their own actions.
    const applies = ({ kind }: ResourceNode): boolean => kind !== 'dashboard' || action.startsWith('dashboards');
    const coversAll = (root: ResourceNode): boolean =>
      [resourceScope(root), ...(root.kind === 'dashboard' ? [FOLDER_SCOPE + ANY_FOLDER] : [])].some(
        (any) =>
          scopeMatches(scope, any) && (scope !== '*' || isAcceptedScope(any, catalog.action(action)?.scopes ?? [])),
      );
    const whole = roots.filter(({ root, unscoped }) => (scope === '' ? unscoped.has(action) : coversAll(root)));
    return [...whole.map(({ root }) => root), ...tree.namedBy(scope)].filter(applies);
  };
  return ({ about, permissions }) =>
    inTreeOrder(about?.flatMap((name) => tree.at(resourceScope(name)) ?? []) ?? permissions.flatMap(reachedBy));
}
