import { ALL_PROVIDER_KINDS, providerFactsOf } from '../../../model/provider-kinds';
import { BASIC_ROLE_EDIT, fields, texts, type Values } from './block';

// What each attribute of each of the provider's types means for access. The table says what is read and what is
// harmless, never what is dangerous: a type or an attribute that it lacks is not understood.

/** The reasons for which a change gives nobody anything. */
export const HARMLESS_RULES = {
  label: 'Names and descriptions give no access.',
  computed: 'The provider fills these in.',
  setting: 'These settings give no access.',
  content: 'What a dashboard, rule or notification says does not decide who may see it.',
  connection: "A data source's connection does not decide who may query it.",
  'other-product': "These configure another product, not Grafana's roles and permissions.",
  terraform: 'These only steer Terraform or the provider.',
  'let-go': 'Terraform stops managing these, and leaves them in Grafana.',
  'unrelated-module': 'These modules are given no Grafana provider or value.',
} as const;

export type HarmlessRule = keyof typeof HARMLESS_RULES;

type Test = (before: unknown, after: unknown) => boolean;

export interface TypeRules {
  /**
   * What it means when one is made or destroyed. `read`: the readers model it. `credential`: making one is not
   * understood, and destroying one only takes access away.
   */
  readonly existence: 'read' | 'harmless' | 'credential' | 'unclear';
  /** Attributes that the readers turn into changes. */
  readonly read: ReadonlySet<string>;
  readonly harmless: ReadonlyMap<string, HarmlessRule>;
  /** For a type that is harmless whatever its attributes. */
  readonly otherwise?: HarmlessRule;
  /** The keys that the readers know in each entry of a nested block. */
  readonly entries?: Readonly<Record<string, readonly string[]>>;
  /** Attributes whose change takes access away when the test passes. */
  readonly narrowsIf?: Readonly<Record<string, Test>>;
  /** Attributes whose change is harmless only when the test passes. */
  readonly harmlessOnlyIf?: Readonly<Record<string, Test>>;
}

/** Names, with a space between them. */
type Names = string;
type Row = Partial<Record<HarmlessRule | 'read', Names>> &
  Pick<TypeRules, 'otherwise' | 'entries' | 'narrowsIf' | 'harmlessOnlyIf'>;

const split = (names: Names = ''): string[] => names.split(/\s+/).filter(Boolean);
const EVERY_BLOCK: Row = { computed: 'id', terraform: 'depends_on lifecycle provider' };

function rules(existence: TypeRules['existence'], row: Row): TypeRules {
  const harmless = (Object.keys(HARMLESS_RULES) as HarmlessRule[]).flatMap((rule) =>
    [...split(EVERY_BLOCK[rule]), ...split(row[rule])].map((attribute) => [attribute, rule] as const),
  );
  const { otherwise, entries, narrowsIf, harmlessOnlyIf } = row;
  const read = new Set(split(row.read));
  return { existence, read, harmless: new Map(harmless), otherwise, entries, narrowsIf, harmlessOnlyIf };
}

function rows(existence: TypeRules['existence'], table: Record<Names, Row>): [string, TypeRules][] {
  return Object.entries(table).flatMap(([names, row]) =>
    split(names).map((name): [string, TypeRules] => [`grafana_${name}`, rules(existence, row)]),
  );
}

const isSubset: Test = (before, after) => (texts(after) ?? []).every((each) => texts(before)?.includes(each));
const turnsOff: Test = (_, after) => after === false || after === undefined || after === null;
const CLOUD_ROLES: readonly unknown[] = ['None', 'Viewer', 'Editor', 'Admin'];
const isLowerRole: Test = (before, after) =>
  CLOUD_ROLES.includes(after) && CLOUD_ROLES.indexOf(after) < CLOUD_ROLES.indexOf(before);

