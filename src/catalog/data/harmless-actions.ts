// The actions that do not reach a folder's alerting. Those that do are in ./alerting-reaches.

/** `a:read,write` stands for `a:read` and `a:write`. */
// prettier-ignore
const GROUPS = [
  // It allows nothing alone. With another write, it reaches provisioned objects too.
  'alert.provisioning.provenance:write',
  // Grafana refuses it while a policy or a rule names the interval.
  'alert.notifications.time-intervals:delete',
  // On a contact point that exists, it also takes the write.
  'alert.notifications.receivers.test:create',
  // A new tree takes only the alerts that name it.
  'notifications.alerting.grafana.app/routingtrees:create',
  // The rules that a data source keeps are in no folder.
  'alert.rules.external:read,write',
  // They give no more than the holder has.
  'apikeys:create', 'org.users:add,write', 'serviceaccounts:create', 'teams.roles:add', 'users.roles:add',
  // They can lock a team out, and its rules keep running.
  'org.users:remove', 'orgs.quotas:write', 'roles:delete', 'teams.roles:remove', 'teams:delete', 'users.roles:remove',
  'users:delete,disable',
  // No route that shows or changes a rule, an alert or its delivery asks for these.
  'advisor.checks:create,delete,read,write', 'advisor.checktypes:create,delete,read,write', 'advisor.register:create',
  'advisor.translations:read', 'alert.notifications.inhibition-rules:read', 'alert.notifications.receivers:list',
  'alert.notifications.templates.test:write', 'alert.notifications.templates:read',
  'alert.notifications.time-intervals:read', 'annotations:create', 'apikeys:delete,read', 'banners:write',
  'dashboards.insights:read', 'dashboards.permissions:read', 'dashboards:create,read', 'datasources.caching:read,write',
  'datasources.id:read', 'datasources.insights:read', 'datasources.permissions:read', 'datasources:explore,read',
  'featuremgmt.read', 'featuremgmt.write', 'folders.permissions:read', 'groupsync.mappings:read', 'ldap.config:reload',
  'ldap.status:read', 'ldap.user:read,sync', 'library.panels:create,delete,read,write', 'licensing.reports:read',
  'licensing:delete,read,write', 'live:push', 'notebooks:create,delete,read,write',
  'notifications.alerting.grafana.app/configs:get', 'notifications.alerting.grafana.app/routingtrees:get_permissions',
  'org.users:read', 'orgs.preferences:read,write', 'orgs.quotas:read', 'orgs:create,read,write', 'playlists:read,write',
  'plugins.app:access', 'plugins.metas:create,delete,read,write', 'plugins.plugins:read', 'plugins:write',
  'provisioning.connections:create,delete,read,write', 'provisioning.historicjobs:read',
  'provisioning.jobs:create,delete,read,write', 'provisioning.repositories:create,delete,read,write',
  'provisioning.settings:read', 'provisioning.stats:read', 'provisioning:reload', 'queries:read,write',
  'receivers.permissions:read', 'reports.settings:read,write', 'reports:create,delete,read,send,write', 'roles:read',
  'rules.alerting.grafana.app/configs:get', 'secret.keepers:create,delete,read,write',
  'secret.securevalues:create,delete,read,write', 'server.stats:read', 'server.usagestats.report:read',
  'serviceaccounts.permissions:read', 'serviceaccounts:delete,read', 'settings:read', 'snapshots:create,delete,read',
  'status:accesscontrol', 'support.bundles:create,delete,read', 'teams.permissions:read', 'teams.roles:read',
  'teams:create,read,write', 'users.authtoken:read,write', 'users.permissions:read', 'users.quotas:read,write',
  'users.roles:read', 'users:enable,logout,read', 'variables:create,delete,read,write',
  // Those of plugins, judged by their names.
  'grafana-adaptive-metrics-app.config:read,write', 'grafana-adaptive-metrics-app.exemptions:delete,read,write',
  'grafana-adaptive-metrics-app.plugin:access', 'grafana-adaptive-metrics-app.recommendations:read',
  'grafana-adaptive-metrics-app.rules:delete,read', 'grafana-adaptive-metrics-app.segments:delete,read,write',
  'grafana-adaptivelogs-app.drop-rules:delete,read', 'grafana-adaptivelogs-app.exemptions:create,delete,edit,read',
  'grafana-adaptivelogs-app.expiring-exemptions:create,delete', 'grafana-adaptivelogs-app.patterns:read',
  'grafana-adaptivelogs-app.plugin:access', 'grafana-adaptivelogs-app.segments:admin',
  'grafana-adaptivelogs-app.tenant-config:edit', 'grafana-adaptivetraces-app.plugin:access',
  'grafana-adaptivetraces-app.policies:delete,read,write', 'grafana-adaptivetraces-app.recommendations:apply,read',
  'grafana-agento11y-app.conversations:read', 'grafana-agento11y-app.data:read', 'grafana-agento11y-app.eval:write',
  'grafana-agento11y-app.feedback:write', 'grafana-agento11y-app.guards:write', 'grafana-agento11y-app.pricing:write',
  'grafana-app-observability-app:configure', 'grafana-asserts-app.assertions:read',
  'grafana-asserts-app.config:read,write', 'grafana-asserts-app.rules:read,write', 'grafana-assistant-app.chats:access',
  'grafana-assistant-app.cloud-mcp:access,read,write', 'grafana-assistant-app.investigations:create',
  'grafana-assistant-app.mcps.tenant:create,delete,read,write',
  'grafana-assistant-app.mcps.user:create,delete,read,write',
  'grafana-assistant-app.quickstarts.tenant:create,delete,read,write',
  'grafana-assistant-app.quickstarts.user:create,delete,read,write',
  'grafana-assistant-app.rules.tenant:create,delete,read,write',
  'grafana-assistant-app.rules.user:create,delete,read,write',
  'grafana-assistant-app.settings.sql-discovery:read,write', 'grafana-assistant-app.settings.terms:write',
  'grafana-assistant-app.tokens.gcx:access', 'grafana-assistant-app.tokens:access',
  'grafana-assistant-app.usage:read,write', 'grafana-attributions-app:attributions:read',
  'grafana-cmab-app.billing-usage:read', 'grafana-cmab-app.costattribution:read,write', 'grafana-cmab-app.focus:read',
  'grafana-cmab-app.invoices:read', 'grafana-cmab-app.usage-alerts:read,write', 'grafana-collector-app.plugin:access',
  'grafana-collector-app:admin,read', 'grafana-csp-app.write.aws', 'grafana-csp-app.write.azure',
  'grafana-csp-app.write.gcp', 'grafana-csp-app:read', 'grafana-irm-app.alert-groups:direct-paging',
  'grafana-irm-app.api-keys:read', 'grafana-irm-app.chatops:read,write', 'grafana-irm-app.escalation-chains:read',
  'grafana-irm-app.integrations:test', 'grafana-irm-app.maintenance:read', 'grafana-irm-app.notification-settings:read',
  'grafana-irm-app.notifications:read', 'grafana-irm-app.other-settings:read', 'grafana-irm-app.schedules:export,read',
  'grafana-irm-app.user-settings:read,write', 'grafana-k8s-app.alerts:read', 'grafana-k8s-app.all-jobs:read',
  'grafana-k8s-app.cluster:read', 'grafana-k8s-app.configuration:read', 'grafana-k8s-app.cost:read',
  'grafana-k8s-app.home:read', 'grafana-k8s-app.namespace:read', 'grafana-k8s-app.nodes:read',
  'grafana-k8s-app.search:read', 'grafana-k8s-app.workload:read', 'grafana-kowalski-app.apps:delete,read,write',
  'grafana-kowalski-app.sourcemaps:read,write', 'grafana-labels-app.label:create,delete,read,write',
  'grafana-labels-app.labelmetadata:create,delete,read,write', 'grafana-labels-app.stringpair:create,delete,read,write',
  'grafana-ml-app.forecasting:read,write', 'grafana-ml-app.outliers:read,write', 'grafana-ml-app.sift:write',
  'grafana-oncall-app.alert-groups:direct-paging', 'grafana-oncall-app.api-keys:read',
  'grafana-oncall-app.chatops:read,write', 'grafana-oncall-app.escalation-chains:read',
  'grafana-oncall-app.integrations:test', 'grafana-oncall-app.maintenance:read',
  'grafana-oncall-app.notification-settings:read', 'grafana-oncall-app.notifications:read',
  'grafana-oncall-app.other-settings:read', 'grafana-oncall-app.schedules:export,read',
  'grafana-oncall-app.user-settings:read,write', 'grafana-pathfinder-app.docs:read',
  'grafana-pdc-app.private-networks:read,write', 'grafana-sigil-app.data:read', 'grafana-sigil-app.eval:write',
  'grafana-sigil-app.feedback:write', 'grafana-sigil-app.settings:write', 'grafana-slo-app.orgpreferences:read,write',
  'grafana-slo-app.slo:create,delete,read,write', 'grafana-synthetic-monitoring-app.access-tokens:write',
  'grafana-synthetic-monitoring-app.alerts:delete,read,write',
  'grafana-synthetic-monitoring-app.checks:delete,read,write', 'grafana-synthetic-monitoring-app.plugin:write',
  'grafana-synthetic-monitoring-app.probes:delete,read,write',
  'grafana-synthetic-monitoring-app.thresholds:delete,read,write', 'grafana-synthetic-monitoring-app:read,write',
  'k6-app.settings:admin,read,write',
];

export const HARMLESS_ACTIONS: readonly string[] = GROUPS.flatMap((group) => {
  const subject = group.slice(0, group.lastIndexOf(':') + 1);
  return group
    .slice(subject.length)
    .split(',')
    .map((verb) => subject + verb);
});
