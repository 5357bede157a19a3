// The words for Grafana's actions. An action is a subject and a verb: `alert.rules` and `write`.

// prettier-ignore
export const VERBS: ReadonlyMap<string, string> = new Map([
  ['read', 'read'], ['get', 'read'], ['list', 'list'], ['query', 'query'], ['access', 'use'], ['create', 'create'],
  ['add', 'add'], ['write', 'edit'], ['update', 'edit'], ['edit', 'edit'], ['send', 'send'], ['test', 'test'],
  ['apply', 'apply'], ['export', 'export'], ['enable', 'enable'], ['disable', 'disable'], ['logout', 'sign out'],
  ['delete', 'delete'], ['remove', 'remove'], ['admin', 'administer'], ['configure', 'configure'],
]);

/** What a subject is called, and the word that ties it to a scope. Without that, the scope is the subject itself. */
export type SubjectWords = readonly [noun: string, tie?: string];

const ALERTING_GROUP = 'notifications.alerting.grafana.app';

// prettier-ignore
export const SUBJECTS: ReadonlyMap<string, SubjectWords> = new Map<string, SubjectWords>([
  ['advisor.checks', ['Advisor checks']], ['advisor.checktypes', ['Advisor check types']],
  ['advisor.register', ['Advisor registrations']], ['advisor.translations', ['Advisor translations']],

  ['alert.rules', ['alert rules', 'in']], ['alert.silences', ['silences', 'in']],
  ['alert.instances', ['alerts and silences', 'in']], ['alert.enrichments', ['alert enrichments']],
  ['alert.rules.external', ['data-source-managed alert rules', 'in']],
  ['alert.instances.external', ['external alerts and silences', 'in']],
  ['alert.notifications.external', ['external notification settings', 'in']],
  ['alert.notifications', ['all notification settings']], ['alert.notifications.receivers', ['contact points']],
  ['alert.notifications.receivers.secrets', ['the secrets', 'of']],
  ['alert.notifications.receivers.protected', ['the protected fields', 'of']],
  ['alert.notifications.routes', ['notification policies']], ['alert.notifications.templates', ['notification templates']],
  ['alert.notifications.time-intervals', ['mute timings']], ['alert.notifications.inhibition-rules', ['inhibition rules']],
  ['alert.notifications.config-history', ['the history of notification settings']],
  ['alert.notifications.system-status', ['the status of the notification system']],
  ['alert.provisioning', ['all alerting through the provisioning API']],
  ['alert.rules.provisioning', ['all alert rules through the provisioning API']],
  ['alert.notifications.provisioning', ['all notification settings through the provisioning API']],
  [`${ALERTING_GROUP}/routingtrees`, ['policy trees']], [`${ALERTING_GROUP}/configs`, ['notification configurations']],
  [`${ALERTING_GROUP}/alertmanagerimports`, ['Alertmanager imports']],
  ['rules.alerting.grafana.app/configs', ['rule configurations']], ['receivers.permissions', ['the permissions', 'of']],

  ['annotations', ['annotations', 'in']], ['dashboards', ['dashboards', 'in']], ['dashboards.insights', ['dashboard usage']],
  ['dashboards.permissions', ['the permissions of dashboards', 'in']], ['folders', ['folders']],
  ['folders.permissions', ['the permissions', 'of']], ['library.panels', ['library panels', 'in']],
  ['notebooks', ['notebooks', 'in']], ['variables', ['variables', 'in']], ['playlists', ['playlists']],
  ['queries', ['saved queries']], ['snapshots', ['snapshots']], ['reports', ['reports']],
  ['reports.settings', ['report settings']],

  ['datasources', ['data sources']], ['datasources.caching', ['the cache settings', 'of']], ['datasources.id', ['the id', 'of']],
  ['datasources.insights', ['data source usage']], ['datasources.permissions', ['the permissions', 'of']],

  ['teams', ['teams']], ['teams.permissions', ['the members', 'of']], ['teams.roles', ['the roles', 'of']],
  ['users', ['users']], ['users.authtoken', ['the sessions', 'of']], ['users.permissions', ['the permissions', 'of']],
  ['users.quotas', ['the quotas', 'of']], ['users.roles', ['the roles', 'of']], ['org.users', ["the organization's users"]],
  ['serviceaccounts', ['service accounts']], ['serviceaccounts.permissions', ['the permissions', 'of']],
  ['apikeys', ['API keys']], ['roles', ['roles']], ['ldap.status', ['the LDAP status']], ['ldap.user', ['LDAP users']],

  ['orgs', ['the organization']], ['orgs.quotas', ["the organization's quotas"]],
  ['orgs.preferences', ["the organization's preferences"]], ['banners', ['announcement banners']],
  ['licensing', ['the licence']], ['licensing.reports', ['licence reports']], ['settings', ['server settings']],
  ['server.stats', ['server statistics']], ['server.usagestats.report', ["the server's usage report"]],
  ['support.bundles', ['support bundles']], ['secret.keepers', ['secret keepers']], ['secret.securevalues', ['secure values']],
  ['plugins', ['the settings', 'of']], ['plugins.plugins', ['plugin installations']], ['plugins.metas', ['plugin descriptions']],
  ['provisioning.connections', ['Git Sync connections']], ['provisioning.repositories', ['Git Sync repositories']],
  ['provisioning.jobs', ['Git Sync jobs']], ['provisioning.historicjobs', ['past Git Sync jobs']],
  ['provisioning.settings', ['Git Sync settings']], ['provisioning.stats', ['Git Sync statistics']],
]);

