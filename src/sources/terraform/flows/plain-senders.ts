import { groupBy } from '../../../support/collections';
import { expressionOf } from '../../../support/unknown';
import type { Leaf } from '../attributes/leaves';
import { PROVIDER_BLOCK } from '../attributes/resource-types';
import { single, texts } from '../syntax/block';
import { recipientsIn, type Recipient } from './recipients';
import type { Sender } from './senders';
import { leavesIn, nameOf, type FlowSide, type Stated } from './side';

/** A type whose rows say all of where it sends what. */
interface PlainSender {
  readonly type: string;
  readonly noun: string;
  readonly data: string;
  /** It sends nothing where this attribute is false. */
  readonly switch?: string;
  /** `once used`: a new one has nothing to send yet. `secrets`: it sends only those, and a new one brings its own. */
  readonly sends?: 'once used' | 'secrets';
}

const PLAIN_SENDERS: readonly PlainSender[] = [
  { type: 'apps_alertenrichment_alertenrichment_v1beta1', noun: 'alert enrichment', data: 'alerts' },
  { type: 'apps_secret_keeper_v1beta1', noun: 'secret keeper', data: 'secrets' },
  { type: 'apps_secret_keeper_activation_v1beta1', noun: 'keeper activation', data: 'secrets' },
  { type: 'assistant_mcp_server', noun: 'MCP server', data: "the Assistant's requests", switch: 'enabled' },
  { type: 'connections_metrics_endpoint_scrape_job', noun: 'scrape job', data: 'its credentials', sends: 'secrets' },
  { type: 'fleet_management_pipeline', noun: 'pipeline', data: "the collectors' data", switch: 'enabled' },
  { type: 'oncall_escalation', noun: 'OnCall escalation', data: 'alerts', sends: 'once used' },
  { type: 'oncall_integration', noun: 'OnCall integration', data: 'alerts', sends: 'once used' },
  { type: 'oncall_outgoing_webhook', noun: 'OnCall webhook', data: 'alerts', switch: 'is_webhook_enabled' },
  { type: 'oncall_route', noun: 'OnCall route', data: 'alerts' },
  { type: 'synthetic_monitoring_check', noun: 'check', data: 'its credentials', sends: 'secrets' },
  { type: PROVIDER_BLOCK, noun: 'configuration', data: "the provider's tokens" },
];

export function plainSenders(side: FlowSide): Sender[] {
  return PLAIN_SENDERS.flatMap(({ type, noun, data, sends, switch: attribute }) =>
    side.blocks(type).map((stated): Sender => {
      const { block, orgId, values } = stated;
      const leaves = leavesIn(stated);
      const name = nameOf(stated, values.name ?? values.job ?? single(values.spec).title);
      const isOff =
        (attribute !== undefined && isFalse(values[attribute])) ||
        (sends === 'secrets' && !leaves.some(({ meaning }) => meaning === 'secret'));
      const recipients = isOff ? [] : recipientsOf(stated, leaves);
      const deliveries = recipients.map((to) => ({ data, to, isImmediate: sends === undefined }));
      return { block, orgId, noun, name, likenesses: [`${orgId} ${noun} ${name}`], deliveries, leaves };
    }),
  );
}

function isFalse(value: unknown): boolean {
  return value === false || value === 'false';
}

/** Each URL and each chat is a recipient, and what else decides belongs to them all. */
function recipientsOf({ values }: Stated, leaves: readonly Leaf[]): Recipient[] {
  const chatOf = ({ path }: Leaf): string | undefined => /(?:^|\.)(msteams|slack|telegram)\./.exec(path)?.[1];
  const rest = leaves.filter((leaf) => leaf.meaning !== 'url' && leaf.meaning !== 'script' && !chatOf(leaf));
  const urls = leaves.filter(({ meaning }) => meaning === 'url');
  const chats = [...groupBy(leaves, chatOf)].flatMap(([chat, own]) => {
    const isOn = chat !== undefined && !isFalse(single(values[chat] ?? single(values.default_route)[chat]).enabled);
    return isOn ? recipientsIn([...own, ...rest], chat) : [];
  });
  const inScripts = leaves.filter(({ meaning }) => meaning === 'script').flatMap(urlsIn);
  const all = [...urls, ...inScripts].flatMap((url) => recipientsIn([url, ...rest]));
  return all.length + chats.length > 0 ? [...all, ...chats] : recipientsIn(rest);
}

/** A script that is not known may name any host. */
function urlsIn(leaf: Leaf): Leaf[] {
  const script = texts(leaf.value)?.join('\n') ?? '';
  const found = script.matchAll(/\b(?:endpoint|url)\s*[=:]\s*("[^"\n]*"|\S[^\n]*)|\bhttps?:\/\/[^\s"']+/g);
  const urls = [...found].map(([whole, assigned = whole]) => assigned.replace(/^"|"$/g, ''));
  return (expressionOf(script) ? [script] : urls).map((value) => ({ ...leaf, meaning: 'url', value }));
}
