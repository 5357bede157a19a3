import { from, type RoleEntry } from './data/role-entries';
import { FEATURES } from './features';
import {
  DASHBOARD_SCOPE,
  DATA_SOURCE_SCOPE,
  EXPRESSION_DATA_SOURCES,
  FOLDER_SCOPE,
  GENERAL_FOLDER,
  GRAFANA_DATA_SOURCE,
  idIn,
  POLICY_TREE_SCOPE,
  POLICY_TREES,
  RECEIVER_SCOPE,
  SERVICE_ACCOUNT_SCOPE,
  SHARED_WITH_ME_FOLDER,
  UNSAVED_CONTACT_POINT,
} from './scope';

/** Where alerts are sent, and how they are routed there. The provider cannot write their permission lists. */
export type NotificationKind = 'contact point' | 'policy tree';

/** Something with a permission list of its own. Each value is also the noun that messages use. */
export type ResourceKind = 'folder' | 'dashboard' | 'data source' | 'service account' | NotificationKind;

/** From the lowest level to the highest. Each also has the actions of those before it. */
export type Levels = Readonly<Record<string, readonly RoleEntry[]>>;

export interface ResourceKindFacts {
  /** What comes before the uid in its scope. */
  readonly scopePrefix: string;
  /** The action that it takes to see one. */
  readonly readAction: string;
  /** The action that it takes to make one. */
  readonly createAction: string;
  readonly levels: Levels;
  /** What Grafana grants to basic roles on a new one that is in no folder. */
  readonly defaultLevels: { readonly Viewer?: string; readonly Editor?: string };
  /** Roles may name these, but Grafana's API does not list them. */
  readonly builtInUids: readonly string[];
  /** Only Enterprise and Cloud have its permission list. */
  readonly needsLicence: boolean;
  /** Grants on the folders above it reach it. */
  readonly livesInFolder: boolean;
}

/** How the actions on contact points begin. */
export const RECEIVERS = 'alert.notifications.receivers';
const annotations = (...verbs: string[]): RoleEntry[] =>
  verbs.map((verb) => from(FEATURES['levels include annotations'], `annotations:${verb}`));
const DASHBOARD_LEVELS = {
  View: ['dashboards:read', ...annotations('read')],
  Edit: ['dashboards:write', 'dashboards:delete', ...annotations('create', 'write', 'delete')],
  Admin: ['dashboards.permissions:read', 'dashboards.permissions:write'],
};

