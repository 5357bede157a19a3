import type { Severity } from '../../model/model';

/** A risk rule that only asks which action is held, and how widely. */
export interface ActionRule {
  readonly id: string;
  readonly severity: Severity;
  readonly reason: string;
  /** On any scope. */
  readonly actions?: readonly string[];
  /** Ordinary on one object, so they match only on a wildcard, or on the scope of `orOn`. */
  readonly onAll?: readonly string[];
  readonly orOn?: string;
}

const ALERTING = 'notifications.alerting.grafana.app';
const each = (subject: string, ...verbs: string[]): string[] => verbs.map((verb) => `${subject}:${verb}`);
const changes = (subject: string): string[] => each(subject, 'create', 'write', 'delete');
const onCall = (suffix: string): string[] => [`grafana-irm-app.${suffix}`, `grafana-oncall-app.${suffix}`];

// prettier-ignore
export const ACTION_RULES: readonly ActionRule[] = [
  {
    id: 'publish-dashboards', severity: 'high',
    reason: 'Can show a dashboard and its data to anyone, without sign-in.',
    actions: ['dashboards.public:write'],
  },
  {
    id: 'migrate-instance', severity: 'high',
    reason: "Can copy the instance's resources, data source secrets too, to a Cloud stack.",
    actions: ['migrationassistant:migrate'],
  },
  {
    id: 'sync-from-git', severity: 'high',
    reason: 'Can make a repository write or delete dashboards and folders, past their permissions.',
    actions: ['repositories', 'connections'].flatMap((kind) => changes(`provisioning.${kind}`)),
  },
  {
    id: 'change-organizations', severity: 'high',
    reason: 'Can delete an organization, or make one and be its Admin.',
    actions: each('orgs', 'create', 'delete'),
  },
  {
    id: 'change-cloud-access-policies', severity: 'high',
    reason: "Can make tokens that reach the stack's data without Grafana.",
    actions: ['grafana-auth-app:write'],
  },
  {
    id: 'reroute-alerts', severity: 'medium',
    reason: "Can change where the organization's alerts are sent.",
    actions: [
      'alert.notifications.routes:write', 'alert.notifications.provisioning:write',
      'alert.notifications.config-history:write', `${ALERTING}/configs:update`,
      ...each(`${ALERTING}/alertmanagerimports`, 'create', 'update', 'delete'),
    ],
    onAll: each(`${ALERTING}/routingtrees`, 'update', 'delete'),
    // The default tree takes every alert that names no other.
    orOn: `${ALERTING}/routingtrees:uid:user-defined`,
  },
  {
    id: 'change-shared-alerting', severity: 'medium',
    reason: "Can hold back or rewrite other teams' notifications.",
    actions: [
      'alert.notifications.time-intervals:write', ...each('alert.notifications.templates', 'write', 'delete'),
      ...each('alert.notifications.inhibition-rules', 'write', 'delete'), 'alert.enrichments:write',
      'rules.alerting.grafana.app/configs:update',
    ],
  },
  {
    id: 'change-external-alerting', severity: 'medium',
    reason: 'Can change the rules, silences or routing that a data source keeps, which no folder confines.',
    actions: ['rules', 'instances', 'notifications'].map((kind) => `alert.${kind}.external:write`),
  },
  {
    id: 'run-git-sync', severity: 'medium',
    reason: 'Can start jobs that change the dashboards of a repository that somebody else set up.',
    actions: changes('provisioning.jobs'),
  },
  {
    id: 'share-snapshots', severity: 'medium',
    reason: "Can put a dashboard's data behind a link that needs no sign-in.",
    actions: ['snapshots:create'],
  },
  {
    id: 'lock-out', severity: 'medium',
    reason: 'Can remove, disable or sign out other accounts and teams.',
    actions: [...each('users', 'delete', 'disable', 'logout'), 'users.authtoken:write', 'org.users:remove'],
    onAll: ['teams:delete', 'serviceaccounts:delete', 'apikeys:delete'],
  },
  {
    id: 'delete-data-sources', severity: 'medium',
    reason: 'Can delete every data source, and so stop the rules that query them.',
    onAll: ['datasources:delete'],
  },
  {
    id: 'change-secrets', severity: 'medium',
    reason: 'Can replace or delete stored secrets, or change where they are kept.',
    actions: [...changes('secret.keepers'), ...changes('secret.securevalues')],
  },
  {
    id: 'operate-server', severity: 'medium',
    reason: "Can change the server's licence, features, quotas, LDAP sync or organization name, or bundle its settings.",
    actions: [
      ...each('licensing', 'write', 'delete'), 'featuremgmt.write', 'orgs.quotas:write', 'users.quotas:write',
      'ldap.config:reload', 'ldap.user:sync', 'orgs:write', 'support.bundles:create',
    ],
  },
  {
    id: 'administer-plugin', severity: 'medium',
    reason: "Can change a plugin's settings, its tokens, or where it sends data.",
    actions: [
      'plugins:write', 'plugins.plugins:delete', ...changes('plugins.metas'),
      ...['admin:admin', 'api-keys:write', 'outgoing-webhooks:write', 'user-settings:admin', 'other-settings:write',
        'chatops:update-settings'].flatMap(onCall),
      'grafana-collector-app:admin', 'grafana-pdc-app.private-networks:write',
      'grafana-synthetic-monitoring-app.access-tokens:write', 'grafana-synthetic-monitoring-app.plugin:write',
      ...changes('grafana-assistant-app.mcps.tenant'), 'grafana-assistant-app.tokens:access',
      'grafana-assistant-app.tokens.gcx:access', 'grafana-sigil-app.settings:write',
      ...each('k6-app.settings', 'admin', 'write'),
    ],
  },
];
