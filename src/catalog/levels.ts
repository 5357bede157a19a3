import type { Catalog } from './catalog';
import { from, type Grant } from './data/grants';
import { BY_12_2 } from './data/ranges';
import { DASHBOARD_SCOPE, DATA_SOURCE_SCOPE, FOLDER_SCOPE, SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE } from './scope';

export type FolderLevel = 'View' | 'Edit' | 'Admin';
export type DataSourceLevel = 'Query' | 'Edit' | 'Admin';
export type ResourceKind = 'folder' | 'dashboard' | 'data source' | 'team' | 'service account';

const annotations = (...verbs: string[]): Grant[] => verbs.map((verb) => from(BY_12_2, `annotations:${verb}`));
const DASHBOARD = {
  View: ['dashboards:read', ...annotations('read')],
  Edit: ['dashboards:write', 'dashboards:delete', ...annotations('create', 'write', 'delete')],
  Admin: ['dashboards.permissions:read', 'dashboards.permissions:write'],
};

// Each level also has the actions of those before it.
// prettier-ignore
const LEVELS: Record<ResourceKind, Readonly<Record<string, readonly Grant[]>>> = {
  dashboard: DASHBOARD,
  folder: {
    View: [...DASHBOARD.View, 'folders:read', 'alert.rules:read', 'alert.silences:read', 'library.panels:read'],
    Edit: [
      ...DASHBOARD.Edit, 'dashboards:create', 'folders:write', 'folders:delete', from('11.2', 'folders:create'),
      'alert.rules:create', 'alert.rules:write', 'alert.rules:delete', 'alert.silences:create', 'alert.silences:write',
      'library.panels:create', 'library.panels:write', 'library.panels:delete',
    ],
    Admin: [...DASHBOARD.Admin, 'folders.permissions:read', 'folders.permissions:write'],
  },
  'data source': {
    Query: ['datasources:read', 'datasources:query'],
    Edit: ['datasources:write', 'datasources:delete'],
    Admin: ['datasources.permissions:read', 'datasources.permissions:write'],
  },
  team: {
    Member: ['teams:read'],
    Admin: ['teams:write', 'teams:delete', 'teams.permissions:read', 'teams.permissions:write'],
  },
  'service account': {
    Edit: ['serviceaccounts:read', 'serviceaccounts:write'],
    Admin: ['serviceaccounts:delete', 'serviceaccounts.permissions:read', 'serviceaccounts.permissions:write'],
  },
};

export const SCOPE_PREFIX: Readonly<Record<ResourceKind, string>> = {
  folder: FOLDER_SCOPE,
  dashboard: DASHBOARD_SCOPE,
  'data source': DATA_SOURCE_SCOPE,
  team: TEAM_SCOPE,
  'service account': SERVICE_ACCOUNT_SCOPE,
};

/** What Grafana grants on a new top-level folder and on a new data source. */
export const DEFAULT_LEVELS = {
  folder: { Viewer: 'View', Editor: 'Edit' },
  'data source': { Viewer: 'Query', Editor: 'Query' },
} as const;

/** From the lowest to the highest. */
export function levelsOf(kind: ResourceKind): string[] {
  return Object.keys(LEVELS[kind]);
}

/** Undefined for a level that the kind lacks. */
export function levelActions(kind: ResourceKind, level: string, catalog: Catalog): string[] | undefined {
  const rank = levelsOf(kind).indexOf(level);
  if (rank < 0) return undefined;
  return Object.values(LEVELS[kind])
    .slice(0, rank + 1)
    .flat()
    .filter((grant) => typeof grant === 'string' || catalog.version.presenceOf(grant) !== 'absent')
    .map((grant) => (typeof grant === 'string' ? grant : grant.entry))
    .filter((action) => catalog.action(action));
}
