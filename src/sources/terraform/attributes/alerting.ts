import { appPlatform, joined, types, type Row } from './rows';

// The types of alert rules and their notifications.

/** Any attribute can also be set through `settings`. */
const EVERY_INTEGRATION: Row = { hidden: 'settings', timing: 'disable_resolve_message', computed: 'uid' };
const HTTP: Row = {
  url: 'url',
  hidden: 'basic_auth_user',
  secret: 'authorization_credentials basic_auth_password',
  connection: 'authorization_scheme http_method',
  content: 'max_alerts message title',
};

// A key that a service finds the recipient by is `hidden`. One that only lets the sender in is a `secret`.
const INTEGRATIONS: Readonly<Record<string, Row>> = {
  alertmanager: { url: 'url', hidden: 'basic_auth_user', secret: 'basic_auth_password' },
  dingding: { url: 'url', content: 'message message_type title' },
  discord: { url: 'url', link: 'avatar_url', content: 'message title use_discord_username' },
  email: { mail: 'addresses', content: 'message single_email subject' },
  googlechat: { url: 'url', content: 'hide_open_button hide_version_info message title' },
  jira: {
    url: 'api_url',
    recipient: 'project',
    secret: 'api_token password user',
    content: `dedup_key_field description fields issue_type labels priority reopen_duration reopen_transition
      resolve_transition summary wont_fix_resolution`,
  },
  kafka: {
    url: 'rest_proxy_url',
    recipient: 'cluster_id topic',
    secret: 'password username',
    connection: 'api_version',
    content: 'description details',
  },
  line: { hidden: 'token', content: 'description title' },
  oncall: HTTP,
  opsgenie: {
    url: 'url',
    hidden: 'api_key',
    content: 'auto_close description message override_priority send_tags_as',
    blocks: { responders: { recipient: 'id name type username' } },
  },
  pagerduty: {
    url: 'url',
    hidden: 'integration_key',
    content: 'class client client_url component details group severity source summary',
  },
  pushover: {
    hidden: 'user_key',
    recipient: 'device',
    secret: 'api_token',
    content: 'expire message ok_priority ok_sound priority retry sound title upload_image',
  },
  sensugo: { url: 'url', recipient: 'handler namespace', secret: 'api_key', content: 'check entity message' },
  slack: {
    url: 'endpoint_url url',
    recipient: 'recipient',
    hidden: 'token',
    link: 'icon_url',
    content: 'color icon_emoji mention_channel mention_groups mention_users text title username',
  },
  sns: {
    recipient: 'topic',
    secret: 'access_key external_id secret_key',
    connection: 'assume_role_arn auth_provider',
    content: 'body message_format subject',
  },
  teams: { url: 'url', content: 'message section_title title' },
  telegram: {
    recipient: 'chat_id message_thread_id',
    hidden: 'token',
    content: 'disable_notifications disable_web_page_preview message parse_mode protect_content',
  },
  threema: { recipient: 'recipient_id', secret: 'api_secret', connection: 'gateway_id', content: 'description title' },
  victorops: { url: 'url', content: 'description message_type title' },
  webex: { url: 'api_url', recipient: 'room_id', hidden: 'token', content: 'message' },
  webhook: joined(HTTP, {
    hidden: 'headers tls_config',
    blocks: {
      hmac_config: { secret: 'secret', connection: 'header timestamp_header' },
      payload: { content: 'template vars' },
      http_config: {
        blocks: {
          oauth2: {
            url: 'token_url',
            hidden: 'client_id endpoint_params scopes',
            secret: 'client_secret',
            blocks: {
              proxy_config: { url: 'proxy_url', hidden: 'no_proxy proxy_connect_header proxy_from_environment' },
              tls_config: { hidden: 'ca_certificate insecure_skip_verify', secret: 'client_certificate client_key' },
            },
          },
        },
      },
    },
  }),
  wecom: { url: 'url', recipient: 'agent_id corp_id to_user', secret: 'secret', content: 'message msg_type title' },
};

const GROUPING: Row = { timing: 'group_by group_interval group_wait repeat_interval' };
const ROUTE = joined(GROUPING, { flow: 'contact_point mute_timings', timing: 'active_timings' });
const PROVISIONED: Row = { terraform: 'disable_provenance' };
const TRIGGER: Row = { timing: 'interval' };
const RULE: Row = {
  flow: 'labels',
  content: 'annotations exec_err_state no_data_state',
  timing: 'for keep_firing_for missing_series_evals_to_resolve',
};

