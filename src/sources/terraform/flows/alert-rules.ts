import { DEFAULT_POLICY_TREE } from '../../../catalog/scope';
import { isRecord } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { alertRulesIn } from '../comparison/contents';
import type { Sighting } from '../comparison/follow';
import { fields, items, parseJsonText, single, text, type Values } from '../syntax/block';
import type { Sender } from './senders';
import { nameOf, type FlowSide, type Stated } from './side';

/** What decides where a rule's alerts go. */
export interface AlertRule extends Sighting {
  readonly orgId: number;
  readonly name: string;
  /** Its own labels, and those that Grafana adds. */
  readonly labels: ReadonlyMap<string, string>;
  /** Without one, its alerts go through `tree`. */
  readonly contactPoint?: string;
  readonly tree: string;
  /** The uids of the data sources that it queries. */
  readonly sources: readonly string[];
}

/** Stands for all labels where they are unknown as a whole. */
export const ALL_LABELS = '';

export function alertRules({ blocks, model, references }: FlowSide): AlertRule[] {
  const titles = new Map(
    model.organizations.flatMap(({ id, resources }) =>
      resources.flatMap(({ kind, uid, title }) =>
        kind === 'folder' && title ? [[`${id} ${uid}`, title] as const] : [],
      ),
    ),
  );
  return blocks('rule_group', 'apps_rules_alertrule_v0alpha1', 'slo', 'machine_learning_alert').flatMap((stated) => {
    const { block, values, orgId } = stated;
    const metadata = single(values.metadata);
    const folder = titles.get(
      `${orgId} ${references.resourceUid(text(values.folder_uid ?? metadata.folder_uid) ?? '')}`,
    );
    const all = values.spec
      ? [{ rule: items(values.spec)?.[0], id: `${orgId} ${text(metadata.uid)}`, likenesses: [] }]
      : block.type === 'grafana_rule_group'
        ? alertRulesIn(values, orgId, references)
        : rulesMadeFor(stated);
    return all
      .filter(({ rule }) => !items(fields(rule).record)?.length)
      .map(({ rule, id, likenesses }): AlertRule => {
        const { name, title, labels = isRecord(rule) ? {} : rule, notification_settings: given } = fields(rule);
        const settings = single(given);
        const own = isRecord(labels) ? Object.entries(labels) : [[ALL_LABELS, labels] as const];
        const added = Object.entries({ alertname: name ?? title, grafana_folder: folder });
        const direct = settings.contact_point ?? single(settings.simplified_routing).contact_point;
        return {
          block,
          id,
          likenesses,
          orgId,
          name: nameOf(stated, name ?? title),
          labels: new Map(
            [...own, ...added].flatMap(([label, value]) => (text(value) ? [[label, String(value)]] : [])),
          ),
          contactPoint: text(direct) ?? text(items(given)?.[0]),
          tree: text(single(settings.named_routing_tree).routing_tree) ?? DEFAULT_POLICY_TREE,
          sources: sourcesOf(fields(rule)).map((uid) => references.resourceUid(uid)),
        };
      });
  });
}

/** The rules that Grafana makes for an SLO or a forecast, as a rule group would state them. */
function rulesMadeFor({ block, values }: Stated): ReturnType<typeof alertRulesIn> {
  if (block.type !== 'grafana_slo') return [{ rule: values, id: block.address }];
  const alerting = single(values.alerting);
  return (items(values.alerting)?.length ? ['fastburn', 'slowburn'] : []).map((pace) => {
    const pairs = [values, alerting, single(alerting[pace])].flatMap(({ label }) => items(label) ?? []);
    const labels = Object.fromEntries(
      pairs.map((pair) => [text(fields(pair).key) ?? ALL_LABELS, fields(pair).value ?? pair]),
    );
    return {
      rule: { name: values.name, labels },
      id: `${block.address} ${pace}`,
      likenesses: [`${text(values.name)} ${pace}`],
    };
  });
}

function sourcesOf({ data, expressions }: Values): string[] {
  const queries = items(data) ?? Object.values(fields(expressions)).map((each) => parseJsonText(each) ?? each);
  const uids = queries.map(fields).flatMap((query) => text(query.datasource_uid ?? query.datasourceUID) ?? []);
  return uids.filter((uid) => uid !== '__expr__' && uid !== '-100');
}

/** A recording rule copies what it queries into a data source, which others may be able to query. */
export function recordingRules({ blocks, references }: FlowSide): Sender[] {
  const describe = (uid: unknown): string => {
    const known = references.resourceUid(text(uid) ?? '');
    return known === '' ? 'the default data source' : hasUnknown(known) ? 'a new data source' : `data source ${known}`;
  };
  const senderOf = (stated: Stated, name: unknown, rule: Values, target: unknown): Sender[] =>
    sourcesOf(rule)
      .filter((uid) => uid !== target)
      .map((uid) => ({
        block: stated.block,
        // One more rule between the same two data sources is no news.
        id: `${stated.orgId} recording ${uid} ${text(target)}`,
        orgId: stated.orgId,
        noun: 'recording rule',
        name: nameOf(stated, name),
        deliveries: [
          { data: `the data of ${describe(uid)}`, to: { shown: describe(target) }, isImmediate: Boolean(target) },
        ],
      }));
  return [
    ...blocks('rule_group').flatMap((stated) =>
      (items(stated.values.rule) ?? []).map(fields).flatMap(({ name, record, data }) => {
        return items(record)?.length ? senderOf(stated, name, { data }, single(record).target_datasource_uid) : [];
      }),
    ),
    ...blocks('apps_rules_recordingrule_v0alpha1').flatMap((stated) => {
      const { title, expressions, target_datasource_uid: target } = single(stated.values.spec);
      return senderOf(stated, title, { expressions }, target);
    }),
  ];
}
