import type { Lifetime, When } from '../version';
import { before, from, type RoleEntry } from './role-entries';
import {
  BY_11_5,
  BY_12_2,
  DOCUMENTED_IN_12_4,
  GROUP_SYNC,
  NEW_IN_12_3,
  NEW_IN_12_4,
  NEW_IN_13,
  SECRETS,
  SECRETS_PREVIEW,
} from './ranges';

export interface FixedRoleData extends Lifetime {
  readonly renamedTo?: string;
  readonly hidden?: boolean;
  /** The setting or API without which the role does not exist, by version. */
  readonly needs?: readonly RoleEntry[];
  readonly entries: readonly RoleEntry[];
}

const ANNOTATIONS_FLAG = [before('11.0', 'annotationPermissionUpdate')];
const PLUGINS_API = [before('13.0', 'pluginStoreServiceLoading'), from('13.0', 'plugins-api')];
const SECRETS_FLAG = [before(BY_12_2, 'secretsManagementAppPlatform')];
const SEEDED_WILDCARDS = ['resources_with_seeded_wildcard_access'];

function signIn(since: When, ...providers: string[]): RoleEntry[] {
  return providers.flatMap((provider) =>
    ['read', 'write'].map((verb) => from(since, `settings:${verb} settings:auth.${provider}:*`)),
  );
}

function allAnnotations(verb: string): RoleEntry[] {
  const action = `annotations:${verb}`;
  return [
    `${action} annotations:type:organization`,
    before('10.3', `${action} dashboards:*`),
    from('10.3', `${action} folders:*`),
  ];
}

