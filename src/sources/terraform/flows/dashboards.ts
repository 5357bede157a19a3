import { getOrAdd, indexBy, isRecord, sortedUnique } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { isUnset } from '../attributes/leaves';
import { contentOf, DASHBOARD_TYPES } from '../comparison/contents';
import { fields, items, parseJsonText, single, text, texts, type Values } from '../syntax/block';
import type { KnownHosts } from './known-hosts';
import { recipientsIn, stable, type Recipient } from './recipients';
import type { Delivery, Sender } from './senders';
import { leavesIn, nameOf, type FlowSide, type Stated } from './side';

// A public dashboard and a report show a dashboard to people who hold nothing on it, with the rights of somebody else.

const ANYBODY: Recipient = { shown: 'anybody with the link, without sign-in' };
const INVITED: Recipient = { shown: 'the people who are invited by mail' };

interface Shown {
  readonly stated: Stated;
  readonly title: string;
  readonly json: unknown;
}

class Dashboards {
  private readonly byUid: ReadonlyMap<string, Shown>;
  private readonly panels: ReadonlyMap<string | undefined, Stated>;

  constructor(private readonly side: FlowSide) {
    const all = side.blocks(...DASHBOARD_TYPES).map((stated): [string, Shown] => {
      const { uid, title, json } = contentOf(stated.block, stated.values) ?? {};
      return [`${stated.orgId} ${uid}`, { stated, title: nameOf(stated, title ?? uid), json }];
    });
    this.byUid = new Map(all);
    this.panels = indexBy(side.blocks('library_panel'), ({ values }) => text(values.uid));
  }

  uidOf(given: unknown): string {
    return this.side.references.resourceUid(text(given) ?? '');
  }

  get(orgId: number, uid: string): Shown | undefined {
    return this.byUid.get(`${orgId} ${uid}`);
  }

  titleOf(orgId: number, uid: string): string {
    return this.get(orgId, uid)?.title ?? (hasUnknown(uid) ? 'that is known only at apply' : uid);
  }

  /** The data sources that it queries, and the queries. JSON that cannot be read counts as one query. */
  contentsOf({ json, stated }: Shown): { sources: Set<string>; queries: Set<string> } {
    const found = { sources: new Set<string>(), queries: new Set<string>() };
    const seen = new Set<Stated>();
    const read = (given: unknown): void => {
      const pending = [isRecord(given) ? given : parseJsonText(given)] as unknown[];
      if (!pending[0]) found.queries.add(String(given));
      for (const value of pending) {
        const { datasource, targets, queries, templating, libraryPanel } = fields(value);
        const isByDefault = !datasource && items(targets)?.some((target) => !fields(target).datasource);
        const source = isByDefault
          ? this.defaultSource(stated.orgId)
          : (text(datasource) ?? text(fields(datasource).uid ?? fields(datasource).name));
        if (source !== undefined && !/^(-- .* --|grafana|__expr__)$/.test(source)) found.sources.add(source);
        for (const query of [targets, queries, fields(templating).list].flatMap((list) => items(list) ?? []))
          found.queries.add(JSON.stringify(stable(query)));
        const panel = libraryPanel === undefined ? undefined : this.panels.get(text(fields(libraryPanel).uid));
        if (panel && !seen.has(panel) && seen.add(panel)) read(panel.values.model_json);
        else if (libraryPanel !== undefined) found.queries.add(String(fields(libraryPanel).uid));
        if (typeof value === 'object' && value !== null) for (const inner of Object.values(value)) pending.push(inner);
      }
    };
    read(json);
    return found;
  }

  private defaultSource(orgId: number): string | undefined {
    const found = this.side
      .blocks('data_source')
      .find((each) => each.orgId === orgId && !isUnset(each.values.is_default));
    return found && this.uidOf(found.values.uid ?? found.block.address);
  }

  describeSource(orgId: number, uid: string): string {
    const resources = this.side.model.organizations.find(({ id }) => id === orgId)?.resources;
    const title = resources?.find((each) => each.kind === 'data source' && each.uid === uid)?.title ?? uid;
    return hasUnknown(title)
      ? 'the data of a data source that is known only at apply'
      : `the data of data source ${title}`;
  }
}

