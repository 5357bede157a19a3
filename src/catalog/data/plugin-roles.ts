/** The roles that plugins publish, with their actions less the plugin id. Each role also opens its own plugin. */
// prettier-ignore
const PUBLISHED = {
  'grafana-oncall-app': {
    admin: [
      '.admin:admin', '.alert-groups:direct-paging', '.alert-groups:read', '.alert-groups:write', '.api-keys:read',
      '.api-keys:write', '.chatops:read', '.chatops:update-settings', '.chatops:write', '.escalation-chains:read',
      '.escalation-chains:write', '.integrations:read', '.integrations:test', '.integrations:write',
      '.maintenance:read', '.maintenance:write', '.notification-settings:read', '.notification-settings:write',
      '.notifications:read', '.other-settings:read', '.other-settings:write', '.outgoing-webhooks:read',
      '.outgoing-webhooks:write', '.schedules:export', '.schedules:read', '.schedules:write', '.user-settings:admin',
      '.user-settings:read', '.user-settings:write',
    ],
    'alert-groups-direct-paging': ['.alert-groups:direct-paging'],
    'alert-groups-editor': ['.alert-groups:read', '.alert-groups:write'],
    'alert-groups-reader': ['.alert-groups:read'],
    'api-keys-editor': ['.api-keys:read', '.api-keys:write'],
    'api-keys-reader': ['.api-keys:read'],
    'chatops-editor': ['.chatops:read', '.chatops:update-settings', '.chatops:write'],
    'chatops-reader': ['.chatops:read'],
    editor: [
      '.alert-groups:direct-paging', '.alert-groups:read', '.alert-groups:write', '.chatops:read', '.chatops:write',
      '.escalation-chains:read', '.integrations:read', '.integrations:test', '.maintenance:read', '.maintenance:write',
      '.notification-settings:read', '.notification-settings:write', '.notifications:read', '.other-settings:read',
      '.outgoing-webhooks:read', '.schedules:export', '.schedules:read', '.schedules:write', '.user-settings:read',
      '.user-settings:write',
    ],
    'escalation-chains-editor': ['.escalation-chains:read', '.escalation-chains:write'],
    'escalation-chains-reader': ['.escalation-chains:read'],
    'integrations-editor': ['.integrations:read', '.integrations:test', '.integrations:write'],
    'integrations-reader': ['.integrations:read'],
    'maintenance-editor': ['.maintenance:read', '.maintenance:write'],
    'maintenance-reader': ['.maintenance:read'],
    'notification-settings-editor': ['.notification-settings:read', '.notification-settings:write'],
    'notification-settings-reader': ['.notification-settings:read'],
    'notifications-receiver': ['.notifications:read', '.user-settings:read', '.user-settings:write'],
    oncaller: [
      '.alert-groups:direct-paging', '.alert-groups:read', '.alert-groups:write', '.chatops:read',
      '.escalation-chains:read', '.integrations:read', '.maintenance:read', '.notification-settings:read',
      '.notifications:read', '.other-settings:read', '.outgoing-webhooks:read', '.schedules:read', '.schedules:write',
      '.user-settings:read', '.user-settings:write',
    ],
    'outgoing-webhooks-editor': ['.outgoing-webhooks:read', '.outgoing-webhooks:write'],
    'outgoing-webhooks-reader': ['.outgoing-webhooks:read'],
    reader: [
      '.alert-groups:read', '.chatops:read', '.escalation-chains:read', '.integrations:read', '.maintenance:read',
      '.notification-settings:read', '.other-settings:read', '.outgoing-webhooks:read', '.schedules:read',
      '.user-settings:read',
    ],
    'schedules-editor': ['.schedules:export', '.schedules:read', '.schedules:write'],
    'schedules-reader': ['.schedules:read'],
    'settings-editor': ['.other-settings:read', '.other-settings:write'],
    'settings-reader': ['.other-settings:read'],
    'user-settings-admin': ['.user-settings:admin', '.user-settings:read', '.user-settings:write'],
    'user-settings-editor': ['.user-settings:read', '.user-settings:write'],
    'user-settings-reader': ['.user-settings:read'],
  },
  'grafana-pathfinder-app': {
    'interactive-learning-user': ['.docs:read'],
  },
  'grafana-sigil-app': {
    'sigil-admin': ['.data:read', '.eval:write', '.feedback:write', '.settings:write'],
    'sigil-feedback-writer': ['.data:read', '.feedback:write'],
    'sigil-reader': ['.data:read'],
    'sigil-viewer': [],
  },
  'grafana-synthetic-monitoring-app': {
    'access-tokens-writer': ['.access-tokens:write', ':read', ':write'],
    admin: [
      '.access-tokens:write', '.alerts:delete', '.alerts:read', '.alerts:write', '.checks:delete', '.checks:read',
      '.checks:write', '.plugin:write', '.probes:delete', '.probes:read', '.probes:write', '.thresholds:delete',
      '.thresholds:read', '.thresholds:write', ':read', ':write',
    ],
    'alerts-reader': ['.alerts:read', ':read'],
    'alerts-writer': ['.alerts:delete', '.alerts:read', '.alerts:write', ':read', ':write'],
    'checks-reader': ['.checks:read', ':read'],
    'checks-writer': ['.checks:delete', '.checks:read', '.checks:write', ':read', ':write'],
    editor: [
      '.alerts:delete', '.alerts:read', '.alerts:write', '.checks:delete', '.checks:read', '.checks:write',
      '.probes:delete', '.probes:read', '.probes:write', '.thresholds:delete', '.thresholds:read', '.thresholds:write',
      ':read', ':write',
    ],
    'probes-reader': ['.probes:read', ':read'],
    'probes-writer': ['.probes:delete', '.probes:read', '.probes:write', ':read', ':write'],
    reader: ['.alerts:read', '.checks:read', '.probes:read', '.thresholds:read', ':read'],
    'thresholds-reader': ['.thresholds:read', ':read'],
    'thresholds-writer': ['.thresholds:delete', '.thresholds:read', '.thresholds:write', ':read', ':write'],
  },
} as const;

