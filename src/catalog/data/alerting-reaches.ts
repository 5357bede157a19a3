import type { AlertingArea } from '../alerting-areas';

// Every way in which an action reaches a folder's alerting. An action that has none is in ./harmless-actions.
// The rows are model-labelled, from the source of Grafana 12.4.3 and 11.6.2 and parts of 13. The actions of Enterprise
// and of plugins are judged by their names.

/** What the scope of a permission must cover. */
export type ReachTarget =
  | 'anything'
  /** The folder, one above it, or one inside it. */
  | 'folder'
  /** Such a folder, or a dashboard in it. */
  | 'its dashboards'
  | 'organization annotations'
  /** One that the folder's rules use. */
  | 'contact point'
  | 'policy tree'
  | 'data source'
  | 'default policy tree'
  | 'history data source'
  /** One that gets in. The holder then becomes an insider, and has what that one has. */
  | 'team'
  | 'service account'
  /** The holder may become an Admin. */
  | 'server';

/** What roles and grants do not show. */
export type ReachCondition =
  | 'history in annotations'
  | 'history is readable'
  | 'external Alertmanager'
  | 'is the Alertmanager'
  | 'enrichment'
  | 'several trees'
  | 'imports'
  | 'uses a time interval'
  | 'uses a template'
  | 'links a panel'
  | 'pages through IRM';

/** The ids of direct reaches. Those that are abilities too are decided as `can` decides them. */
export type ReachId =
  | 'read-rules'
  | 'edit-rules'
  | 'provision-rules'
  | 'see-alerts'
  | 'silence'
  | 'change-permissions'
  | 'move-folder'
  | 'delete-folder'
  | 'delete-organization'
  | 'use-external-alertmanager'
  | 'read-history'
  | 'change-history'
  | 'publish-history'
  | 'change-templates'
  | 'mute-notifications'
  | 'read-contact-point-secrets'
  | 'redirect-notifications'
  | 'edit-data-sources'
  | 'become-insider'
  | 'use-declared-action';

interface AnyReach {
  readonly areas: readonly AlertingArea[];
  readonly on: ReachTarget;
  /** Any one of them is enough. */
  readonly actions: readonly string[];
  /** Follows "can". "Its" is the folder's. */
  readonly does: string;
  readonly onlyIf?: ReachCondition;
}

/** It fails a proof. Reads that go with it are not asked for, since Viewers have them. */
export interface DirectReach extends AnyReach {
  readonly strength: 'direct';
  readonly id: ReachId;
  /** It takes this action too, on the same scope. */
  readonly alsoTakes?: string;
}

/** It takes further steps or does less (`indirect`), or shows no alert (`metadata`). A proof only names it. */
export interface LesserReach extends AnyReach {
  readonly strength: 'indirect' | 'metadata';
  /** `confineAlerting` removes it all the same, since it is of no use without a direct one. */
  readonly isConfined?: boolean;
}

export type Reach = DirectReach | LesserReach;

const N = 'alert.notifications';
const API = 'notifications.alerting.grafana.app';
const each = (subject: string, ...verbs: string[]): string[] => verbs.map((verb) => `${subject}:${verb}`);
const irm = (...suffixes: string[]): string[] =>
  suffixes.flatMap((suffix) => [`grafana-irm-app.${suffix}`, `grafana-oncall-app.${suffix}`]);
const EVERY_AREA: readonly AlertingArea[] = ['rules', 'alerts', 'history', 'notifications', 'data-sources'];
const EDITS_DATA_SOURCE = ['datasources:write', 'datasources:delete', 'datasources.permissions:write'];