// prettier-ignore
const ROLES = {
  'fixed:advisor.checks:reader': { ...NEW_IN_12_4, entries: ['advisor.checks:read advisor.checks:*'] },
  'fixed:advisor.checks:writer': { ...NEW_IN_12_4, entries: [
    'advisor.checks:create advisor.checks:*', 'advisor.checks:delete advisor.checks:*',
    'advisor.checks:read advisor.checks:*', 'advisor.checks:write advisor.checks:*',
  ] },
  'fixed:advisor.checktypes:reader': { ...NEW_IN_12_4, entries: ['advisor.checktypes:read advisor.checktypes:*'] },
  'fixed:advisor.checktypes:writer': { ...NEW_IN_12_4, entries: [
    'advisor.checktypes:create advisor.checktypes:*', 'advisor.checktypes:delete advisor.checktypes:*',
    'advisor.checktypes:read advisor.checktypes:*', 'advisor.checktypes:write advisor.checktypes:*',
  ] },
  'fixed:advisor.register:writer': { ...NEW_IN_12_4, entries: ['advisor.register:create advisor.register:*'] },
  'fixed:advisor.translations:reader': { ...NEW_IN_13, entries: ['advisor.translations:read advisor.translations:*'] },
  'fixed:alerting.alertmanager-imports:writer': { ...NEW_IN_13, entries: [
    'notifications.alerting.grafana.app/alertmanagerimports:create notifications.alerting.grafana.app/alertmanagerimports:*',
    'notifications.alerting.grafana.app/alertmanagerimports:delete notifications.alerting.grafana.app/alertmanagerimports:*',
    'notifications.alerting.grafana.app/alertmanagerimports:get notifications.alerting.grafana.app/alertmanagerimports:*',
    'notifications.alerting.grafana.app/alertmanagerimports:update notifications.alerting.grafana.app/alertmanagerimports:*',
  ] },
  'fixed:alerting.enrichments:reader': { ...DOCUMENTED_IN_12_4, entries: ['alert.enrichments:read'] },
  'fixed:alerting.enrichments:writer': { ...DOCUMENTED_IN_12_4, entries: [
    'alert.enrichments:read', 'alert.enrichments:write',
  ] },
  'fixed:alerting.inhibition-rules:reader': { ...NEW_IN_13, entries: [
    'alert.notifications.inhibition-rules:read inhibition-rules:*',
  ] },
  'fixed:alerting.inhibition-rules:writer': { ...NEW_IN_13, entries: [
    'fixed:alerting.inhibition-rules:reader', 'alert.notifications.inhibition-rules:delete inhibition-rules:*',
    'alert.notifications.inhibition-rules:write inhibition-rules:*',
  ] },
  'fixed:alerting.instances:editor': { until: '9.1', renamedTo: 'fixed:alerting.instances:writer', entries: [
    'fixed:alerting.instances:reader', 'alert.instances.external:write datasources:*', 'alert.instances:create',
    'alert.instances:write',
  ] },
  'fixed:alerting.instances:reader': { entries: [
    'alert.instances.external:read datasources:*', before('10.2', 'alert.instances:read folders:*'),
    from('10.2', 'alert.instances:read'),
  ] },
  'fixed:alerting.instances:writer': { since: '9.1', entries: [
    'fixed:alerting.instances:reader', 'alert.instances.external:write datasources:*', 'alert.instances:create',
    'alert.instances:write',
  ] },
  'fixed:alerting.legacy:writer': { ...NEW_IN_13, hidden: true, entries: [
    'alert.notifications.config-history:read', 'alert.notifications.config-history:write',
    'alert.notifications.routes:read', 'alert.notifications.routes:write', 'alert.notifications:read',
    'alert.notifications:write',
  ] },
  'fixed:alerting.managed-routes:creator': { ...NEW_IN_13, entries: [
    'notifications.alerting.grafana.app/routingtrees:create',
  ] },
  'fixed:alerting.notifications.config:reader': { ...NEW_IN_13, entries: [
    'notifications.alerting.grafana.app/configs:get configs:uid:*',
  ] },
  'fixed:alerting.notifications.config:writer': { ...NEW_IN_13, entries: [
    'fixed:alerting.notifications.config:reader', 'notifications.alerting.grafana.app/configs:update configs:uid:*',
  ] },
  'fixed:alerting.notifications.external:reader': { ...NEW_IN_13, entries: [
    'alert.notifications.external:read datasources:*',
  ] },
  'fixed:alerting.notifications.external:writer': { ...NEW_IN_13, entries: [
    'fixed:alerting.notifications.external:reader', 'alert.notifications.external:write datasources:*',
  ] },
  'fixed:alerting.notifications:editor': { until: '9.1', renamedTo: 'fixed:alerting.notifications:writer', entries: [
    'fixed:alerting.notifications:reader', 'alert.notifications.external:write datasources:*',
    'alert.notifications:write',
  ] },
  'fixed:alerting.notifications:reader': { entries: [
    before('13.0', 'alert.notifications:read'), before('13.0', 'alert.notifications.external:read datasources:*'),
    before('11.1', 'alert.notifications.receivers:read'), 'alert.notifications.time-intervals:read',
    'fixed:alerting.inhibition-rules:reader', 'fixed:alerting.notifications.external:reader',
    'fixed:alerting.receivers:reader', 'fixed:alerting.routes:reader', 'fixed:alerting.templates:reader',
    'fixed:alerting.time-intervals:reader',
  ] },
  'fixed:alerting.notifications:writer': { since: '9.1', entries: [
    before('13.0', 'alert.notifications:write'), before('13.0', 'alert.notifications.external:write datasources:*'),
    'fixed:alerting.inhibition-rules:writer', 'fixed:alerting.notifications.external:writer',
    'fixed:alerting.notifications:reader', 'fixed:alerting.receivers:writer', 'fixed:alerting.routes:writer',
    'fixed:alerting.templates:writer', 'fixed:alerting.time-intervals:writer',
  ] },
  'fixed:alerting.provisioning.provenance:writer': { since: '11.0', entries: ['alert.provisioning.provenance:write'] },
  'fixed:alerting.provisioning.secrets:reader': { since: '10.2', entries: [
    'alert.notifications.provisioning:read', 'alert.provisioning.secrets:read', 'alert.provisioning:read',
    'alert.rules.provisioning:read',
  ] },
  'fixed:alerting.provisioning:writer': { since: '9.1', entries: [
    'alert.notifications.provisioning:read', 'alert.notifications.provisioning:write', 'alert.provisioning:read',
    'alert.provisioning:write', 'alert.rules.provisioning:read', 'alert.rules.provisioning:write',
    from('11.0', 'folders:read folders:*'),
  ] },
  'fixed:alerting.receivers:creator': { since: BY_11_5, entries: [
    before('12.4.1', 'alert.notifications.receivers.test:create receivers:type:new'),
    from('12.4.1', 'alert.notifications.receivers.test:create receivers:uid:-'),
    'alert.notifications.receivers:create', 'alert.notifications.receivers:test',
  ] },
  'fixed:alerting.receivers:reader': { since: BY_11_5, entries: ['alert.notifications.receivers:read receivers:*'] },
  'fixed:alerting.receivers:writer': { since: BY_11_5, entries: [
    'fixed:alerting.receivers:creator', 'fixed:alerting.receivers:reader',
    'alert.notifications.receivers.test:create receivers:*', 'alert.notifications.receivers:delete receivers:*',
    'alert.notifications.receivers:write receivers:*',
  ] },
  'fixed:alerting.routes:reader': { since: BY_11_5, entries: [
    before('13.0', 'alert.notifications.routes:read'),
    'notifications.alerting.grafana.app/routingtrees:get notifications.alerting.grafana.app/routingtrees:*',
  ] },
  'fixed:alerting.routes:writer': { since: BY_11_5, entries: [
    before('13.0', 'alert.notifications.routes:write'), 'fixed:alerting.routes:reader',
    'notifications.alerting.grafana.app/routingtrees:create',
    'notifications.alerting.grafana.app/routingtrees:delete notifications.alerting.grafana.app/routingtrees:*',
    'notifications.alerting.grafana.app/routingtrees:update notifications.alerting.grafana.app/routingtrees:*',
  ] },
  'fixed:alerting.rules:editor': { until: '9.1', renamedTo: 'fixed:alerting.rules:writer', entries: [
    'fixed:alerting.rules:reader', 'alert.rules.external:write datasources:*', 'alert.rules:create folders:*',
    'alert.rules:delete folders:*', 'alert.rules:write folders:*',
  ] },
  'fixed:alerting.rules:reader': { entries: [
    'alert.notifications.receivers:list', 'alert.notifications.time-intervals:read',
    'alert.rules.external:read datasources:*', 'alert.rules:read folders:*', 'alert.silences:read folders:*',
  ] },
  'fixed:alerting.rules:writer': { since: '9.1', entries: [
    'fixed:alerting.rules:reader', 'alert.rules.external:write datasources:*', 'alert.rules:create folders:*',
    'alert.rules:delete folders:*', 'alert.rules:write folders:*', 'alert.silences:create folders:*',
    'alert.silences:write folders:*',
  ] },
  'fixed:alerting.templates:reader': { since: BY_11_5, entries: ['alert.notifications.templates:read'] },
  'fixed:alerting.templates:writer': { since: BY_11_5, entries: [
    'fixed:alerting.templates:reader', 'alert.notifications.templates.test:write',
    'alert.notifications.templates:delete', 'alert.notifications.templates:write',
  ] },
  'fixed:alerting.time-intervals:reader': { since: BY_11_5, entries: ['alert.notifications.time-intervals:read'] },
  'fixed:alerting.time-intervals:writer': { since: BY_11_5, entries: [
    'fixed:alerting.time-intervals:reader', 'alert.notifications.time-intervals:delete',
    'alert.notifications.time-intervals:write',
  ] },
  'fixed:alerting:admin': { since: BY_11_5, entries: [
    'fixed:alerting:writer', 'alert.notifications.receivers.protected:write receivers:*',
    'alert.notifications.receivers.secrets:read receivers:*', 'alert.notifications.system-status:read',
    'notifications.alerting.grafana.app/routingtrees:get_permissions notifications.alerting.grafana.app/routingtrees:*',
    'notifications.alerting.grafana.app/routingtrees:set_permissions notifications.alerting.grafana.app/routingtrees:*',
    'receivers.permissions:read receivers:*', 'receivers.permissions:write receivers:*',
  ] },
  'fixed:alerting:editor': { until: '9.1', renamedTo: 'fixed:alerting:writer', entries: [
    'fixed:alerting.instances:editor', 'fixed:alerting.notifications:editor', 'fixed:alerting.rules:editor',
  ] },
  'fixed:alerting:provisioning': { until: '9.1', renamedTo: 'fixed:alerting.provisioning:writer', entries: [
    'alert.provisioning:read', 'alert.provisioning:write',
  ] },
  'fixed:alerting:reader': { entries: [
    'fixed:alerting.instances:reader', 'fixed:alerting.notifications:reader', 'fixed:alerting.rules:reader',
  ] },
  'fixed:alerting:writer': { since: '9.1', entries: [
    'fixed:alerting.instances:writer', 'fixed:alerting.notifications:writer', 'fixed:alerting.rules:writer',
  ] },
  'fixed:annotations.all:reader': { since: '10.2', needs: ANNOTATIONS_FLAG, entries: allAnnotations('read') },
  'fixed:annotations.all:writer': { since: '10.2', needs: ANNOTATIONS_FLAG, entries: [
    ...allAnnotations('create'), ...allAnnotations('delete'), ...allAnnotations('write'),
  ] },
  'fixed:annotations.dashboard:writer': { until: '12.4', accepted: { until: '13.0' }, entries: [
    'annotations:create annotations:type:dashboard', 'annotations:delete annotations:type:dashboard',
    'annotations:write annotations:type:dashboard',
  ] },
  'fixed:annotations:reader': { entries: [
    before('13.0', 'annotations:read annotations:*'), from('13.0', 'annotations:read annotations:type:organization'),
  ] },
  'fixed:annotations:writer': { entries: [
    before('13.0', 'annotations:create annotations:*'),
    from('13.0', 'annotations:create annotations:type:organization'),
    before('13.0', 'annotations:delete annotations:*'),
    from('13.0', 'annotations:delete annotations:type:organization'),
    before('13.0', 'annotations:write annotations:*'),
    from('13.0', 'annotations:write annotations:type:organization'),
  ] },
  'fixed:apikeys:reader': { until: '12.3', entries: ['apikeys:read apikeys:*'] },
  'fixed:apikeys:writer': { until: '12.3', entries: [
    'fixed:apikeys:reader', 'apikeys:create', 'apikeys:delete apikeys:*',
  ] },
  'fixed:authentication.config:writer': { since: '10.0', entries: [
    ...signIn('10.0', 'saml'), ...signIn('10.2', 'azuread', 'generic_oauth', 'github', 'gitlab', 'google', 'okta'),
    ...signIn(BY_11_5, 'ldap'), ...signIn('12.3', 'scim'),
  ] },
  'fixed:dashboards.insights:reader': { since: '9.1', entries: ['dashboards.insights:read'] },
  'fixed:dashboards.permissions:reader': { entries: ['dashboards.permissions:read dashboards:*'] },
  'fixed:dashboards.permissions:writer': { entries: [
    'fixed:dashboards.permissions:reader', 'dashboards.permissions:write dashboards:*',
  ] },
  'fixed:dashboards.public:writer': { since: '9.2', entries: ['dashboards.public:write dashboards:*'] },
  'fixed:dashboards:admin': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'annotations:create dashboards:*', 'annotations:delete dashboards:*', 'annotations:read dashboards:*',
    'annotations:write dashboards:*', 'dashboards.permissions:read dashboards:*',
    'dashboards.permissions:write dashboards:*', 'dashboards:delete dashboards:*', 'dashboards:read dashboards:*',
    'dashboards:write dashboards:*',
  ] },
  'fixed:dashboards:creator': { entries: ['dashboards:create folders:uid:general', 'folders:read folders:uid:general'] },
  'fixed:dashboards:editor': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'annotations:create dashboards:*', 'annotations:delete dashboards:*', 'annotations:read dashboards:*',
    'annotations:write dashboards:*', 'dashboards:delete dashboards:*', 'dashboards:read dashboards:*',
    'dashboards:write dashboards:*',
  ] },
  'fixed:dashboards:reader': { entries: ['dashboards:read dashboards:*'] },
  'fixed:dashboards:viewer': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'annotations:read dashboards:*', 'dashboards:read dashboards:*',
  ] },
  'fixed:dashboards:writer': { entries: [
    'fixed:dashboards:reader', 'dashboards.permissions:read dashboards:*',
    'dashboards.permissions:write dashboards:*', 'dashboards:create folders:*', 'dashboards:delete dashboards:*',
    'dashboards:write dashboards:*',
  ] },
  'fixed:datasources.builtin:reader': { since: '9.1', hidden: true, entries: [
    'datasources:query datasources:uid:grafana', 'datasources:read datasources:uid:grafana',
  ] },
  'fixed:datasources.caching:reader': { since: '9.1', entries: ['datasources.caching:read datasources:*'] },
  'fixed:datasources.caching:writer': { since: '9.1', entries: [
    'datasources.caching:read datasources:*', 'datasources.caching:write datasources:*',
  ] },
  'fixed:datasources.id:reader': { entries: ['datasources.id:read datasources:*'] },
  'fixed:datasources.insights:reader': { since: '9.1', entries: ['datasources.insights:read'] },
  'fixed:datasources.permissions:reader': { entries: ['datasources.permissions:read datasources:*'] },
  'fixed:datasources.permissions:writer': { entries: [
    'fixed:datasources.permissions:reader', 'datasources.permissions:write datasources:*',
  ] },
  'fixed:datasources:creator': { since: '10.2.3', entries: ['datasources:create'] },
  'fixed:datasources:explorer': { entries: ['datasources:explore'] },
  'fixed:datasources:reader': { entries: ['datasources:query datasources:*', 'datasources:read datasources:*'] },
  'fixed:datasources:writer': { entries: [
    'fixed:datasources:reader', 'datasources:create', 'datasources:delete datasources:*',
    'datasources:write datasources:*',
  ] },
  'fixed:featuremgmt:reader': { since: '10.1', entries: ['featuremgmt.read'] },
  'fixed:featuremgmt:writer': { since: '10.2', entries: ['featuremgmt.write'] },
  'fixed:folders.general:reader': { since: '10.4', hidden: true, entries: ['folders:read folders:uid:general'] },
  'fixed:folders.permissions:reader': { entries: ['folders.permissions:read folders:*'] },
  'fixed:folders.permissions:writer': { entries: [
    'fixed:folders.permissions:reader', 'folders.permissions:write folders:*',
  ] },
  'fixed:folders:admin': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'alert.rules:create folders:*', 'alert.rules:delete folders:*', 'alert.rules:read folders:*',
    'alert.rules:write folders:*', 'alert.silences:create folders:*', 'alert.silences:read folders:*',
    'alert.silences:write folders:*', 'annotations:create folders:*', 'annotations:delete folders:*',
    'annotations:read folders:*', 'annotations:write folders:*', 'dashboards.permissions:read folders:*',
    'dashboards.permissions:write folders:*', 'dashboards:create folders:*', 'dashboards:delete folders:*',
    'dashboards:read folders:*', 'dashboards:write folders:*', 'folders.permissions:read folders:*',
    'folders.permissions:write folders:*', 'folders:delete folders:*', 'folders:read folders:*',
    'folders:write folders:*', 'library.panels:create folders:*', 'library.panels:delete folders:*',
    'library.panels:read folders:*', 'library.panels:write folders:*',
  ] },
  'fixed:folders:creator': { entries: [
    before('11.2', 'folders:create'), from('11.2', 'folders:create folders:uid:general'),
  ] },
  'fixed:folders:editor': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'alert.rules:create folders:*', 'alert.rules:delete folders:*', 'alert.rules:read folders:*',
    'alert.rules:write folders:*', 'alert.silences:create folders:*', 'alert.silences:read folders:*',
    'alert.silences:write folders:*', 'annotations:create folders:*', 'annotations:delete folders:*',
    'annotations:read folders:*', 'annotations:write folders:*', 'dashboards:create folders:*',
    'dashboards:delete folders:*', 'dashboards:read folders:*', 'dashboards:write folders:*',
    'folders:delete folders:*', 'folders:read folders:*', 'folders:write folders:*',
    'library.panels:create folders:*', 'library.panels:delete folders:*', 'library.panels:read folders:*',
    'library.panels:write folders:*',
  ] },
  'fixed:folders:reader': { entries: ['dashboards:read folders:*', 'folders:read folders:*'] },
  'fixed:folders:viewer': { since: BY_11_5, hidden: true, needs: SEEDED_WILDCARDS, entries: [
    'alert.rules:read folders:*', 'alert.silences:read folders:*', 'annotations:read folders:*',
    'dashboards:read folders:*', 'folders:read folders:*', 'library.panels:read folders:*',
  ] },
  'fixed:folders:writer': { entries: [
    'fixed:folders:reader', 'dashboards.permissions:read folders:*', 'dashboards.permissions:write folders:*',
    'dashboards:create folders:*', 'dashboards:delete folders:*', 'dashboards:write folders:*',
    before('11.2', 'folders:create'), from('11.2', 'folders:create folders:*'), 'folders:delete folders:*',
    'folders:write folders:*',
  ] },
  'fixed:general.auth.config:writer': { since: '10.4', entries: [
    from('11.0', 'settings:read settings:auth:oauth_allow_insecure_email_lookup'),
    'settings:write settings:auth:oauth_allow_insecure_email_lookup',
  ] },
  'fixed:groupsync:reader': { ...GROUP_SYNC, entries: ['groupsync.mappings:read'] },
  'fixed:groupsync:writer': { ...GROUP_SYNC, entries: ['fixed:groupsync:reader', 'groupsync.mappings:write'] },
  'fixed:ldap:reader': { entries: ['ldap.status:read', 'ldap.user:read'] },
  'fixed:ldap:writer': { entries: ['fixed:ldap:reader', 'ldap.config:reload', 'ldap.user:sync'] },
  'fixed:library.panels:creator': { since: '10.2', entries: [
    'folders:read folders:uid:general', 'library.panels:create folders:uid:general',
  ] },
  'fixed:library.panels:general.reader': { since: '10.2', entries: ['library.panels:read folders:uid:general'] },
  'fixed:library.panels:general.writer': { since: '10.2', entries: [
    'fixed:library.panels:general.reader', 'library.panels:create folders:uid:general',
    'library.panels:delete folders:uid:general', 'library.panels:write folders:uid:general',
  ] },
  'fixed:library.panels:reader': { since: '10.2', entries: ['library.panels:read folders:*'] },
  'fixed:library.panels:writer': { since: '10.2', entries: [
    'fixed:library.panels:reader', 'library.panels:create folders:*', 'library.panels:delete folders:*',
    'library.panels:write folders:*',
  ] },
  'fixed:licensing:reader': { entries: ['licensing.reports:read', 'licensing:read'] },
  'fixed:licensing:writer': { entries: ['fixed:licensing:reader', 'licensing:delete', 'licensing:write'] },
  'fixed:live:writer': { ...NEW_IN_13, entries: ['live:push'] },
  'fixed:migrationassistant:migrator': { since: '11.5', entries: ['migrationassistant:migrate'] },
  'fixed:notebooks:reader': { ...NEW_IN_13, entries: ['notebooks:read notebooks:*'] },
  'fixed:notebooks:writer': { ...NEW_IN_13, entries: [
    'fixed:notebooks:reader', 'notebooks:create folders:*', 'notebooks:delete notebooks:*',
    'notebooks:write notebooks:*',
  ] },
  'fixed:notifications.alerting.grafana.app:routingtrees.permissions:reader': { ...NEW_IN_13, entries: [
    'notifications.alerting.grafana.app/routingtrees:get_permissions notifications.alerting.grafana.app/routingtrees:*',
  ] },
  'fixed:notifications.alerting.grafana.app:routingtrees.permissions:writer': { ...NEW_IN_13, entries: [
    'fixed:notifications.alerting.grafana.app:routingtrees.permissions:reader',
    'notifications.alerting.grafana.app/routingtrees:set_permissions notifications.alerting.grafana.app/routingtrees:*',
  ] },
  'fixed:org.users:reader': { entries: ['org.users:read users:*', from('9.4', 'users.permissions:read users:*')] },
  'fixed:org.users:writer': { entries: [
    'fixed:org.users:reader', 'org.users:add users:*', 'org.users:remove users:*', 'org.users:write users:*',
  ] },
  'fixed:organization:maintainer': { entries: [
    'fixed:organization:reader', 'orgs.quotas:write', 'orgs:create', 'orgs:delete', 'orgs:write',
  ] },
  'fixed:organization:reader': { entries: ['orgs.quotas:read', 'orgs:read'] },
  'fixed:organization:writer': { entries: [
    'fixed:organization:reader', 'orgs.preferences:read', 'orgs.preferences:write', 'orgs:write',
  ] },
  'fixed:playlists:reader': { ...NEW_IN_13, entries: ['playlists:read'] },
  'fixed:playlists:writer': { ...NEW_IN_13, entries: ['fixed:playlists:reader', 'playlists:write'] },
  'fixed:plugins.app:reader': { since: '9.1', entries: ['plugins.app:access plugins:*'] },
  'fixed:plugins.metas:reader': { ...NEW_IN_12_4, needs: PLUGINS_API, entries: ['plugins.metas:read plugins.metas:*'] },
  'fixed:plugins.metas:writer': { ...NEW_IN_12_4, needs: PLUGINS_API, entries: [
    'plugins.metas:create plugins.metas:*', 'plugins.metas:delete plugins.metas:*',
    'plugins.metas:read plugins.metas:*', 'plugins.metas:write plugins.metas:*',
  ] },
  'fixed:plugins.plugins:reader': { ...NEW_IN_12_4, needs: PLUGINS_API, entries: [
    'plugins.plugins:read plugins.plugins:*',
  ] },
  'fixed:plugins.plugins:writer': { ...NEW_IN_12_4, needs: PLUGINS_API, entries: [
    'plugins.plugins:create plugins.plugins:*', 'plugins.plugins:delete plugins.plugins:*',
    'plugins.plugins:read plugins.plugins:*', 'plugins.plugins:write plugins.plugins:*',
  ] },
  'fixed:plugins:maintainer': { since: '9.2', entries: ['plugins:install'] },
  'fixed:plugins:writer': { since: '9.2', entries: ['plugins:write plugins:*'] },
  'fixed:provisioning.connections:reader': { ...NEW_IN_12_4, entries: ['provisioning.connections:read'] },
  'fixed:provisioning.connections:writer': { ...NEW_IN_12_4, entries: [
    'provisioning.connections:create', 'provisioning.connections:delete', 'provisioning.connections:read',
    'provisioning.connections:write',
  ] },
  'fixed:provisioning.historicjobs:reader': { ...NEW_IN_12_3, entries: ['provisioning.historicjobs:read'] },
  'fixed:provisioning.jobs:reader': { ...NEW_IN_12_3, entries: ['provisioning.jobs:read'] },
  'fixed:provisioning.jobs:writer': { ...NEW_IN_12_3, entries: [
    'provisioning.jobs:create', 'provisioning.jobs:delete', 'provisioning.jobs:read', 'provisioning.jobs:write',
  ] },
  'fixed:provisioning.repositories:reader': { ...NEW_IN_12_3, entries: ['provisioning.repositories:read'] },
  'fixed:provisioning.repositories:writer': { ...NEW_IN_12_3, entries: [
    'provisioning.repositories:create', 'provisioning.repositories:delete', 'provisioning.repositories:read',
    'provisioning.repositories:write',
  ] },
  'fixed:provisioning.settings:reader': { ...NEW_IN_12_4, entries: ['provisioning.settings:read'] },
  'fixed:provisioning.stats:reader': { ...NEW_IN_12_4, entries: ['provisioning.stats:read'] },
  'fixed:provisioning:writer': { entries: ['provisioning:reload provisioners:*'] },
  'fixed:queries:reader': { ...DOCUMENTED_IN_12_4, entries: ['queries:read'] },
  'fixed:queries:writer': { ...DOCUMENTED_IN_12_4, entries: [before('13.0', 'queries:read'), 'queries:write'] },
  'fixed:receivers.permissions:reader': { since: BY_11_5, entries: ['receivers.permissions:read receivers:*'] },
  'fixed:receivers.permissions:writer': { since: BY_11_5, entries: [
    'fixed:receivers.permissions:reader', 'receivers.permissions:write receivers:*',
  ] },
  'fixed:reports:reader': { entries: ['reports.settings:read', 'reports:read reports:*', 'reports:send reports:*'] },
  'fixed:reports:writer': { entries: [
    'fixed:reports:reader', 'reports.settings:write', 'reports:create', 'reports:delete reports:*',
    'reports:write reports:*',
  ] },
  'fixed:roles:reader': { entries: [
    'roles:read roles:*', 'teams.roles:read teams:*', 'users.permissions:read users:*', 'users.roles:read users:*',
  ] },
  'fixed:roles:resetter': { entries: ['roles:write permissions:type:escalate'] },
  'fixed:roles:writer': { entries: [
    'fixed:roles:reader', 'roles:delete permissions:type:delegate', 'roles:write permissions:type:delegate',
    'teams.roles:add permissions:type:delegate', 'teams.roles:remove permissions:type:delegate',
    'users.roles:add permissions:type:delegate', 'users.roles:remove permissions:type:delegate',
  ] },
  'fixed:secret.keepers:reader': { ...SECRETS_PREVIEW, needs: SECRETS_FLAG, entries: ['secret.keepers:read secret.keepers:*'] },
  'fixed:secret.keepers:writer': { ...SECRETS_PREVIEW, needs: SECRETS_FLAG, entries: [
    'secret.keepers:create secret.keepers:*', 'secret.keepers:delete secret.keepers:*',
    'secret.keepers:read secret.keepers:*', 'secret.keepers:write secret.keepers:*',
  ] },
  'fixed:secret.securevalues:creator': { ...SECRETS, entries: ['secret.securevalues:create secret.securevalues:*'] },
  'fixed:secret.securevalues:deleter': { ...SECRETS, entries: ['secret.securevalues:delete secret.securevalues:*'] },
  'fixed:secret.securevalues:reader': { ...SECRETS_PREVIEW, needs: SECRETS_FLAG, entries: ['secret.securevalues:read secret.securevalues:*'] },
  'fixed:secret.securevalues:updater': { ...SECRETS, entries: ['secret.securevalues:write secret.securevalues:*'] },
  'fixed:secret.securevalues:writer': { since: '12.0', until: BY_12_2, needs: SECRETS_FLAG, entries: [
    'secret.securevalues:create secret.securevalues:*', 'secret.securevalues:delete secret.securevalues:*',
    'secret.securevalues:read secret.securevalues:*', 'secret.securevalues:write secret.securevalues:*',
  ] },
  'fixed:serviceaccounts.permissions:reader': { since: '9.1', entries: [
    'serviceaccounts.permissions:read serviceaccounts:*',
  ] },
  'fixed:serviceaccounts.permissions:writer': { since: '9.1', entries: [
    'fixed:serviceaccounts.permissions:reader', 'serviceaccounts.permissions:write serviceaccounts:*',
  ] },
  'fixed:serviceaccounts:creator': { since: '9.1', entries: ['serviceaccounts:create'] },
  'fixed:serviceaccounts:reader': { entries: ['serviceaccounts:read serviceaccounts:*'] },
  'fixed:serviceaccounts:writer': { entries: [
    'fixed:serviceaccounts:reader', 'serviceaccounts.permissions:read serviceaccounts:*',
    'serviceaccounts.permissions:write serviceaccounts:*', 'serviceaccounts:create',
    'serviceaccounts:delete serviceaccounts:*', 'serviceaccounts:write serviceaccounts:*',
  ] },
  'fixed:settings:reader': { entries: ['settings:read settings:*'] },
  'fixed:settings:writer': { entries: ['fixed:settings:reader', 'settings:write settings:*'] },
  'fixed:snapshots:creator': { since: '11.5', entries: ['snapshots:create'] },
  'fixed:snapshots:deleter': { since: '11.5', entries: ['snapshots:delete'] },
  'fixed:snapshots:reader': { since: '11.5', entries: ['snapshots:read'] },
  'fixed:stats:reader': { entries: ['server.stats:read'] },
  'fixed:support.bundles:reader': { since: '9.4', entries: ['support.bundles:read'] },
  'fixed:support.bundles:writer': { since: '9.4', entries: [
    'support.bundles:create', 'support.bundles:delete', 'support.bundles:read',
  ] },
  'fixed:teams.permissions:reader': { entries: ['teams.permissions:read teams:*'] },
  'fixed:teams.permissions:writer': { entries: ['fixed:teams.permissions:reader', 'teams.permissions:write teams:*'] },
  'fixed:teams:creator': { entries: ['org.users:read users:*', 'teams:create'] },
  'fixed:teams:read': { since: '10.2.3', entries: ['teams:read teams:*'] },
  'fixed:teams:writer': { entries: [
    'teams.permissions:read teams:*', 'teams.permissions:write teams:*', 'teams:create', 'teams:delete teams:*',
    'teams:read teams:*', 'teams:write teams:*',
  ] },
  'fixed:usagestats:reader': { since: '9.4', entries: ['server.usagestats.report:read'] },
  'fixed:users:reader': { entries: [
    'users.authtoken:read global.users:*', 'users.quotas:read global.users:*', 'users:read global.users:*',
  ] },
  'fixed:users:writer': { entries: [
    'fixed:users:reader', 'users.authtoken:write global.users:*', 'users.password:write global.users:*',
    'users.permissions:write global.users:*', 'users.quotas:write global.users:*', 'users:create',
    'users:delete global.users:*', 'users:disable global.users:*', 'users:enable global.users:*',
    'users:logout global.users:*', 'users:write global.users:*',
  ] },
  'fixed:variables:reader': { ...NEW_IN_13, entries: ['variables:read folders:*'] },
  'fixed:variables:writer': { ...NEW_IN_13, entries: [
    'fixed:variables:reader', 'variables:create folders:*', 'variables:delete folders:*', 'variables:write folders:*',
  ] },
} satisfies Record<string, FixedRoleData>;

/** Only Grafana Cloud has these, and their permissions are not published. */
// prettier-ignore
export const CLOUD_ROLES = [
  'fixed:cloud:admin', 'fixed:cloud:editor', 'fixed:cloud:viewer', 'fixed:cloud:supportticket:admin',
  'fixed:cloud:supportticket:editor', 'fixed:cloud:supportticket:reader',
] as const;

export type CatalogRoleName = keyof typeof ROLES | (typeof CLOUD_ROLES)[number];
export const FIXED_ROLES: ReadonlyMap<string, FixedRoleData> = new Map(Object.entries(ROLES));
