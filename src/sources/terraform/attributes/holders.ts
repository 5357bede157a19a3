import { ALL_PROVIDER_KINDS, providerFactsOf } from '../../../model/provider-kinds';
import { ROLE_SETTINGS } from '../../sign-in/read-sign-in';
import { fields, items, texts } from '../syntax/block';
import { labelRulesIn } from '../syntax/label-rules';
import { appPlatform, joined, typeRules, types, type Row, type Test, type TypeRules } from './rows';

// The types that decide who holds what.

const GRANTS = ALL_PROVIDER_KINDS.flatMap((kind): [string, TypeRules][] => {
  const { listType, targetAttribute, basicRoleAttribute = '' } = providerFactsOf(kind);
  const list = { read: `org_id ${targetAttribute}`, label: 'datasource_type' };
  const permissions = { read: `permission team_id user_id ${basicRoleAttribute}` };
  return [
    [listType, typeRules('read', { ...list, blocks: { permissions } })],
    [`${listType}_item`, typeRules('read', joined(list, { read: 'permission role team user' }))],
  ];
});

export const PREFERENCES: Row = { setting: 'home_dashboard_uid theme timezone week_start' };

const MODELLED = types('read', {
  role: {
    read: 'org_id uid global',
    label: 'name display_name description group hidden',
    terraform: 'version auto_increment_version',
    blocks: { permissions: { read: 'action scope' } },
  },
  role_assignment: { read: 'org_id role_uid teams users service_accounts' },
  role_assignment_item: { read: 'org_id role_uid team_id user_id service_account_id' },
  team: {
    read: 'org_id members admins',
    label: 'name email',
    setting: 'ignore_externally_synced_members',
    computed: 'team_id team_uid',
    blocks: { team_sync: { read: 'groups' }, preferences: PREFERENCES },
  },
  team_external_group: { read: 'org_id team_id groups' },
  data_source_config_lbac_rules: {
    read: 'datasource_uid rules',
    computed: 'org_id',
    unreadIf: {
      // The provider leaves the rules of the former data source in place.
      datasource_uid: (before) => before !== undefined,
      rules: (...sides) => sides.some((rules) => rules !== undefined && !labelRulesIn(rules)),
    },
  },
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
  [`service_account_token service_account_rotating_token cloud_stack_service_account_token
    cloud_stack_service_account_rotating_token cloud_access_policy_token cloud_access_policy_rotating_token
    cloud_private_data_source_connect_network_token`]: {
    read: `org_id service_account_id stack_slug access_policy_id pdc_network_id region seconds_to_live expires_at
      expire_after`,
    label: 'name name_prefix display_name',
    terraform: 'delete_on_destroy early_rotation_window early_rotation_window_seconds',
    computed: 'created_at updated_at expiration has_expired ready_for_rotation key token',
  },
});

const isSubset: Test = (before, after) => (texts(after) ?? []).every((each) => texts(before)?.includes(each));
/** A policy that names no subnet works from anywhere. */
const hasFewerSubnets: Test = (before, after) => {
  const [was = [], is = []] = [before, after].map((all) =>
    items(all)?.flatMap((each) => texts(fields(each).allowed_subnets) ?? []),
  );
  return (
    is.length > 0 && (was.length === 0 ? !items(before)?.some((each) => typeof each === 'string') : isSubset(was, is))
  );
};
const CLOUD_ROLES: readonly unknown[] = ['None', 'Viewer', 'Editor', 'Admin'];
const isLowerRole: Test = (before, after) =>
  CLOUD_ROLES.includes(after) && CLOUD_ROLES.indexOf(after) < CLOUD_ROLES.indexOf(before);

/** An App Platform resource that lets the writers of a Git repository change Grafana, or that lends a secret. */
const lending = (spec: Row, secure = ''): Row =>
  joined(appPlatform(joined({ label: 'title description' }, spec), { unread: 'uid folder_uid' }), {
    secret: 'secure_version',
    blocks: { secure: { secret: secure } },
  });