/** In each area from the least to the most, since a leak is called after the last that it has. */
// prettier-ignore
const DIRECT: readonly Omit<DirectReach, 'strength'>[] = [
  { id: 'read-rules', areas: ['rules'], on: 'folder', does: 'read its alert rules', actions: ['alert.rules:read'] },
  { id: 'read-rules', areas: ['rules'], on: 'anything', does: 'read its alert rules',
    actions: ['alert.provisioning:read', 'alert.provisioning.secrets:read', 'alert.rules.provisioning:read'] },
  // A new name changes the label grafana_folder, and a new parent brings its grants.
  { id: 'move-folder', areas: ['rules'], on: 'folder', does: 'rename or move it', actions: ['folders:write'] },
  { id: 'delete-folder', areas: ['rules'], on: 'folder', does: 'delete it with its rules',
    actions: ['folders:delete'], alsoTakes: 'alert.rules:delete' },
  { id: 'delete-organization', areas: ['rules'], on: 'anything', does: 'delete its organization', actions: ['orgs:delete'] },
  { id: 'edit-rules', areas: ['rules'], on: 'folder', does: 'edit its alert rules',
    actions: each('alert.rules', 'create', 'write', 'delete') },
  { id: 'provision-rules', areas: ['rules'], on: 'anything', does: 'provision its alert rules',
    actions: ['alert.provisioning:write', 'alert.rules.provisioning:write'] },

  { id: 'use-external-alertmanager', areas: ['alerts'], on: 'anything', onlyIf: 'external Alertmanager',
    does: 'see or silence its alerts in an external Alertmanager', actions: each('alert.instances.external', 'read', 'write') },
  { id: 'see-alerts', areas: ['alerts'], on: 'folder', does: 'see its firing alerts', actions: ['alert.rules:read'] },
  { id: 'see-alerts', areas: ['alerts'], on: 'anything', does: 'see its firing alerts', actions: ['alert.instances:read'] },
  { id: 'silence', areas: ['alerts'], on: 'folder', does: 'silence its alerts', actions: each('alert.silences', 'create', 'write') },
  { id: 'silence', areas: ['alerts'], on: 'anything', does: 'silence its alerts', actions: each('alert.instances', 'create', 'write') },
  { id: 'change-permissions', areas: ['rules', 'alerts'], on: 'folder', does: 'change its permissions',
    actions: ['folders.permissions:write'] },

  { id: 'read-history', areas: ['history'], on: 'its dashboards', onlyIf: 'links a panel',
    does: 'read or change the history of a rule', actions: each('annotations', 'read', 'write', 'delete') },
  { id: 'read-history', areas: ['history'], on: 'organization annotations', onlyIf: 'history in annotations',
    does: 'read its alert history', actions: ['annotations:read'] },
  { id: 'read-history', areas: ['history'], on: 'history data source', does: 'query its alert history', actions: ['datasources:query'] },
  // A public dashboard reads annotations and runs queries as the server.
  { id: 'publish-history', areas: ['history'], on: 'anything', onlyIf: 'history is readable',
    does: 'read its alert history through a public dashboard', actions: ['dashboards.public:write'] },
  { id: 'change-history', areas: ['history'], on: 'organization annotations', onlyIf: 'history in annotations',
    does: 'change its alert history', actions: each('annotations', 'write', 'delete') },
  { id: 'change-history', areas: ['history'], on: 'history data source', does: 'change the data source of its history',
    actions: EDITS_DATA_SOURCE },

  { id: 'change-templates', areas: ['notifications'], on: 'anything', does: 'rewrite what its notifications say',
    actions: [`${N}.templates:write`] },
  { id: 'change-templates', areas: ['notifications'], on: 'anything', onlyIf: 'uses a template',
    does: 'delete the template of its notifications', actions: [`${N}.templates:delete`] },
  { id: 'mute-notifications', areas: ['notifications'], on: 'anything', onlyIf: 'uses a time interval',
    does: 'mute its notifications', actions: [`${N}.time-intervals:write`] },
  { id: 'mute-notifications', areas: ['notifications'], on: 'anything', onlyIf: 'several trees',
    does: 'mute its notifications with an inhibition rule', actions: [`${N}.inhibition-rules:write`] },
  { id: 'mute-notifications', areas: ['notifications'], on: 'anything', onlyIf: 'pages through IRM',
    does: 'see or resolve its alerts in IRM', actions: irm('alert-groups:read', 'alert-groups:write') },
  { id: 'read-contact-point-secrets', areas: ['notifications'], on: 'contact point', does: 'read the secrets of its contact points',
    actions: [`${N}.receivers.secrets:read`] },
  { id: 'read-contact-point-secrets', areas: ['notifications'], on: 'anything', does: 'read the secrets of its contact points',
    actions: ['alert.provisioning.secrets:read'] },
  { id: 'use-external-alertmanager', areas: ['notifications'], on: 'anything', onlyIf: 'external Alertmanager',
    does: 'redirect its alerts in or to an external Alertmanager', actions: [`${N}.external:write`, 'datasources:create'] },
  { id: 'use-external-alertmanager', areas: ['notifications'], on: 'anything', onlyIf: 'is the Alertmanager',
    does: 'redirect its alerts by editing a data source', actions: EDITS_DATA_SOURCE },
  { id: 'redirect-notifications', areas: ['notifications'], on: 'anything', onlyIf: 'enrichment',
    does: 'change its alerts, or send them to any address', actions: ['alert.enrichments:write'] },
  { id: 'redirect-notifications', areas: ['notifications'], on: 'anything', onlyIf: 'imports',
    does: 'import or remove routing', actions: each(`${API}/alertmanagerimports`, 'create', 'update', 'delete') },
  { id: 'redirect-notifications', areas: ['notifications'], on: 'contact point', does: 'edit its contact points',
    actions: [`${N}.receivers:write`, `${N}.receivers.protected:write`, 'receivers.permissions:write'] },
  { id: 'redirect-notifications', areas: ['notifications'], on: 'policy tree', does: 'edit its policy trees',
    actions: each(`${API}/routingtrees`, 'update', 'delete', 'set_permissions') },
  { id: 'redirect-notifications', areas: ['notifications'], on: 'anything', does: 'reroute its notifications',
    actions: [`${N}:write`, `${N}.routes:write`, `${N}.config-history:write`, `${N}.provisioning:write`, 'alert.provisioning:write'] },

  { id: 'edit-data-sources', areas: ['data-sources'], on: 'data source', does: 'change or delete what its rules query',
    actions: EDITS_DATA_SOURCE },

  { id: 'become-insider', areas: EVERY_AREA, on: 'team', does: 'join a team', actions: ['teams.permissions:write'] },
  { id: 'become-insider', areas: EVERY_AREA, on: 'service account', does: 'act as a service account',
    actions: ['serviceaccounts:write', 'serviceaccounts.permissions:write'] },
  // 12.4.3 lets only a Grafana Admin use users.permissions:write. That is not known of other releases.
  { id: 'become-insider', areas: EVERY_AREA, on: 'server', does: 'become an Admin',
    actions: ['users.permissions:write', 'users.password:write', 'settings:write', 'roles:write'] },
];