const SELECTORS: Row = { blocks: { 'annotation_matchers label_matchers': { hidden: 'name type value' } } };
const ENRICHERS: Row = {
  blocks: {
    'asserts assign assistant_investigations explain sift': { content: 'annotation annotations', timing: 'timeout' },
    data_source: {
      timing: 'timeout',
      blocks: { 'logs_query raw_query': { content: 'data_source_type data_source_uid expr max_lines ref_id request' } },
    },
    external: { url: 'url', timing: 'timeout' },
  },
};
const CONDITIONAL: Row = {
  timing: 'timeout',
  blocks: {
    if: joined(SELECTORS, { blocks: { data_source_condition: { hidden: 'request' } } }),
    'then else': { blocks: { step: ENRICHERS } },
  },
};

export const ALERTING_TYPES = types('harmless', {
  contact_point: joined(PROVISIONED, {
    flow: 'name org_id',
    blocks: Object.fromEntries(
      Object.entries(INTEGRATIONS).map(([name, row]) => [name, joined(EVERY_INTEGRATION, row)]),
    ),
  }),
  // An address can be written as a template.
  message_template: joined(PROVISIONED, { flow: 'template', label: 'name org_id' }),
  mute_timing: joined(PROVISIONED, {
    label: 'name org_id',
    blocks: {
      intervals: { timing: 'days_of_month location months weekdays years', blocks: { times: { timing: 'start end' } } },
    },
  }),
  notification_policy: joined(PROVISIONED, GROUPING, {
    flow: 'contact_point org_id',
    blocks: {
      policy: joined(ROUTE, { flow: 'continue', blocks: { matcher: { flow: 'label match value' } }, nests: 'policy' }),
    },
  }),
  rule_group: joined(PROVISIONED, {
    read: 'folder_uid org_id',
    label: 'name',
    timing: 'interval_seconds',
    blocks: {
      rule: joined(RULE, {
        read: 'uid',
        flow: 'name',
        content: 'condition',
        timing: 'is_paused',
        blocks: {
          data: {
            flow: 'datasource_uid',
            content: 'model query_type ref_id',
            blocks: { relative_time_range: { content: 'from to' } },
          },
          notification_settings: ROUTE,
          record: { flow: 'target_datasource_uid', content: 'from metric' },
        },
      }),
    },
  }),
  apps_rules_alertrule_v0alpha1: appPlatform(
    joined(RULE, {
      flow: 'expressions title',
      content: 'panel_ref',
      timing: 'paused',
      blocks: {
        trigger: TRIGGER,
        notification_settings: joined(ROUTE, {
          blocks: { simplified_routing: ROUTE, named_routing_tree: { flow: 'routing_tree' } },
        }),
      },
    }),
  ),
  apps_rules_recordingrule_v0alpha1: appPlatform({
    flow: 'expressions target_datasource_uid',
    content: 'labels metric title',
    timing: 'paused',
    blocks: { trigger: TRIGGER },
  }),
  apps_rules_rulesequence_v0alpha1: appPlatform({
    blocks: { trigger: TRIGGER, 'alerting_rules recording_rules': { timing: 'name' } },
  }),
  apps_notifications_inhibitionrule_v1beta1: appPlatform({
    timing: 'equal',
    blocks: { 'source_matchers target_matchers': { timing: 'label type value' } },
  }),
  apps_notifications_routingtree_v1beta1: appPlatform(
    joined(PROVISIONED, {
      blocks: {
        defaults: joined(GROUPING, { flow: 'receiver' }),
        routes: joined(GROUPING, {
          flow: 'continue mute_time_intervals receiver',
          timing: 'active_time_intervals',
          blocks: { matchers: { flow: 'label type value' } },
          nests: 'routes',
        }),
      },
    }),
  ),
  apps_alertenrichment_alertenrichment_v1beta1: appPlatform(
    joined(PROVISIONED, SELECTORS, {
      hidden: 'alert_rule_uids receivers',
      label: 'description title',
      blocks: { step: joined(ENRICHERS, { blocks: { conditional: CONDITIONAL } }) },
    }),
  ),
});
