/** The actions of Grafana's app plugins, less the plugin id that starts each. Plugins add more, so never complete. */
// prettier-ignore
export const PLUGIN_ACTIONS = {
  'grafana-adaptive-metrics-app': [
    '.config:read', '.config:write', '.exemptions:delete', '.exemptions:read', '.exemptions:write', '.plugin:access',
    '.recommendations:apply', '.recommendations:read', '.rules:delete', '.rules:read', '.rules:write',
    '.segments:delete', '.segments:read', '.segments:write',
  ],
  'grafana-adaptivelogs-app': [
    '.drop-rules:delete', '.drop-rules:read', '.drop-rules:write', '.exemptions:create', '.exemptions:delete',
    '.exemptions:edit', '.exemptions:read', '.expiring-exemptions:create', '.expiring-exemptions:delete',
    '.patterns:apply', '.patterns:read', '.plugin:access', '.segments:admin', '.tenant-config:edit',
  ],
  'grafana-adaptivetraces-app': [
    '.plugin:access', '.policies:delete', '.policies:read', '.policies:write', '.recommendations:apply',
    '.recommendations:read',
  ],
  'grafana-agento11y-app': [
    '.conversations:read', '.data:read', '.eval:write', '.feedback:write', '.guards:write', '.pricing:write',
  ],
  'grafana-app-observability-app': [':configure'],
  'grafana-asserts-app': ['.assertions:read', '.config:read', '.config:write', '.rules:read', '.rules:write'],
  'grafana-assistant-app': [
    '.chats:access', '.cloud-mcp:access', '.cloud-mcp:read', '.cloud-mcp:write', '.investigations.system:read',
    '.investigations:create', '.investigations:read', '.mcps.tenant:create', '.mcps.tenant:delete',
    '.mcps.tenant:read', '.mcps.tenant:write', '.mcps.user:create', '.mcps.user:delete', '.mcps.user:read',
    '.mcps.user:write', '.quickstarts.tenant:create', '.quickstarts.tenant:delete', '.quickstarts.tenant:read',
    '.quickstarts.tenant:write', '.quickstarts.user:create', '.quickstarts.user:delete', '.quickstarts.user:read',
    '.quickstarts.user:write', '.rules.tenant:create', '.rules.tenant:delete', '.rules.tenant:read',
    '.rules.tenant:write', '.rules.user:create', '.rules.user:delete', '.rules.user:read', '.rules.user:write',
    '.settings.sql-discovery:read', '.settings.sql-discovery:write', '.settings.terms:write', '.tokens:access',
    '.tokens.gcx:access', '.usage:read', '.usage:write',
  ],
  'grafana-attributions-app': [':attributions:read'],
  'grafana-auth-app': [':write'],
  'grafana-cmab-app': [
    '.billing-usage:read', '.costattribution:read', '.costattribution:write', '.focus:read', '.invoices:read',
    '.usage-alerts:read', '.usage-alerts:write',
  ],
  'grafana-collector-app': ['.plugin:access', ':admin', ':read'],
  'grafana-csp-app': ['.write.aws', '.write.azure', '.write.gcp', ':read'],
  'grafana-irm-app': [
    '.admin:admin', '.alert-groups:direct-paging', '.alert-groups:read', '.alert-groups:write', '.api-keys:read',
    '.api-keys:write', '.chatops:read', '.chatops:update-settings', '.chatops:write', '.escalation-chains:read',
    '.escalation-chains:write', '.integrations:read', '.integrations:test', '.integrations:write',
    '.maintenance:read', '.maintenance:write', '.notification-settings:read', '.notification-settings:write',
    '.notifications:read', '.other-settings:read', '.other-settings:write', '.outgoing-webhooks:read',
    '.outgoing-webhooks:write', '.schedules-swaps:write', '.schedules:export', '.schedules:read', '.schedules:write',
    '.user-settings:admin', '.user-settings:read', '.user-settings:write',
  ],
  'grafana-k8s-app': [
    '.alerts:read', '.all-jobs:read', '.cluster:read', '.configuration:read', '.cost:read', '.home:read',
    '.namespace:read', '.nodes:read', '.search:read', '.workload:read',
  ],
  'grafana-kowalski-app': ['.apps:delete', '.apps:read', '.apps:write', '.sourcemaps:read', '.sourcemaps:write'],
  'grafana-labels-app': [
    '.label:create', '.label:delete', '.label:read', '.label:write', '.labelmetadata:create', '.labelmetadata:delete',
    '.labelmetadata:read', '.labelmetadata:write', '.stringpair:create', '.stringpair:delete', '.stringpair:read',
    '.stringpair:write',
  ],
  'grafana-ml-app': [
    '.forecasting:read', '.forecasting:write', '.outliers:read', '.outliers:write', '.sift:read', '.sift:write',
  ],
  'grafana-oncall-app': [
    '.admin:admin', '.alert-groups:direct-paging', '.alert-groups:read', '.alert-groups:write', '.api-keys:read',
    '.api-keys:write', '.chatops:read', '.chatops:update-settings', '.chatops:write', '.escalation-chains:read',
    '.escalation-chains:write', '.integrations:read', '.integrations:test', '.integrations:write',
    '.maintenance:read', '.maintenance:write', '.notification-settings:read', '.notification-settings:write',
    '.notifications:read', '.other-settings:read', '.other-settings:write', '.outgoing-webhooks:read',
    '.outgoing-webhooks:write', '.schedules:export', '.schedules:read', '.schedules:write', '.user-settings:admin',
    '.user-settings:read', '.user-settings:write',
  ],
  'grafana-pathfinder-app': ['.docs:read'],
  'grafana-pdc-app': ['.private-networks:read', '.private-networks:write'],
  'grafana-sigil-app': ['.data:read', '.eval:write', '.feedback:write', '.settings:write'],
  'grafana-slo-app': [
    '.orgpreferences:read', '.orgpreferences:write', '.slo:create', '.slo:delete', '.slo:read', '.slo:write',
  ],
  'grafana-synthetic-monitoring-app': [
    '.access-tokens:write', '.alerts:delete', '.alerts:read', '.alerts:write', '.checks:delete', '.checks:read',
    '.checks:write', '.plugin:write', '.probes:delete', '.probes:read', '.probes:write', '.thresholds:delete',
    '.thresholds:read', '.thresholds:write', ':read', ':write',
  ],
  'k6-app': ['.settings:admin', '.settings:read', '.settings:write'],
} as const;