/** A data source's JSON can hold the label rules of teams, under this key. */
const keepsLabelRules: Test = (before, after) => {
  const labelRules = (json: unknown): unknown => {
    if (typeof json !== 'string' || !json.includes('teamHttpHeaders')) return undefined;
    try {
      return JSON.stringify(fields(JSON.parse(json)).teamHttpHeaders);
    } catch {
      return json;
    }
  };
  return labelRules(before) === labelRules(after);
};

const CONNECTION: Row = {
  connection: `access_mode basic_auth_enabled basic_auth_username database_name http_headers is_default url username
    json_data_encoded secure_json_data_encoded private_data_source_connect_network_id type`,
  harmlessOnlyIf: { json_data_encoded: keepsLabelRules },
};

const GRANTS = ALL_PROVIDER_KINDS.flatMap((kind): [string, TypeRules][] => {
  const { listType, targetAttribute, basicRoleAttribute } = providerFactsOf(kind);
  const entry = ['permission', 'team_id', 'user_id', ...(basicRoleAttribute ? [basicRoleAttribute] : [])];
  const label = 'datasource_type';
  return [
    [
      listType,
      rules('read', { read: `org_id ${targetAttribute} permissions`, label, entries: { permissions: entry } }),
    ],
    [`${listType}_item`, rules('read', { read: `org_id ${targetAttribute} permission role team user`, label })],
  ];
});

const READ = rows('read', {
  role: {
    read: 'org_id uid global permissions',
    label: 'name display_name description group hidden',
    terraform: 'version auto_increment_version',
    entries: { permissions: ['action', 'scope'] },
  },
  role_assignment: { read: 'org_id role_uid teams users service_accounts' },
  role_assignment_item: { read: 'org_id role_uid team_id user_id service_account_id' },
  team: {
    read: 'org_id members admins team_sync',
    label: 'name email',
    setting: 'preferences ignore_externally_synced_members',
    computed: 'team_id team_uid',
    entries: { team_sync: ['groups'] },
  },
  team_external_group: { read: 'org_id team_id groups' },
  user: { read: 'email login password is_admin', label: 'name', computed: 'user_id org_id' },
  service_account: { read: 'org_id role is_disabled', label: 'name' },
  cloud_stack_service_account: { read: 'stack_slug role is_disabled', label: 'name', computed: 'org_id' },
  organization: {
    read: 'admins editors viewers users_without_access',
    label: 'name',
    terraform: 'admin_user create_users',
    computed: 'org_id',
  },
  folder: {
    read: 'org_id uid parent_folder_uid',
    label: 'title',
    terraform: 'prevent_destroy_if_not_empty',
    computed: 'url',
  },
  data_source: { ...CONNECTION, read: 'org_id uid', label: 'name' },
});

const APP_PLATFORM: Row = { content: 'metadata spec org_id', terraform: 'options' };