/** For an action, or an action on one scope, that no verb and subject describe. `%` is what the scope names. */
export const PHRASES: ReadonlyMap<string, string> = new Map([
  ['alert.instances:create', 'silence any alert'],
  ['alert.instances:write', 'edit and expire any silence'],
  ['alert.notifications.receivers.test:create', 'send a test to %'],
  ['alert.notifications.templates.test:write', 'test notification templates'],
  ['alert.provisioning.provenance:write', 'use the provisioning API for what it may edit'],
  ['alert.provisioning.secrets:read', 'export contact points with their secrets'],
  [`${ALERTING_GROUP}/routingtrees:get_permissions`, 'read the permissions of %'],
  [`${ALERTING_GROUP}/routingtrees:set_permissions`, 'edit the permissions of %'],
  ['dashboards.public:write', 'make % public'],
  ['datasources:explore', 'use Explore'],
  ['featuremgmt.read', 'read feature flags'],
  ['featuremgmt.write', 'edit feature flags'],
  ['folders:create', 'create folders in %'],
  ['ldap.config:reload', 'reload the LDAP configuration'],
  ['ldap.user:sync', 'sync users with LDAP'],
  ['live:push', 'push data to Grafana Live'],
  ['migrationassistant:migrate', 'migrate to Grafana Cloud'],
  ['org.users:add', 'add % to the organization'],
  ['org.users:read', 'see % in the organization'],
  ['org.users:write', 'change the basic role of %'],
  ['org.users:remove', 'remove % from the organization'],
  ['orgs:create', 'create organizations'],
  ['plugins.app:access', 'open %'],
  ['plugins:install', 'install plugins'],
  ['provisioning:reload', 'reload %'],
  ['roles:write permissions:type:escalate', 'reset the basic roles'],
  ['roles:write permissions:type:*', 'create and edit roles, and reset the basic roles'],
  ['roles:write permissions:*', 'create and edit roles, and reset the basic roles'],
  ['roles:write *', 'create and edit roles, and reset the basic roles'],
  ['status:accesscontrol', 'see whether access control is on'],
  ['teams.roles:add', 'give roles to teams %'],
  ['teams.roles:remove', 'take roles from teams %'],
  ['users.roles:add', 'give roles to users %'],
  ['users.roles:remove', 'take roles from users %'],
  ['roles:write', 'create and edit roles %'],
  ['roles:delete', 'delete roles %'],
  ['users.password:write', 'reset the password of %'],
  ['users.permissions:write', 'make % a Grafana Admin'],
]);