/** Grafana's facts about each kind. The provider's are in `model/provider-kinds`. */
export const RESOURCE_KINDS: Readonly<Record<ResourceKind, ResourceKindFacts>> = {
  folder: {
    scopePrefix: FOLDER_SCOPE,
    readAction: 'folders:read',
    createAction: 'folders:create',
    // prettier-ignore
    levels: {
      View: [...DASHBOARD_LEVELS.View, 'folders:read', 'alert.rules:read', 'alert.silences:read', 'library.panels:read'],
      Edit: [
        ...DASHBOARD_LEVELS.Edit, 'dashboards:create', 'folders:write', 'folders:delete',
        from(FEATURES['folders:create takes a scope'], 'folders:create'),
        'alert.rules:create', 'alert.rules:write', 'alert.rules:delete', 'alert.silences:create', 'alert.silences:write',
        'library.panels:create', 'library.panels:write', 'library.panels:delete',
      ],
      Admin: [...DASHBOARD_LEVELS.Admin, 'folders.permissions:read', 'folders.permissions:write'],
    },
    defaultLevels: { Viewer: 'View', Editor: 'Edit' },
    builtInUids: [GENERAL_FOLDER, SHARED_WITH_ME_FOLDER],
    needsLicence: false,
    livesInFolder: true,
  },
  dashboard: {
    scopePrefix: DASHBOARD_SCOPE,
    readAction: 'dashboards:read',
    createAction: 'dashboards:create',
    levels: DASHBOARD_LEVELS,
    defaultLevels: { Viewer: 'View', Editor: 'Edit' },
    builtInUids: [],
    needsLicence: false,
    livesInFolder: true,
  },
  'data source': {
    scopePrefix: DATA_SOURCE_SCOPE,
    readAction: 'datasources:read',
    createAction: 'datasources:create',
    levels: {
      Query: ['datasources:read', 'datasources:query'],
      Edit: ['datasources:write', 'datasources:delete'],
      Admin: ['datasources.permissions:read', 'datasources.permissions:write'],
    },
    defaultLevels: { Viewer: 'Query', Editor: 'Query' },
    builtInUids: [GRAFANA_DATA_SOURCE, ...EXPRESSION_DATA_SOURCES],
    needsLicence: true,
    livesInFolder: false,
  },
  'service account': {
    scopePrefix: SERVICE_ACCOUNT_SCOPE,
    readAction: 'serviceaccounts:read',
    createAction: 'serviceaccounts:create',
    levels: {
      Edit: ['serviceaccounts:read', 'serviceaccounts:write'],
      Admin: ['serviceaccounts:delete', 'serviceaccounts.permissions:read', 'serviceaccounts.permissions:write'],
    },
    defaultLevels: {},
    builtInUids: [],
    needsLicence: false,
    livesInFolder: false,
  },
  'contact point': {
    scopePrefix: RECEIVER_SCOPE,
    readAction: `${RECEIVERS}:read`,
    createAction: `${RECEIVERS}:create`,
    levels: {
      View: [`${RECEIVERS}:read`],
      Edit: [`${RECEIVERS}:write`, `${RECEIVERS}:delete`, `${RECEIVERS}.test:create`],
      Admin: [
        `${RECEIVERS}.secrets:read`,
        `${RECEIVERS}.protected:write`,
        'receivers.permissions:read',
        'receivers.permissions:write',
      ],
    },
    defaultLevels: { Viewer: 'View', Editor: 'Edit' },
    builtInUids: [UNSAVED_CONTACT_POINT],
    needsLicence: false,
    livesInFolder: false,
  },
  'policy tree': {
    scopePrefix: POLICY_TREE_SCOPE,
    readAction: `${POLICY_TREES}:get`,
    createAction: `${POLICY_TREES}:create`,
    levels: {
      View: [`${POLICY_TREES}:get`],
      Edit: [`${POLICY_TREES}:update`, `${POLICY_TREES}:delete`],
      Admin: [`${POLICY_TREES}:get_permissions`, `${POLICY_TREES}:set_permissions`],
    },
    defaultLevels: { Viewer: 'View', Editor: 'Edit' },
    builtInUids: [],
    needsLicence: false,
    livesInFolder: false,
  },
};

export const ALL_RESOURCE_KINDS = Object.keys(RESOURCE_KINDS) as readonly ResourceKind[];

export const NOTIFICATION_KINDS: readonly NotificationKind[] = ['contact point', 'policy tree'];

export function isNotificationKind(kind: ResourceKind): kind is NotificationKind {
  return NOTIFICATION_KINDS.some((each) => each === kind);
}

export interface ResourceName {
  readonly kind: ResourceKind;
  readonly uid: string;
}

export function resourceScope({ kind, uid }: ResourceName): string {
  return RESOURCE_KINDS[kind].scopePrefix + uid;
}

/** The one resource that a scope names. Undefined for a wildcard, and for the scope of anything else. */
export function resourceNamedBy(scope: string): ResourceName | undefined {
  for (const kind of ALL_RESOURCE_KINDS) {
    const uid = idIn(scope, RESOURCE_KINDS[kind].scopePrefix);
    if (uid !== undefined) return { kind, uid };
  }
  return undefined;
}

export function isBuiltIn({ kind, uid }: ResourceName): boolean {
  return RESOURCE_KINDS[kind].builtInUids.includes(uid);
}

/** Grafana's own data source, which everybody may query and which holds nobody's data, or an expression. */
export function isBuiltInDataSourceScope(scope: string): boolean {
  const resource = resourceNamedBy(scope);
  return resource?.kind === 'data source' && isBuiltIn(resource);
}