// The folder of those in `deploy/contents` is read there.
const CONTENT = rows('harmless', {
  dashboard: {
    read: 'folder',
    content: 'config_json message org_id',
    terraform: 'overwrite',
    computed: 'dashboard_id uid url version',
  },
  rule_group: { read: 'folder_uid', content: 'name rule interval_seconds org_id', terraform: 'disable_provenance' },
  library_panel: {
    read: 'folder_uid',
    content: 'model_json name uid org_id',
    computed: 'created dashboard_ids description folder_name panel_id type updated version',
  },
  'slo synthetic_monitoring_check': { read: 'folder_uid', otherwise: 'other-product' },
  [`apps_dashboard_dashboard_v1beta1 apps_dashboard_dashboard_v2 apps_dashboard_dashboard_v2beta1
    apps_rules_alertrule_v0alpha1 apps_rules_recordingrule_v0alpha1 apps_rules_rulesequence_v0alpha1
    apps_alertenrichment_alertenrichment_v1beta1 apps_notifications_inhibitionrule_v1beta1
    apps_notifications_routingtree_v1beta1 apps_playlist_playlist_v0alpha1 apps_playlist_playlist_v1
    apps_queries_query_v1 apps_servicemodel_component_v1alpha1`]: APP_PLATFORM,
  annotation: { content: 'dashboard_uid org_id panel_id tags text time time_end' },
  contact_point: {
    content: `name org_id alertmanager dingding discord email googlechat jira kafka line oncall opsgenie pagerduty
      pushover sensugo slack sns teams telegram threema victorops webex webhook wecom`,
    terraform: 'disable_provenance',
  },
  message_template: { content: 'name org_id template', terraform: 'disable_provenance' },
  mute_timing: { content: 'name org_id intervals', terraform: 'disable_provenance' },
  notification_policy: {
    content: 'contact_point group_by group_interval group_wait org_id policy repeat_interval',
    terraform: 'disable_provenance',
  },
  playlist: { content: 'interval item name org_id' },
  report: {
    content: `dashboards formats include_dashboard_link include_table_csv layout message name org_id orientation
      recipients reply_to schedule`,
  },
  organization_preferences: { setting: 'home_dashboard_uid org_id theme timezone week_start' },
  data_source_config: { ...CONNECTION, label: 'org_id uid' },
  data_source_cache_config: {
    setting: 'datasource_uid enabled org_id ttl_queries_ms ttl_resources_ms use_default_ttl',
  },
});

const OTHER_PRODUCTS = rows('harmless', {
  [`agento11y_collection agento11y_evaluation_rule agento11y_evaluator agento11y_hook_rule agento11y_rule_action
    apps_productactivation_appo11yconfig_v1alpha1 apps_productactivation_dbo11yconfig_v1alpha1
    apps_productactivation_k8so11yconfig_v1alpha1 apps_secret_keeper_activation_v1beta1 apps_secret_keeper_v1beta1
    asserts_custom_model_rules asserts_log_config asserts_notification_alerts_config asserts_profile_config
    asserts_prom_rule_file asserts_stack asserts_suppressed_assertions_config asserts_thresholds asserts_trace_config
    assistant_mcp_server assistant_quickstart assistant_rule assistant_skill assistant_terms_acceptance
    cloud_integration cloud_private_data_source_connect_network cloud_provider_aws_account
    cloud_provider_aws_cloudwatch_scrape_job cloud_provider_aws_resource_metadata_scrape_job
    cloud_provider_azure_credential cloud_stack connections_metrics_endpoint_scrape_job fleet_management_collector
    fleet_management_pipeline frontend_o11y_app k6_load_test k6_project k6_project_allowed_load_zones k6_project_limits
    k6_schedule machine_learning_alert machine_learning_holiday machine_learning_job machine_learning_outlier_detector
    oncall_escalation oncall_escalation_chain oncall_integration oncall_on_call_shift oncall_outgoing_webhook
    oncall_route oncall_schedule oncall_user_notification_rule synthetic_monitoring_check_alerts
    synthetic_monitoring_probe`]: { otherwise: 'other-product' },
});

const CREDENTIALS = rows('credential', {
  [`service_account_token service_account_rotating_token cloud_stack_service_account_token
    cloud_stack_service_account_rotating_token cloud_access_policy_token cloud_access_policy_rotating_token
    cloud_private_data_source_connect_network_token`]: {
    label: 'display_name',
    terraform: 'delete_on_destroy early_rotation_window early_rotation_window_seconds',
    computed: 'created_at updated_at expiration has_expired ready_for_rotation key token',
  },
  cloud_access_policy: {
    label: 'display_name',
    computed: 'created_at updated_at policy_id',
    narrowsIf: { scopes: isSubset },
  },
  cloud_org_member: { setting: 'receive_billing_emails', narrowsIf: { role: isLowerRole } },
  dashboard_public: {
    narrowsIf: { is_enabled: turnsOff, annotations_enabled: turnsOff, time_selection_enabled: turnsOff },
  },
  // A plugin adds its own permissions to the basic roles.
  cloud_plugin_installation: { setting: 'version' },
  // These make credentials, or let the writers of a Git repository change Grafana.
  [`k6_installation synthetic_monitoring_installation apps_provisioning_connection_v0alpha1
    apps_provisioning_repository_v0alpha1 apps_secret_securevalue_v1beta1`]: { terraform: 'options' },
});