const CREDENTIALS = types('credential', {
  cloud_access_policy: {
    unread: 'name region scopes',
    label: 'display_name',
    computed: 'created_at updated_at policy_id',
    blocks: {
      conditions: { unread: 'allowed_subnets' },
      realm: { unread: 'identifier type', blocks: { label_policy: { unread: 'selector' } } },
    },
    narrowsIf: { scopes: isSubset, conditions: hasFewerSubnets },
  },
  cloud_org_member: { unread: 'org role user', setting: 'receive_billing_emails', narrowsIf: { role: isLowerRole } },
  // A plugin adds its own permissions to the basic roles.
  cloud_plugin_installation: { unread: 'slug stack_slug', setting: 'version' },
  // These make credentials for another product.
  'k6_installation synthetic_monitoring_installation': {},
  apps_provisioning_connection_v0alpha1: lending(
    { unread: 'type url', blocks: { github: { unread: 'app_id installation_id' } } },
    'private_key token',
  ),
  apps_provisioning_repository_v0alpha1: lending(
    {
      unread: 'type workflows',
      blocks: {
        'bitbucket git github github_enterprise gitlab local': {
          unread: 'branch generate_dashboard_previews path server_url token_user url',
        },
        'branch commit pull_request': {
          content: `enforce_template name_template signer_email signer_name signing_method smime_certificate
            single_resource_message_template title_template`,
        },
        connection: { unread: 'name' },
        sync: { unread: 'enabled target', timing: 'interval_seconds' },
        webhook: { unread: 'base_url' },
      },
    },
    'commit_signing_key token webhook_secret',
  ),
  apps_secret_securevalue_v1beta1: lending({ unread: 'decrypters ref', secret: 'value value_hash' }),
});

const LDAP: Row = {
  unread: 'allow_sign_up enabled skip_org_role_sync',
  blocks: {
    config: {
      blocks: {
        servers: {
          unread: `attributes bind_dn group_search_base_dns group_search_filter group_search_filter_user_attribute host
            min_tls_version port root_ca_cert root_ca_cert_value search_base_dns search_filter ssl_skip_verify start_tls
            tls_ciphers use_ssl`,
          secret: 'bind_password client_cert client_cert_value client_key client_key_value',
          connection: 'timeout',
          blocks: { group_mappings: { unread: 'grafana_admin group_dn org_id org_role' } },
        },
      },
    },
  },
};

const SINGLE_SIGN_ON: Row = {
  unread: 'allow_sign_up allowed_organizations client_id token_url',
  label: 'name',
  setting: 'auto_login',
  secret: 'client_secret',
};

const OAUTH = joined(SINGLE_SIGN_ON, {
  read: ROLE_SETTINGS.join(' '),
  unread: `allowed_domains allowed_groups api_url auth_url custom define_allowed_groups
    define_allowed_teams_ids email_attribute_name email_attribute_path empty_scopes groups_attribute_path
    id_token_attribute_name login_attribute_path scopes
    signout_redirect_url team_ids team_ids_attribute_path teams_url tls_client_ca tls_skip_verify_insecure use_pkce
    use_refresh_token`,
  label: 'name_attribute_path',
  setting: 'auth_style login_prompt',
  secret: 'tls_client_cert tls_client_key',
});

const SAML = joined(SINGLE_SIGN_ON, {
  unread: `enabled org_mapping skip_org_role_sync allow_idp_initiated assertion_attribute_email assertion_attribute_external_uid assertion_attribute_groups
    assertion_attribute_login assertion_attribute_org assertion_attribute_role entity_id force_use_graph_api idp_metadata
    idp_metadata_path idp_metadata_url max_issue_delay name_id_format relay_state role_values_admin role_values_editor
    role_values_grafana_admin role_values_none role_values_viewer signature_algorithm single_logout`,
  label: 'assertion_attribute_name',
  setting: 'metadata_valid_duration',
  secret: 'certificate certificate_path private_key private_key_path',
});

export const GENERIC: Row = { terraform: 'allow_ui_updates manager_identity', computed: 'org_id' };

// Without one of these, Grafana may allow more than with it.
const UNCLEAR = types('unclear', {
  sso_settings: {
    unread: 'provider_name',
    computed: 'org_id',
    blocks: { ldap_settings: LDAP, oauth2_settings: OAUTH, saml_settings: SAML },
  },
  scim_config: { unread: 'enable_group_sync enable_user_sync org_id reject_non_provisioned_users' },
  apps_generic_resource: joined(GENERIC, { unread: 'manifest secure secure_version' }),
});

export const HOLDER_TYPES = [...GRANTS, ...MODELLED, ...CREDENTIALS, ...UNCLEAR];
