import { BASIC_ROLE_EDIT, fields, type Values } from '../syntax/block';
import { ALERTING_TYPES } from './alerting';
import { CONTENT_TYPES } from './contents';
import { GENERIC, HOLDER_TYPES } from './holders';
import { joined, typeRules, type TypeRules } from './rows';

export const PROVIDER_BLOCK = 'provider';
export const UNRELATED_MODULE = 'unrelated module';
export const GENERIC_FOLDER = 'generic folder';
export const GENERIC_CONTENT = 'generic content';

/** Blocks that are no resource of the provider, or that are told apart by more than their type. */
const OTHER_BLOCKS: [string, TypeRules][] = [
  [BASIC_ROLE_EDIT, typeRules('read', { read: 'org_id role add remove' })],
  [GENERIC_FOLDER, typeRules('read', joined(GENERIC, { read: 'manifest' }))],
  [GENERIC_CONTENT, typeRules('harmless', joined(GENERIC, { flow: 'manifest' }))],
  [UNRELATED_MODULE, typeRules('harmless', { otherwise: 'unrelated-module' })],
  [
    PROVIDER_BLOCK,
    typeRules('harmless', {
      unread: 'auth http_headers org_id stack_id url',
      url: `cloud_api_url cloud_provider_url connections_api_url fleet_management_url frontend_o11y_api_url k6_url
        oncall_url sm_url`,
      terraform: `alias ca_cert insecure_skip_verify retries retry_status_codes retry_wait store_dashboard_sha256
        tls_cert tls_key`,
      'other-product': `cloud_access_policy_token cloud_provider_access_token connections_api_access_token
        fleet_management_auth frontend_o11y_api_access_token k6_access_token oncall_access_token sm_access_token`,
    }),
  ],
];

export const TYPE_RULES: ReadonlyMap<string, TypeRules> = new Map([
  ...HOLDER_TYPES,
  ...ALERTING_TYPES,
  ...CONTENT_TYPES,
  ...OTHER_BLOCKS,
]);

/** Whether making or destroying one can change who may do what. */
export function bearsOnAccess(type: string): boolean {
  return type.startsWith('grafana_') && TYPE_RULES.get(type)?.existence !== 'harmless';
}

const CONTENT_GROUPS = /^(dashboard|playlist|rules\.alerting|notifications\.alerting)\.grafana\.app\//;
/** Their manifests say where alerts go. */
const SENDING_KINDS: readonly unknown[] = ['Receiver', 'RoutingTree'];

/** The type under which a block stands in the table. A generic resource is what its manifests say, if they agree. */
export function tableTypeOf(type: string, sides: readonly (Values | undefined)[]): string {
  if (type !== 'grafana_apps_generic_resource') return type;
  const manifests = sides.flatMap((values) => (values ? [fields(values.manifest)] : []));
  const isAll = (group: RegExp): boolean =>
    manifests.every(
      ({ apiVersion, kind, metadata }) =>
        group.test(String(apiVersion)) && !SENDING_KINDS.includes(kind) && isPlainMetadata(metadata),
    );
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
