const each = (subject: string, verbs: string): string[] => verbs.split(' ').map((verb) => `${subject}:${verb}`);
const changes = (...subjects: string[]): string[] =>
  subjects.flatMap((subject) => each(subject, 'create write delete'));
const plugin = (id: string, suffixes: string): string[] => suffixes.split(/\s+/).map((suffix) => id + suffix);

/** The actions that do more than read and draw no finding on some version, under the reason why. */
// prettier-ignore
export const HARMLESS_ACTIONS: Readonly<Record<string, readonly string[]>> = {
  'Ordinary content, which gives nobody access': [
    ...changes('dashboards', 'annotations', 'library.panels', 'notebooks', 'variables'), 'folders:create',
    'folders:write', 'playlists:write', 'queries:write', 'snapshots:delete', 'live:push',
  ],
  'Works only in folders that the holder can open, or on the rules there': [
    ...changes('alert.rules'), ...each('alert.silences', 'create write'),
  ],
  'Allows nothing without another permission': [
    'alert.provisioning.provenance:write', 'datasources:explore', 'plugins.app:access', 'status:accesscontrol',
  ],
  'Makes something that nothing uses or holds yet': [
    'teams:create', 'alert.notifications.receivers:create', 'notifications.alerting.grafana.app/routingtrees:create',
  ],
  'Grafana refuses to delete one that is in use': [
    'alert.notifications.receivers:delete', 'alert.notifications.time-intervals:delete',
  ],
  'Changing where it sends takes the protected action; where there is none, a rule judges this one': [
    'alert.notifications.receivers:write',
  ],
  'Sends or renders a test, and stores nothing': [
    'alert.notifications.receivers:test', 'alert.notifications.receivers.test:create',
    'alert.notifications.templates.test:write',
  ],
  'Reports are left to your own rules': [...changes('reports'), 'reports:send', 'reports.settings:write'],
  'Looks and housekeeping': [
    'teams:write', 'orgs.preferences:write', 'banners:write', 'datasources.caching:write', 'support.bundles:delete',
    ...changes('advisor.checks', 'advisor.checktypes'), 'advisor.register:create',
  ],
  "A plugin's everyday work, which changes no access in Grafana": [
    ...plugin('grafana-adaptive-metrics-app', `.config:write .exemptions:delete .exemptions:write .plugin:access
      .recommendations:apply .rules:delete .rules:write .segments:delete .segments:write`),
    ...plugin('grafana-adaptivelogs-app', `.drop-rules:delete .drop-rules:write .exemptions:create .exemptions:delete
      .exemptions:edit .expiring-exemptions:create .expiring-exemptions:delete .patterns:apply .plugin:access
      .segments:admin .tenant-config:edit`),
    ...plugin('grafana-adaptivetraces-app', '.plugin:access .policies:delete .policies:write .recommendations:apply'),
    ...plugin('grafana-agento11y-app', '.eval:write .feedback:write .guards:write .pricing:write'),
    'grafana-app-observability-app:configure', 'grafana-collector-app.plugin:access',
    ...plugin('grafana-asserts-app', '.config:write .rules:write'),
    ...plugin('grafana-assistant-app', `.chats:access .cloud-mcp:access .cloud-mcp:write .investigations:create
      .settings.sql-discovery:write .settings.terms:write .usage:write`),
    ...changes(...plugin('grafana-assistant-app', '.mcps.user .quickstarts.tenant .quickstarts.user .rules.tenant .rules.user')),
    ...plugin('grafana-cmab-app', '.costattribution:write .usage-alerts:write'),
    ...plugin('grafana-csp-app', '.write.aws .write.azure .write.gcp'),
    ...['grafana-irm-app', 'grafana-oncall-app'].flatMap((id) => plugin(id, `.alert-groups:direct-paging
      .alert-groups:write .chatops:write .escalation-chains:write .integrations:test .integrations:write
      .maintenance:write .notification-settings:write .schedules:export .schedules:write .user-settings:write`)),
    'grafana-irm-app.schedules-swaps:write',
    ...plugin('grafana-kowalski-app', '.apps:delete .apps:write .sourcemaps:write'),
    ...changes(...plugin('grafana-labels-app', '.label .labelmetadata .stringpair'), 'grafana-slo-app.slo'),
    ...plugin('grafana-ml-app', '.forecasting:write .outliers:write .sift:write'),
    ...plugin('grafana-sigil-app', '.eval:write .feedback:write'), 'grafana-slo-app.orgpreferences:write',
    ...plugin('grafana-synthetic-monitoring-app', `.alerts:delete .alerts:write .checks:delete .checks:write
      .probes:delete .probes:write .thresholds:delete .thresholds:write :write`),
  ],
};
