/** The actions behind each sensitive power. The risk rules and the report's capabilities are both built from these. */
const SENSITIVE_ACTIONS = {
  makeServerAdmin: ['users.permissions:write'],
  resetPasswords: ['users.password:write'],
  changeUsers: ['users:write', 'users:create', 'users:enable'],
  changeOrganizationUsers: ['org.users:write', 'org.users:add'],
  createServiceAccounts: ['serviceaccounts:create'],
  actAsServiceAccount: ['serviceaccounts:write'],
  changeServiceAccountPermissions: ['serviceaccounts.permissions:write'],
  changeTeamMembers: ['teams.permissions:write'],
  changeRoles: [
    'roles:write',
    'roles:delete',
    'users.roles:add',
    'users.roles:remove',
    'teams.roles:add',
    'teams.roles:remove',
    'groupsync.mappings:write',
  ],
  changeContentPermissions: [
    'folders.permissions:write',
    'dashboards.permissions:write',
    'receivers.permissions:write',
    'notifications.alerting.grafana.app/routingtrees:set_permissions',
  ],
  changeDataSourcePermissions: ['datasources.permissions:write'],
  changeDataSources: ['datasources:write', 'datasources:create'],
  queryDataSources: ['datasources:query'],
  readSecrets: ['alert.provisioning.secrets:read', 'alert.notifications.receivers.secrets:read'],
  readAllRules: ['alert.provisioning:read', 'alert.rules.provisioning:read'],
  provisionAllRules: ['alert.provisioning:write', 'alert.rules.provisioning:write'],
  seeAllAlerts: ['alert.instances:read'],
  silenceAllAlerts: ['alert.instances:create', 'alert.instances:write'],
  changeAllNotifications: ['alert.notifications:write'],
  changeContactPoints: ['alert.notifications.receivers:write'],
  changeSettings: ['settings:write'],
  installPlugins: ['plugins:install', 'plugins.plugins:create', 'plugins.plugins:write'],
  createApiKeys: ['apikeys:create'],
} as const;

export type SensitivePower = keyof typeof SENSITIVE_ACTIONS;

export function actionsOf(...powers: SensitivePower[]): string[] {
  return powers.flatMap((power) => SENSITIVE_ACTIONS[power]);
}