/** What one of the things that a kind of scope names is called. */
// prettier-ignore
export const SCOPE_NOUNS: ReadonlyMap<string, string> = new Map([
  ['folders', 'folder'], ['dashboards', 'dashboard'], ['datasources', 'data source'], ['receivers', 'contact point'],
  ['teams', 'team'], ['users', 'user'], ['global.users', 'user'], ['serviceaccounts', 'service account'],
  ['reports', 'report'], ['roles', 'role'], ['plugins', 'plugin'], ['library.panels', 'library panel'],
  ['notebooks', 'notebook'], ['apikeys', 'API key'], ['inhibition-rules', 'inhibition rule'],
  [`${ALERTING_GROUP}/routingtrees`, 'policy tree'], [`${ALERTING_GROUP}/alertmanagerimports`, 'Alertmanager import'],
  ['configs', 'notification configuration'], ['rules-configs', 'rule configuration'], ['secret.keepers', 'secret keeper'],
  ['secret.securevalues', 'secure value'], ['plugins.plugins', 'plugin installation'], ['plugins.metas', 'plugin description'],
  ['advisor.checks', 'Advisor check'], ['advisor.checktypes', 'Advisor check type'],
  ['advisor.register', 'Advisor registration'], ['advisor.translations', 'Advisor translation'],
]);

/** Scopes that name no thing with an id. Undefined for any other. */
export function describeFixedScope(scope: string): string | undefined {
  const [, kind, rest = ''] = /^([^:]*):(.*)$/s.exec(scope) ?? [];
  const isAll = rest.endsWith('*') && /^(type:)?\*$/.test(rest);
  if (kind === 'permissions')
    return rest === 'type:escalate' ? 'as part of a reset of the basic roles' : 'up to its own rights';
  if (kind === 'annotations') return isAll ? 'all annotations' : `${rest.replace('type:', '')} annotations`;
  if (kind === 'provisioners') return isAll ? 'all provisioning files' : `the provisioning files for ${rest}`;
  if (kind !== 'settings') return undefined;
  return isAll
    ? 'all server settings'
    : rest.endsWith(':*')
      ? `the server settings in ${rest.slice(0, -2)}`
      : `the server setting ${rest}`;
}

/** The parts of plugins' actions that are not words as they stand. */
// prettier-ignore
export const PLUGIN_NOUNS: ReadonlyMap<string, string> = new Map([
  ['plugin', ''], ['admin', ''], ['config', 'settings'], ['tenant-config', 'tenant settings'], ['api-keys', 'API keys'],
  ['mcps.tenant', "the tenant's MCP servers"], ['mcps.user', 'its own MCP servers'], ['cloud-mcp', 'the Cloud MCP server'],
  ['quickstarts.tenant', "the tenant's quickstarts"], ['quickstarts.user', 'its own quickstarts'],
  ['rules.tenant', "the tenant's rules"], ['rules.user', 'its own rules'], ['investigations.system', 'system investigations'],
  ['settings.sql-discovery', 'SQL discovery settings'], ['settings.terms', 'the acceptance of terms'],
  ['costattribution', 'cost attribution'], ['focus', 'FOCUS cost data'], ['schedules-swaps', 'shift swaps'],
  ['chatops', 'chat integrations'], ['sourcemaps', 'source maps'], ['label', 'labels'], ['labelmetadata', 'label metadata'],
  ['stringpair', 'string pairs'], ['orgpreferences', "the organization's preferences"], ['slo', 'SLOs'],
  ['sift', 'Sift investigations'], ['cluster', 'clusters'], ['namespace', 'namespaces'], ['workload', 'workloads'],
  ['home', 'the home page'], ['search', 'search results'],
]);

/** The ends of plugins' actions that are no subject and verb. */
export const PLUGIN_PHRASES: ReadonlyMap<string, string> = new Map([
  ['alert-groups:direct-paging', 'page people'],
  ['chatops:update-settings', 'edit the settings of chat integrations'],
  ['write.aws', 'edit AWS settings'],
  ['write.azure', 'edit Azure settings'],
  ['write.gcp', 'edit GCP settings'],
]);