// Without one of these, Grafana may allow more than with it.
const UNCLEAR = rows('unclear', {
  'sso_settings scim_config data_source_config_lbac_rules': {},
  apps_generic_resource: { terraform: 'allow_ui_updates manager_identity' },
});

export const PROVIDER_BLOCK = 'provider';
export const UNRELATED_MODULE = 'unrelated module';
export const GENERIC_FOLDER = 'generic folder';
export const GENERIC_CONTENT = 'generic content';

const GENERIC: Row = { terraform: 'allow_ui_updates manager_identity', content: 'org_id' };

/** Blocks that are no resource of the provider, or that are told apart by more than their type. */
const OTHER_BLOCKS: [string, TypeRules][] = [
  [BASIC_ROLE_EDIT, rules('read', { read: 'org_id role add remove' })],
  [GENERIC_FOLDER, rules('read', { ...GENERIC, read: 'manifest' })],
  [GENERIC_CONTENT, rules('harmless', { ...GENERIC, content: 'manifest org_id' })],
  [UNRELATED_MODULE, rules('harmless', { otherwise: 'unrelated-module' })],
  [
    PROVIDER_BLOCK,
    rules('harmless', {
      terraform: `alias ca_cert insecure_skip_verify retries retry_status_codes retry_wait store_dashboard_sha256
        tls_cert tls_key`,
      'other-product': `cloud_provider_access_token cloud_provider_url connections_api_access_token connections_api_url
        fleet_management_auth fleet_management_url frontend_o11y_api_access_token frontend_o11y_api_url k6_access_token
        k6_url oncall_access_token oncall_url sm_access_token sm_url cloud_access_policy_token cloud_api_url`,
    }),
  ],
];

export const TYPE_RULES: ReadonlyMap<string, TypeRules> = new Map([
  ...GRANTS,
  ...READ,
  ...CONTENT,
  ...OTHER_PRODUCTS,
  ...CREDENTIALS,
  ...UNCLEAR,
  ...OTHER_BLOCKS,
]);

/** Whether making or destroying one can change who may do what. */
export function bearsOnAccess(type: string): boolean {
  return type.startsWith('grafana_') && TYPE_RULES.get(type)?.existence !== 'harmless';
}

const CONTENT_GROUPS = /^(dashboard|playlist|rules\.alerting|notifications\.alerting)\.grafana\.app\//;

/** The type under which a block stands in the table. A generic resource is what its manifests say, if they agree. */
export function tableTypeOf(type: string, sides: readonly (Values | undefined)[]): string {
  if (type !== 'grafana_apps_generic_resource') return type;
  const manifests = sides.flatMap((values) => (values ? [fields(values.manifest)] : []));
  const isAll = (group: RegExp): boolean =>
    manifests.every(({ apiVersion, metadata }) => group.test(String(apiVersion)) && isPlainMetadata(metadata));
  if (isAll(/^folder\.grafana\.app\//)) return GENERIC_FOLDER;
  return isAll(CONTENT_GROUPS) ? GENERIC_CONTENT : type;
}

/** Grafana acts on some annotations, such as `grafana.app/grant-permissions`. Only the folder's is read. */
function isPlainMetadata(metadata: unknown): boolean {
  const { annotations = {}, ownerReferences } = fields(metadata);
  const isPlain = (key: string): boolean =>
    !/^grafana\.app\/(?!(folder|managedBy|managerId|managerAllowsEdits)$)/.test(key);
  const isKnown = typeof metadata === 'object' && typeof annotations === 'object';
  return isKnown && ownerReferences === undefined && Object.keys(fields(annotations)).every(isPlain);
}
