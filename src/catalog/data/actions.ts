import type { Lifetime } from '../version';
import {
  BY_11_5,
  DOCUMENTED_IN_12_4,
  GROUP_SYNC,
  NEW_IN_12_3,
  NEW_IN_12_4,
  NEW_IN_13,
  PROTECTED_FIELDS,
  SECRETS_PREVIEW,
} from './ranges';

export interface ActionGroup extends Lifetime {
  /** The prefixes that a scope may have. None: the actions take no scope. */
  readonly scopes: readonly string[];
  /** Grafana may accept more kinds of scope than these. */
  readonly scopesIncomplete?: boolean;
  readonly deprecated?: boolean;
  readonly actions: readonly string[];
}

// prettier-ignore
export const ACTION_GROUPS = [
  { scopes: ['advisor.checks:uid:'], ...NEW_IN_12_4, actions: [
    'advisor.checks:create', 'advisor.checks:delete', 'advisor.checks:read', 'advisor.checks:write',
  ] },
  { scopes: ['advisor.checktypes:uid:'], ...NEW_IN_12_4, actions: [
    'advisor.checktypes:create', 'advisor.checktypes:delete', 'advisor.checktypes:read', 'advisor.checktypes:write',
  ] },
  { scopes: ['advisor.register:uid:'], ...NEW_IN_12_4, actions: ['advisor.register:create'] },
  { scopes: ['advisor.translations:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'advisor.translations:read',
  ] },
  { scopes: ['annotations:type:', 'dashboards:uid:', 'folders:uid:'], actions: [
    'annotations:create', 'annotations:delete', 'annotations:read', 'annotations:write',
  ] },
  { scopes: ['apikeys:id:'], until: '12.3', actions: ['apikeys:delete', 'apikeys:read'] },
  { scopes: ['configs:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'notifications.alerting.grafana.app/configs:get', 'notifications.alerting.grafana.app/configs:update',
  ] },
  { scopes: ['dashboards:uid:', 'folders:uid:'], actions: [
    'dashboards.permissions:read', 'dashboards.permissions:write', 'dashboards:delete', 'dashboards:read',
    'dashboards:write',
  ] },
  { scopes: ['dashboards:uid:'], since: '9.2', actions: ['dashboards.public:write'] },
  { scopes: ['datasources:uid:'], actions: [
    'alert.instances.external:read', 'alert.instances.external:write', 'alert.notifications.external:read',
    'alert.notifications.external:write', 'alert.rules.external:read', 'alert.rules.external:write',
    'datasources.id:read', 'datasources.permissions:read', 'datasources.permissions:write', 'datasources:delete',
    'datasources:query', 'datasources:read', 'datasources:write',
  ] },
  { scopes: ['datasources:uid:'], since: '9.1', actions: ['datasources.caching:read', 'datasources.caching:write'] },
  { scopes: ['folders:uid:', 'library.panels:uid:'], since: '10.2', actions: [
    'library.panels:delete', 'library.panels:read', 'library.panels:write',
  ] },
  { scopes: ['folders:uid:'], actions: [
    'alert.rules:create', 'alert.rules:delete', 'alert.rules:read', 'alert.rules:write', 'dashboards:create',
    'folders.permissions:read', 'folders.permissions:write', 'folders:create', 'folders:delete', 'folders:read',
    'folders:write',
  ] },
  { scopes: ['folders:uid:'], since: '10.2', actions: ['library.panels:create'] },
  { scopes: ['folders:uid:'], since: '11.1', actions: [
    'alert.silences:create', 'alert.silences:read', 'alert.silences:write',
  ] },
  { scopes: ['folders:uid:'], ...NEW_IN_13, actions: ['notebooks:create'] },
  { scopes: ['folders:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'variables:create', 'variables:delete', 'variables:read', 'variables:write',
  ] },
  { scopes: ['global.users:id:'], actions: [
    'users.authtoken:read', 'users.authtoken:write', 'users.password:write', 'users.permissions:write',
    'users.quotas:read', 'users.quotas:write', 'users:delete', 'users:disable', 'users:enable', 'users:logout',
    'users:read', 'users:write',
  ] },
  { scopes: ['inhibition-rules:uid:'], ...NEW_IN_13, actions: [
    'alert.notifications.inhibition-rules:delete', 'alert.notifications.inhibition-rules:read',
    'alert.notifications.inhibition-rules:write',
  ] },
  { scopes: ['notebooks:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'notebooks:delete', 'notebooks:read', 'notebooks:write',
  ] },
  { scopes: ['notifications.alerting.grafana.app/alertmanagerimports:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'notifications.alerting.grafana.app/alertmanagerimports:create',
    'notifications.alerting.grafana.app/alertmanagerimports:delete',
    'notifications.alerting.grafana.app/alertmanagerimports:get',
    'notifications.alerting.grafana.app/alertmanagerimports:update',
  ] },
  { scopes: ['notifications.alerting.grafana.app/routingtrees:uid:'], ...NEW_IN_13, actions: [
    'notifications.alerting.grafana.app/routingtrees:delete', 'notifications.alerting.grafana.app/routingtrees:get',
    'notifications.alerting.grafana.app/routingtrees:get_permissions',
    'notifications.alerting.grafana.app/routingtrees:set_permissions',
    'notifications.alerting.grafana.app/routingtrees:update',
  ] },
  { scopes: ['permissions:type:'], actions: [
    'roles:delete', 'roles:write', 'teams.roles:add', 'teams.roles:remove', 'users.roles:add', 'users.roles:remove',
  ] },
  { scopes: ['plugins.metas:uid:'], ...NEW_IN_12_4, actions: [
    'plugins.metas:create', 'plugins.metas:delete', 'plugins.metas:read', 'plugins.metas:write',
  ] },
  { scopes: ['plugins.plugins:uid:'], ...NEW_IN_12_4, actions: [
    'plugins.plugins:create', 'plugins.plugins:delete', 'plugins.plugins:read', 'plugins.plugins:write',
  ] },
  { scopes: ['plugins:id:'], since: '9.1', actions: ['plugins.app:access'] },
  { scopes: ['plugins:id:'], since: '9.2', actions: ['plugins:write'] },
  { scopes: ['provisioners:'], actions: ['provisioning:reload'] },
  { scopes: ['receivers:uid:'], ...NEW_IN_12_4, actions: ['alert.notifications.receivers.test:create'] },
  { scopes: ['receivers:uid:'], since: BY_11_5, actions: [
    'alert.notifications.receivers.secrets:read', 'alert.notifications.receivers:delete',
    'alert.notifications.receivers:write', 'receivers.permissions:read', 'receivers.permissions:write',
  ] },
  { scopes: ['receivers:uid:'], since: '10.4', actions: ['alert.notifications.receivers:read'] },
  { scopes: ['receivers:uid:'], ...PROTECTED_FIELDS, actions: [
    'alert.notifications.receivers.protected:write',
  ] },
  { scopes: ['reports:id:'], actions: ['reports:delete', 'reports:read', 'reports:send', 'reports:write'] },
  { scopes: ['roles:uid:'], actions: ['roles:read'] },
  { scopes: ['rules-configs:uid:'], ...NEW_IN_13, scopesIncomplete: true, actions: [
    'rules.alerting.grafana.app/configs:get', 'rules.alerting.grafana.app/configs:update',
  ] },
  { scopes: ['secret.keepers:uid:'], ...SECRETS_PREVIEW, actions: [
    'secret.keepers:create', 'secret.keepers:delete', 'secret.keepers:read', 'secret.keepers:write',
  ] },
  { scopes: ['secret.securevalues:uid:'], ...SECRETS_PREVIEW, actions: [
    'secret.securevalues:create', 'secret.securevalues:delete', 'secret.securevalues:read',
    'secret.securevalues:write',
  ] },
  { scopes: ['serviceaccounts:id:'], actions: [
    'serviceaccounts:delete', 'serviceaccounts:read', 'serviceaccounts:write',
  ] },
  { scopes: ['serviceaccounts:id:'], since: '9.1', actions: [
    'serviceaccounts.permissions:read', 'serviceaccounts.permissions:write',
  ] },
  { scopes: ['services:'], actions: ['status:accesscontrol'] },
  { scopes: ['settings:'], actions: ['settings:read', 'settings:write'] },
  { scopes: ['teams:id:'], actions: [
    'teams.permissions:read', 'teams.permissions:write', 'teams.roles:read', 'teams:delete', 'teams:read',
    'teams:write',
  ] },
  { scopes: ['users:id:'], actions: [
    'org.users:add', 'org.users:read', 'org.users:remove', 'org.users:write', 'users.permissions:read',
    'users.roles:read',
  ] },
  { scopes: [], actions: [
    'alert.instances:create', 'alert.instances:read', 'alert.instances:write', 'alert.provisioning:read',
    'alert.provisioning:write', 'datasources:create', 'datasources:explore', 'ldap.config:reload', 'ldap.status:read',
    'ldap.user:read', 'ldap.user:sync', 'licensing.reports:read', 'licensing:delete', 'licensing:read',
    'licensing:write', 'orgs.preferences:read', 'orgs.preferences:write', 'orgs.quotas:read', 'orgs.quotas:write',
    'orgs:create', 'orgs:delete', 'orgs:read', 'orgs:write', 'reports.settings:read', 'reports.settings:write',
    'reports:create', 'server.stats:read', 'serviceaccounts:create', 'teams:create', 'users:create',
  ] },
  { scopes: [], deprecated: true, actions: ['alert.notifications:read', 'alert.notifications:write'] },
  { scopes: [], since: '10.1', actions: ['featuremgmt.read'] },
  { scopes: [], since: '10.2', actions: ['alert.provisioning.secrets:read', 'featuremgmt.write'] },
  { scopes: [], since: '11.0', actions: [
    'alert.notifications.provisioning:read', 'alert.notifications.provisioning:write',
    'alert.provisioning.provenance:write', 'alert.rules.provisioning:read', 'alert.rules.provisioning:write',
  ] },
  { scopes: [], since: '11.5', actions: [
    'migrationassistant:migrate', 'snapshots:create', 'snapshots:delete', 'snapshots:read',
  ] },
  { scopes: [], since: '13.0', actions: ['alert.notifications.system-status:read'] },
  { scopes: [], since: '9.2', actions: ['plugins:install'] },
  { scopes: [], since: '9.4', actions: [
    'server.usagestats.report:read', 'support.bundles:create', 'support.bundles:delete', 'support.bundles:read',
  ] },
  { scopes: [], since: '9.1', actions: ['dashboards.insights:read', 'datasources.insights:read'] },
  { scopes: [], ...NEW_IN_12_3, actions: [
    'provisioning.historicjobs:read', 'provisioning.jobs:create', 'provisioning.jobs:delete', 'provisioning.jobs:read',
    'provisioning.jobs:write', 'provisioning.repositories:create', 'provisioning.repositories:delete',
    'provisioning.repositories:read', 'provisioning.repositories:write',
  ] },
  { scopes: [], ...NEW_IN_12_4, actions: [
    'alert.notifications.templates.test:write', 'provisioning.connections:create', 'provisioning.connections:delete',
    'provisioning.connections:read', 'provisioning.connections:write', 'provisioning.settings:read',
    'provisioning.stats:read',
  ] },
  { scopes: [], ...NEW_IN_13, actions: [
    'live:push', 'notifications.alerting.grafana.app/routingtrees:create', 'playlists:read', 'playlists:write',
  ] },
  { scopes: [], ...NEW_IN_13, deprecated: true, actions: [
    'alert.notifications.config-history:read', 'alert.notifications.config-history:write',
  ] },
  { scopes: [], since: BY_11_5, actions: [
    'alert.notifications.receivers:create', 'alert.notifications.templates:delete',
    'alert.notifications.templates:read', 'alert.notifications.templates:write',
    'alert.notifications.time-intervals:delete',
  ] },
  { scopes: [], since: BY_11_5, deprecated: true, actions: [
    'alert.notifications.receivers:test', 'alert.notifications.routes:read', 'alert.notifications.routes:write',
  ] },
  { scopes: [], ...DOCUMENTED_IN_12_4, actions: [
    'alert.enrichments:read', 'alert.enrichments:write', 'queries:read', 'queries:write',
  ] },
  { scopes: [], since: BY_11_5, accepted: { since: '9.1' }, actions: ['banners:write'] },
  { scopes: [], ...GROUP_SYNC, actions: ['groupsync.mappings:read', 'groupsync.mappings:write'] },
  { scopes: [], since: '10.4', actions: ['alert.notifications.receivers:list', 'alert.notifications.time-intervals:read'] },
  { scopes: [], since: BY_11_5, accepted: { since: '10.4' }, actions: ['alert.notifications.time-intervals:write'] },
  { scopes: [], until: '12.3', actions: ['apikeys:create'] },
] as const satisfies readonly ActionGroup[];