/** Grafana documents these by name, and not what they hold. */
// prettier-ignore
const NAMED = {
  'grafana-adaptive-metrics-app': [
    'admin', 'config-editor', 'config-reader', 'exemptions-editor', 'exemptions-reader', 'plugin-access',
    'rules-editor', 'rules-reader', 'segments-editor', 'segments-reader',
  ],
  'grafana-adaptivelogs-app': [
    'admin', 'expiring-exemptions-user', 'patterns-editor', 'patterns-reader', 'plugin-access', 'segments-admin',
  ],
  'grafana-adaptivetraces-app': ['admin'],
  'grafana-app-observability-app': ['admin', 'viewer'],
  'grafana-asserts-app': ['knowledge-graph-access', 'knowledge-graph-reader', 'knowledge-graph-writer'],
  'grafana-assistant-app': ['assistant-admin', 'assistant-investigation-user', 'assistant-mcp-user', 'assistant-user'],
  'grafana-attributions-app': ['cost-attributions-viewer'],
  'grafana-auth-app': ['writer'],
  'grafana-cmab-app': [
    'billing-and-usage-reader', 'cost-attribution-admin', 'cost-attribution-reader', 'full-admin', 'invoice-reader',
    'usage-alerts-admin', 'usage-alerts-reader',
  ],
  'grafana-collector-app': ['collector-app-admin', 'collector-app-pipelines-viewer', 'collector-app-reader'],
  'grafana-csp-app': ['aws-writer', 'azure-writer', 'gcp-writer', 'reader'],
  'grafana-dbo11y-app': ['admin', 'reader'],
  'grafana-easystart-app': ['integrations-writer'],
  'grafana-incident-app': ['incident-access'],
  'grafana-irm-app': [
    'admin', 'alert-groups-direct-paging', 'alert-groups-editor', 'alert-groups-reader', 'api-keys-editor',
    'api-keys-reader', 'chatops-editor', 'chatops-reader', 'editor', 'escalation-chains-editor',
    'escalation-chains-reader', 'incident-access', 'integrations-editor', 'integrations-reader', 'maintenance-editor',
    'maintenance-reader', 'notification-settings-editor', 'notification-settings-reader', 'notifications-receiver',
    'oncaller', 'outgoing-webhooks-editor', 'outgoing-webhooks-reader', 'reader', 'schedules-editor',
    'schedules-reader', 'settings-editor', 'settings-reader', 'user-settings-admin', 'user-settings-editor',
    'user-settings-reader',
  ],
  'grafana-k8s-app': ['admin', 'reader'],
  'grafana-kowalski-app': [
    'frontend-observability-admin', 'frontend-observability-editor', 'frontend-observability-sourcemap-uploader',
    'frontend-observability-viewer',
  ],
  'grafana-labels-app': ['labels-reader', 'labels-writer'],
  'grafana-ml-app': ['ml-editor', 'ml-viewer', 'sift-editor', 'sift-viewer'],
  'grafana-pdc-app': ['private-networks-read', 'private-networks-write'],
  'grafana-slo-app': ['slo-admin', 'slo-reader', 'slo-writer'],
  'k6-app': ['admin', 'editor', 'reader'],
} as const;

type Published = typeof PUBLISHED;
type Named = typeof NAMED;

export type PluginRoleName =
  | { [Id in keyof Published]: `plugins:${Id}:${keyof Published[Id] & string}` }[keyof Published]
  | { [Id in keyof Named]: `plugins:${Id}:${Named[Id][number]}` }[keyof Named];

export interface PluginRoleData {
  readonly plugin: string;
  /** Absent where they are not published. */
  readonly actions?: readonly string[];
}

export const PLUGIN_ROLES: ReadonlyMap<string, PluginRoleData> = new Map([
  ...Object.entries(PUBLISHED).flatMap(([plugin, roles]) =>
    Object.entries<readonly string[]>(roles).map(([role, suffixes]): [string, PluginRoleData] => [
      `plugins:${plugin}:${role}`,
      { plugin, actions: suffixes.map((suffix) => plugin + suffix) },
    ]),
  ),
  ...Object.entries(NAMED).flatMap(([plugin, roles]) =>
    roles.map((role): [string, PluginRoleData] => [`plugins:${plugin}:${role}`, { plugin }]),
  ),
]);
