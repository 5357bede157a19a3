import { getOrAdd } from '../support/collections';
import type { Catalog } from './catalog';
import { REACHES, type Reach, type ReachCondition } from './data/alerting-reaches';
import { HARMLESS_ACTIONS } from './data/harmless-actions';
import type { Permission } from './permission';
import {
  DASHBOARD_SCOPE,
  DEFAULT_POLICY_TREE,
  FOLDER_SCOPE,
  isWildcard,
  ORGANIZATION_ANNOTATIONS,
  POLICY_TREE_SCOPE,
  scopeMatches,
} from './scope';

/** What is known of a server, beside its roles and grants. */
export interface AlertingSetup {
  readonly catalog: Catalog;
  readonly hasHistoryDataSource?: boolean;
}

interface Condition {
  /** Follows "if". */
  readonly words: string;
  /** Undefined where that is not known. */
  readonly holds: (setup: AlertingSetup) => boolean | undefined;
}

const notKnown = (): undefined => undefined;
const inAnnotations = ({ catalog }: AlertingSetup): boolean => catalog.target.historyInAnnotations !== false;
const isForwarded = ({ catalog }: AlertingSetup): boolean => catalog.target.externalAlertmanager === true;

// prettier-ignore
export const CONDITIONS: Readonly<Record<ReachCondition, Condition>> = {
  'history in annotations': { words: 'history is kept as annotations ("historyInAnnotations")', holds: inAnnotations },
  'history is readable': {
    words: 'history is kept as annotations or in a data source',
    holds: (setup) => inAnnotations(setup) || setup.hasHistoryDataSource === true,
  },
  'links a panel': { words: 'it links a panel of a dashboard in this folder', holds: (setup) => inAnnotations(setup) && undefined },
  'external Alertmanager': { words: 'alerts are forwarded to one ("externalAlertmanager")', holds: isForwarded },
  'is the Alertmanager': { words: 'that is an Alertmanager which gets them', holds: (setup) => isForwarded(setup) && undefined },
  enrichment: { words: 'alert enrichment is on, as in Cloud', holds: ({ catalog }) => catalog.version.isCloud || undefined },
  'several trees': {
    words: 'the feature flag alertingMultiplePolicies is on',
    holds: ({ catalog }) => catalog.version.has('several policy trees by default') || undefined,
  },
  imports: { words: 'the import of Alertmanager configuration is on', holds: notKnown },
  'uses a time interval': { words: 'a rule or policy names a time interval', holds: notKnown },
  'uses a template': { words: 'a contact point uses one', holds: notKnown },
  'pages through IRM': { words: 'they are sent there', holds: notKnown },
};

/** Whether the reach works on this server. Undefined where that is not known. */
export function isOpen({ onlyIf }: Reach, setup: AlertingSetup): boolean | undefined {
  return onlyIf === undefined || CONDITIONS[onlyIf].holds(setup);
}

const reachesByCatalog = new WeakMap<Catalog, readonly Reach[]>();

/** The table's rows, and one for each action that the code declares with `areas`. A declaration takes no row away. */
export function reachesOf(catalog: Catalog): readonly Reach[] {
  return getOrAdd(reachesByCatalog, catalog, () => [
    ...(catalog.target.actions ?? []).flatMap(({ action, scopes, areas = [] }): Reach[] => {
      const on = scopes.length > 0 && scopes.every((prefix) => prefix === FOLDER_SCOPE) ? 'folder' : 'anything';
      const row = { id: 'use-declared-action', strength: 'direct', does: `use ${action}`, actions: [action] } as const;
      return areas.length > 0 ? [{ ...row, areas, on }] : [];
    }),
    ...REACHES,
  ]);
}

const IN_TABLE = new Set([...REACHES.flatMap(({ actions }) => actions), ...HARMLESS_ACTIONS]);

/** Whether it is known what the action does to a folder's alerting, be that nothing. */
export function hasReachRow(catalog: Catalog, action: string): boolean {
  return IN_TABLE.has(action) || (catalog.target.actions ?? []).some((each) => each.action === action && each.areas);
}

/** Whether the permission has this reach into every folder, whatever that folder's grants and rules are. */
export function reachesEveryFolder({ on, actions }: Reach, { action, scope }: Permission): boolean {
  if (!actions.includes(action)) return false;
  switch (on) {
    case 'anything':
      return true;
    case 'organization annotations':
      return scopeMatches(scope, ORGANIZATION_ANNOTATIONS);
    case 'default policy tree':
      return scopeMatches(scope, POLICY_TREE_SCOPE + DEFAULT_POLICY_TREE);
    case 'its dashboards':
      return [FOLDER_SCOPE, DASHBOARD_SCOPE].some((prefix) => scopeMatches(scope, `${prefix}*`));
    case 'folder':
    case 'contact point':
    case 'policy tree':
    case 'data source':
      return isWildcard(scope);
    case 'history data source':
    case 'team':
    case 'service account':
    case 'server':
      return false;
  }
}

/** The direct reaches into every folder that a permission has, or may have, on this server. */
export function wideReachesOf(setup: AlertingSetup, permission: Permission): Reach[] {
  return reachesOf(setup.catalog).filter(
    (reach) => reach.strength === 'direct' && reachesEveryFolder(reach, permission) && isOpen(reach, setup) !== false,
  );
}

const BEYOND_FOLDERS = new Set(
  REACHES.flatMap(({ strength, on, actions }) => (strength === 'direct' && on !== 'folder' ? actions : [])),
);

/** Whether the action may have a direct reach that no folder's scope confines. */
export function mayReachWidely(action: string): boolean {
  return BEYOND_FOLDERS.has(action) || !IN_TABLE.has(action);
}