// prettier-ignore
const INDIRECT: readonly Omit<LesserReach, 'strength'>[] = [
  { areas: ['rules'], on: 'folder', does: 'make a folder inside it', actions: ['folders:create'] },
  { areas: ['rules'], on: 'anything', does: 'set up a sync of rules that runs as the server', actions: ['rules.alerting.grafana.app/configs:update'] },
  { areas: ['history'], on: 'anything', does: 'reach the history of a rule that links a panel of a dashboard of theirs',
    actions: [...each('annotations', 'read', 'write', 'delete'), ...each('dashboards', 'write', 'delete'), 'dashboards.permissions:write'] },
  { areas: ['history'], on: 'anything', does: 'read its history, if that is in a data source which "historyDataSources" does not list',
    actions: ['datasources:query'] },
  { areas: ['notifications'], on: 'anything', isConfined: true, does: 'lift its inhibition rules', actions: [`${N}.inhibition-rules:delete`] },
  { areas: ['notifications'], on: 'anything', isConfined: true, does: 'send a test through any contact point', actions: [`${N}.receivers:test`] },
  { areas: ['notifications'], on: 'contact point', isConfined: true, does: 'delete a contact point that no rule or policy names, or on Grafana 13 perhaps a part of any',
    actions: [`${N}.receivers:delete`] },
  { areas: ['notifications'], on: 'anything', does: 'make contact points, and on Grafana 13 perhaps add to one through the provisioning API',
    actions: [`${N}.receivers:create`] },
  { areas: ['notifications'], on: 'default policy tree', does: 'reroute those of its rules that name no contact point or policy tree',
    actions: each(`${API}/routingtrees`, 'update', 'delete', 'set_permissions') },
  { areas: ['notifications'], on: 'anything', does: 'choose an Alertmanager whose configuration is synced in', actions: [`${API}/configs:update`] },
  { areas: ['notifications'], on: 'anything', does: 'change what happens to alerts that are sent to IRM',
    actions: irm(
      'admin:admin', 'api-keys:write', 'chatops:update-settings', 'escalation-chains:write', 'integrations:read', 'integrations:write',
      'maintenance:write', 'notification-settings:write', 'other-settings:write', 'outgoing-webhooks:read', 'outgoing-webhooks:write',
      'schedules:write', 'user-settings:admin',
    ).concat('grafana-irm-app.schedules-swaps:write') },
  { areas: ['alerts'], on: 'anything', does: 'read an investigation that one of its alerts started',
    actions: ['grafana-assistant-app.investigations:read', 'grafana-assistant-app.investigations.system:read', 'grafana-ml-app.sift:read'] },
  { areas: ['data-sources'], on: 'anything', does: 'drop or merge data that its rules may query',
    actions: ['grafana-adaptive-metrics-app.recommendations:apply', 'grafana-adaptive-metrics-app.rules:write',
      'grafana-adaptivelogs-app.drop-rules:write', 'grafana-adaptivelogs-app.patterns:apply'] },
  { areas: ['data-sources'], on: 'anything', does: 'install or remove plugins',
    actions: ['plugins:install', ...each('plugins.plugins', 'create', 'write', 'delete')] },
  { areas: EVERY_AREA, on: 'anything', does: 'perhaps get credentials or an account that reach it',
    actions: ['grafana-auth-app:write', 'groupsync.mappings:write', 'migrationassistant:migrate', ...each('users', 'create', 'write')] },
];

// prettier-ignore
const METADATA: readonly Omit<LesserReach, 'strength'>[] = [
  { areas: ['rules'], on: 'folder', does: 'see how many rules it has', actions: ['folders:read'] },
  { areas: ['alerts'], on: 'folder', isConfined: true, does: 'read its silences', actions: ['alert.silences:read'] },
  { areas: ['notifications'], on: 'contact point', does: 'see its contact points, without their secrets', actions: [`${N}.receivers:read`] },
  { areas: ['notifications'], on: 'policy tree', does: 'see its policy trees', actions: [`${API}/routingtrees:get`] },
  { areas: ['notifications'], on: 'anything', does: 'read how notifications are set up',
    actions: [
      ...['', '.config-history', '.external', '.provisioning', '.routes', '.system-status'].map((part) => `${N}${part}:read`),
      'alert.enrichments:read', `${API}/alertmanagerimports:get`,
    ] },
];

export const REACHES: readonly Reach[] = [
  ...DIRECT.map((row) => ({ ...row, strength: 'direct' as const })),
  ...INDIRECT.map((row) => ({ ...row, strength: 'indirect' as const })),
  ...METADATA.map((row) => ({ ...row, strength: 'metadata' as const })),
];