/** Public dashboards and reports, and the dashboards that they show. */
export function sharedDashboards(side: FlowSide, naming: FlowSide, company: KnownHosts): Sender[] {
  if (side.blocks('dashboard_public', 'report').length === 0) return [];
  // A dashboard that is only retitled must read the same on both sides.
  const [dashboards, names] = [new Dashboards(side), new Dashboards(naming)];
  const audiences = new Map<Shown, Set<Recipient>>();
  const showing = ({ orgId }: Stated, uid: string, audience: Recipient): string => {
    const shown = dashboards.get(orgId, uid);
    if (shown) getOrAdd(audiences, shown, () => new Set()).add(audience);
    return `dashboard ${(names.get(orgId, uid) ? names : dashboards).titleOf(orgId, uid)}`;
  };
  const published = side.blocks('dashboard_public').map((stated): Sender => {
    const { block, values, orgId } = stated;
    const uid = dashboards.uidOf(values.dashboard_uid);
    const audience = values.share === 'email' ? INVITED : ANYBODY;
    const dashboard = isUnset(values.is_enabled) ? undefined : showing(stated, uid, audience);
    const data = [
      dashboard,
      dashboard && !isUnset(values.annotations_enabled) && `the annotations of ${dashboard}`,
      dashboard && !isUnset(values.time_selection_enabled) && `any time range of ${dashboard}`,
    ];
    const to = { ...audience, details: new Map([['dashboard_uid', uid]]) };
    const deliveries = data.flatMap((each) =>
      each ? [{ data: each, to, isImmediate: true, isPublic: audience === ANYBODY }] : [],
    );
    const id = `${orgId} public ${uid}`;
    return { block, id, orgId, noun: 'public link', name: block.address, deliveries, leaves: leavesIn(stated) };
  });
  const reports = side.blocks('report').map((stated): Sender => {
    const { block, values, orgId } = stated;
    const name = nameOf(stated, values.name);
    const recipients = recipientsIn(leavesIn(stated));
    const deliveries = (items(values.dashboards) ?? []).flatMap((entry) => {
      const { uid = entry, report_variables: variables } = fields(entry);
      const data = showing(stated, dashboards.uidOf(uid), { shown: `the recipients of report ${name}` });
      const chosen: [string, string][] = [
        ['dashboards.uid', dashboards.uidOf(uid)],
        ['report_variables', isUnset(variables) ? '' : JSON.stringify(stable(variables))],
      ];
      return recipients.map((to) => {
        const extent = to.hosts?.some((host) => company.isOutside(host)) ? extentOf(values, fields(entry)) : [];
        return {
          data,
          to: { ...to, details: new Map([...(to.details ?? []), ...chosen, ...extent]) },
          isImmediate: true,
        };
      });
    });
    return { block, orgId, noun: 'report', name, likenesses: [`${orgId} report ${name}`], deliveries };
  });
  return [...published, ...reports, ...[...audiences].flatMap(([shown, all]) => contentSenders(shown, all))];

  /** One for each audience, so that a new audience is said once, by its link or report. */
  function contentSenders(shown: Shown, all: ReadonlySet<Recipient>): Sender[] {
    const { block, orgId, values } = shown.stated;
    const { sources, queries } = dashboards.contentsOf(shown);
    return [...all].map((audience) => {
      const isPublic = audience === ANYBODY;
      const deliveries: Delivery[] = sortedUnique(sources).map((uid) => ({
        data: names.describeSource(orgId, uid),
        to: audience,
        isPublic,
      }));
      // The recipients of a report are known people, and its dashboard's queries change as often as any.
      for (const query of isPublic ? queries : [])
        deliveries.push({ data: 'its data', to: { ...audience, details: new Map([['queries', query]]) } });
      const id = `${orgId} ${contentOf(block, values)?.uid} ${isPublic || audience === INVITED ? audience.shown : 'report'}`;
      return { block, id, orgId, noun: 'dashboard', name: shown.title, deliveries };
    });
  }
}

/** How much of a dashboard a report holds. Within the company that is content. */
function extentOf(
  { formats, include_table_csv: hasTables }: Values,
  { time_range: range }: Values,
): [string, string][] {
  const { from = range, to } = single(range);
  return [
    ['formats', String(texts(formats)?.includes('csv') === true || !isUnset(hasTables))],
    ['dashboards.time_range', `${text(from) ?? ''} ${text(to) ?? ''}`],
  ];
}
