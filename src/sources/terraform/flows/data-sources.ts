import { groupBy } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { isUnset, type Leaf } from '../attributes/leaves';
import { fields, items, parseJsonText, text, texts, type Values } from '../syntax/block';
import { linkedHosts, recipientsIn, splitHeaders, type Recipient } from './recipients';
import type { Delivery, Sender } from './senders';
import { changedOf, leavesIn, nameOf, type FlowSide, type Stated } from './side';

const QUERIES = 'its queries and credentials';

// Each plugin has keys of its own in a data source's JSON. One that is not listed here may decide where it connects.
const HARMLESS_KEYS = new Set(
  `alertmanagerUid allowAsRecordingRulesTarget cacheLevel connMaxLifetime customMetricsNamespaces dataLinks defaultEditor
  derivedFields dialTimeout disableMetricsLookup disableRecordingRules esVersion exemplarTraceIdDestinations
  graphiteType graphiteVersion httpMethod httpMode implementation includeFrozen incrementalQueryOverlapWindow
  incrementalQuerying interval logLevelField logMessageField logsTimeout lokiSearch manageAlerts
  maxConcurrentShardRequests maxIdleConns maxIdleConnsAuto maxLines maxOpenConns maxSeries minStep nodeGraph
  postgresVersion prometheusType prometheusVersion queryTimeout search seriesEndpoint seriesLimit serviceMap spanBar
  streamingEnabled timeField timeInterval timeout timescaledb timezone tlsAuth traceQuery tracesToLogs tracesToLogsV2
  tracesToMetrics tracesToProfiles tracingDatasourceUid version`.split(/\s+/),
);
/** These are deliveries of their own, or are label rules. */
const OWN_KEYS = new Set(['allowedCookies', 'keepCookies', 'oauthPassThru', 'teamHttpHeaders', 'tlsSkipVerify']);
const HOST_KEY = /(url|uri|endpoint|host|server)$/i;

/** A `grafana_data_source_config` belongs to the data source that has its uid. */
export function dataSources({ blocks, references }: FlowSide): Sender[] {
  const uidOf = ({ block, values }: Stated): string => references.resourceUid(text(values.uid) ?? block.address);
  const byUid = groupBy(blocks('data_source', 'data_source_config'), (each) => `${each.orgId} ${uidOf(each)}`);
  return [...byUid].map(([id, same]) => {
    const stated = changedOf(same);
    const own = same.find(({ block }) => block.type === 'grafana_data_source');
    const name = nameOf(stated, own?.values.name ?? uidOf(stated));
    const leaves = same.flatMap(leavesIn).flatMap(opened);
    const json = Object.fromEntries(
      same.flatMap(({ values }) => Object.entries(parseJsonText(values.json_data_encoded) ?? {})),
    );
    const [server = { shown: '' }] = recipientsIn(leaves, 'its server');
    // The settings of one that is made elsewhere take effect on what is there already.
    const isImmediate = !own && !stated.block.before && Boolean(server.details?.size);
    const deliveries = [{ data: QUERIES, to: server, isImmediate }, ...furtherDeliveries(json, server)];
    const { block, orgId } = stated;
    return { block, id, orgId, noun: 'data source', name, likenesses: [`${orgId} ${name}`], deliveries, leaves };
  });
}

/** The headers and the JSON, each key with its own meaning. */
function opened(leaf: Leaf): Leaf[] {
  if (leaf.path === 'http_headers') return splitHeaders(leaf);
  // The provider's default.
  if (leaf.path === 'access_mode' && leaf.value === 'proxy') return [];
  if (leaf.path !== 'json_data_encoded') return [leaf];
  const json = parseJsonText(leaf.value);
  if (!json) return [{ ...leaf, meaning: 'hidden' }];
  return Object.entries(json)
    .filter(([key, value]) => !HARMLESS_KEYS.has(key) && !OWN_KEYS.has(key) && !isUnset(value))
    .map(([key, value]) => ({
      path: /^\w{1,40}$/.test(key) ? `${leaf.path}.${key}` : leaf.path,
      position: '',
      meaning: typeof value === 'string' ? meaningOfKey(key) : 'hidden',
      value,
    }));
}

function meaningOfKey(key: string): Leaf['meaning'] {
  return HOST_KEY.test(key) ? 'url' : key === 'assumeRoleArn' ? 'recipient' : 'hidden';
}

function furtherDeliveries(json: Values, { shown, hosts }: Recipient): Delivery[] {
  const cookies = [json.keepCookies, json.allowedCookies].flatMap((list) => texts(list) ?? []);
  const forwarded = [
    ...(isUnset(json.oauthPassThru) ? [] : ["each user's OAuth token"]),
    ...(fields(json.azureCredentials).authType === 'currentuser' ? ["each user's Azure token"] : []),
    ...cookies.map((name) => (hasUnknown(name) ? "each user's cookies" : `each user's cookie ${name}`)),
  ];
  const links = [json.derivedFields, json.dataLinks, json.exemplarTraceIdDestinations].flatMap(
    (list) => items(list) ?? [],
  );
  const unverified = { data: QUERIES, to: { shown: 'whoever answers for its server, with no TLS check' } };
  return [
    ...forwarded.map((data) => ({ data, to: { shown, hosts }, isImmediate: true })),
    // It takes a click, so the host does not rank it.
    ...linkedHosts(links.map((link) => fields(link).url)).map((host) => ({
      data: 'the value behind a link',
      to: { shown: host },
    })),
    ...(isUnset(json.tlsSkipVerify) ? [] : [unverified]),
  ];
}
