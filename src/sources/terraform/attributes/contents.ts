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
      flow: 'is_default',
      connection: 'basic_auth_enabled',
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
    flow: 'formats include_table_csv org_id',
    label: 'name',
    content: 'include_dashboard_link layout message orientation reply_to',
    blocks: {
      dashboards: { flow: 'report_variables uid', blocks: { time_range: { flow: 'from to' } } },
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

const otherwise = 'other-product';
const CHATS: Row['blocks'] = {
  'msteams telegram': { recipient: 'id', flow: 'enabled' },
  slack: { recipient: 'channel_id', flow: 'enabled' },
};
const CLIENT_KEY: Row['blocks'] = { tls_config: { secret: 'client_key' } };
const ALERT_LABELS: Row = { blocks: { label: { flow: 'key value' } } };

// Of these, only what sends alerts, telemetry or stored credentials somewhere has rows of its own.
const OTHER_PRODUCTS = types('harmless', {
  assistant_mcp_server: {
    flow: 'enabled',
    secret: 'custom_headers',
    blocks: { configuration: { url: 'url' } },
    otherwise,
  },
  connections_metrics_endpoint_scrape_job: {
    url: 'url',
    secret: 'authentication_basic_password authentication_bearer_token',
    otherwise,
  },
  fleet_management_pipeline: { script: 'contents', flow: 'enabled', otherwise },
  machine_learning_alert: { flow: 'labels title', otherwise },
  oncall_escalation: { recipient: 'action_to_trigger', otherwise },
  oncall_integration: { blocks: { default_route: { blocks: CHATS } }, otherwise },
  oncall_outgoing_webhook: {
    url: 'url',
    hidden: 'forward_whole_payload integration_filter team_id trigger_template',
    flow: 'is_webhook_enabled',
    otherwise,
  },
  oncall_route: { hidden: 'integration_id routing_regex', blocks: CHATS, otherwise },
  slo: {
    read: 'folder_uid',
    flow: 'name',
    blocks: {
      ...ALERT_LABELS.blocks,
      alerting: joined(ALERT_LABELS, { blocks: { 'fastburn slowburn': ALERT_LABELS } }),
    },
    otherwise,
  },
  synthetic_monitoring_check: {
    read: 'folder_uid',
    url: 'target',
    blocks: {
      settings: {
        blocks: {
          'grpc tcp': { blocks: CLIENT_KEY },
          http: {
            url: 'proxy_url',
            secret: 'bearer_token headers',
            blocks: { ...CLIENT_KEY, basic_auth: { secret: 'password' } },
          },
          multihttp: {
            blocks: { entries: { blocks: { request: { url: 'url', blocks: { headers: { secret: 'value' } } } } } },
          },
        },
      },
    },
    otherwise,
  },
  [`agento11y_collection agento11y_evaluation_rule agento11y_evaluator agento11y_hook_rule agento11y_rule_action
    apps_productactivation_appo11yconfig_v1alpha1 apps_productactivation_dbo11yconfig_v1alpha1
    apps_productactivation_k8so11yconfig_v1alpha1
    asserts_custom_model_rules asserts_log_config asserts_notification_alerts_config asserts_profile_config
    asserts_prom_rule_file asserts_stack asserts_suppressed_assertions_config asserts_thresholds asserts_trace_config
    assistant_quickstart assistant_rule assistant_skill assistant_terms_acceptance
    apps_servicemodel_component_v1alpha1 cloud_integration
    cloud_private_data_source_connect_network cloud_provider_aws_account
    cloud_provider_aws_cloudwatch_scrape_job cloud_provider_aws_resource_metadata_scrape_job
    cloud_provider_azure_credential cloud_stack fleet_management_collector
    frontend_o11y_app k6_load_test k6_project k6_project_allowed_load_zones k6_project_limits
    k6_schedule machine_learning_holiday machine_learning_job machine_learning_outlier_detector
    oncall_escalation_chain oncall_on_call_shift oncall_schedule oncall_user_notification_rule synthetic_monitoring_check_alerts
    synthetic_monitoring_probe`]: { otherwise },
});

export const CONTENT_TYPES = [...READ, ...CONTENTS, ...OTHER_PRODUCTS];
