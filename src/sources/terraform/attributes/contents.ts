import { parseJsonText } from '../syntax/block';
import { PREFERENCES } from './holders';
import { appPlatform, joined, types, type Row, type Test } from './rows';

// The types of dashboards, data sources and other products.

/** A data source's JSON can hold the label rules of teams, under this key. */
const changesLabelRules: Test = (before, after) => {
  const labelRules = (json: unknown): unknown =>
    typeof json === 'string' && json.includes('teamHttpHeaders')
      ? JSON.stringify(parseJsonText(json)?.teamHttpHeaders ?? json)
      : undefined;
  return labelRules(before) !== labelRules(after);
};

const CONNECTION: Row = { flow: 'http_headers json_data_encoded', secret: 'secure_json_data_encoded' };
const unreadIf = { json_data_encoded: changesLabelRules };

const READ = types('read', {
  data_source: {
    ...joined(CONNECTION, {
      read: 'org_id uid',
      url: 'url',
      hidden: 'access_mode basic_auth_username database_name private_data_source_connect_network_id type username',
      label: 'name',
      connection: 'basic_auth_enabled is_default',
    }),
    unreadIf,
  },
  dashboard_public: {
    flow: 'annotations_enabled dashboard_uid is_enabled org_id share time_selection_enabled',
    secret: 'access_token',
    label: 'uid',
  },
});

// A dashboard's JSON has its uid, and decides what a public dashboard or a report shows.
const CONTENTS = types('harmless', {
  dashboard: {
    read: 'folder org_id overwrite',
    flow: 'config_json',
    content: 'message',
    computed: 'dashboard_id uid url version',
  },
  'apps_dashboard_dashboard_v1beta1 apps_dashboard_dashboard_v2 apps_dashboard_dashboard_v2beta1': appPlatform({
    flow: 'json',
    label: 'tags title',
  }),
  library_panel: {
    read: 'folder_uid org_id uid',
    flow: 'model_json',
    label: 'name',
    computed: 'created dashboard_ids description folder_name panel_id type updated version',
  },
  report: {
    mail: 'recipients',
    flow: 'org_id',
    label: 'name',
    content: 'formats include_dashboard_link include_table_csv layout message orientation reply_to',
    blocks: {
      dashboards: { flow: 'report_variables uid', blocks: { time_range: { content: 'from to' } } },
      schedule: { timing: 'custom_interval end_time frequency last_day_of_month start_time timezone workdays_only' },
    },
  },
  annotation: { content: 'dashboard_uid org_id panel_id tags text time time_end' },
  playlist: { content: 'interval name org_id', blocks: { item: { content: 'order type value', computed: 'id' } } },
  'apps_playlist_playlist_v0alpha1 apps_playlist_playlist_v1': appPlatform({
    content: 'interval title',
    blocks: { items: { content: 'type value' } },
  }),
  apps_queries_query_v1: appPlatform({
    content: 'description is_locked tags title',
    unread: 'is_visible',
    blocks: {
      targets: { content: 'data_type properties_json variables_json' },
      vars: { content: 'default_values key value_list_definition_json' },
    },
  }),
  apps_secret_keeper_v1beta1: appPlatform({
    label: 'description',
    blocks: {
      aws: { recipient: 'region', blocks: { assume_role: { recipient: 'assume_role_arn', secret: 'external_id' } } },
    },
  }),
  apps_secret_keeper_activation_v1beta1: appPlatform({}, { recipient: 'uid', label: 'folder_uid' }),
  organization_preferences: joined(PREFERENCES, { setting: 'org_id' }),
  data_source_config: { ...joined(CONNECTION, { flow: 'org_id uid' }), unreadIf },
  data_source_cache_config: {
    setting: 'datasource_uid enabled org_id ttl_queries_ms ttl_resources_ms use_default_ttl',
  },
});

const OTHER_PRODUCTS = types('harmless', {
  'slo synthetic_monitoring_check': { read: 'folder_uid', otherwise: 'other-product' },
  oncall_outgoing_webhook: { url: 'url', otherwise: 'other-product' },
  [`agento11y_collection agento11y_evaluation_rule agento11y_evaluator agento11y_hook_rule agento11y_rule_action
    apps_productactivation_appo11yconfig_v1alpha1 apps_productactivation_dbo11yconfig_v1alpha1
    apps_productactivation_k8so11yconfig_v1alpha1
    asserts_custom_model_rules asserts_log_config asserts_notification_alerts_config asserts_profile_config
    asserts_prom_rule_file asserts_stack asserts_suppressed_assertions_config asserts_thresholds asserts_trace_config
    assistant_mcp_server assistant_quickstart assistant_rule assistant_skill assistant_terms_acceptance
    apps_servicemodel_component_v1alpha1 cloud_integration
    cloud_private_data_source_connect_network cloud_provider_aws_account
    cloud_provider_aws_cloudwatch_scrape_job cloud_provider_aws_resource_metadata_scrape_job
    cloud_provider_azure_credential cloud_stack connections_metrics_endpoint_scrape_job fleet_management_collector
    fleet_management_pipeline frontend_o11y_app k6_load_test k6_project k6_project_allowed_load_zones k6_project_limits
    k6_schedule machine_learning_alert machine_learning_holiday machine_learning_job machine_learning_outlier_detector
    oncall_escalation oncall_escalation_chain oncall_integration oncall_on_call_shift
    oncall_route oncall_schedule oncall_user_notification_rule synthetic_monitoring_check_alerts
    synthetic_monitoring_probe`]: { otherwise: 'other-product' },
});

export const CONTENT_TYPES = [...READ, ...CONTENTS, ...OTHER_PRODUCTS];
