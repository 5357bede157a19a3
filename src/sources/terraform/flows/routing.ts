import { DEFAULT_POLICY_TREE } from '../../../catalog/scope';
import type { DataFlow, Unclear } from '../../../model/comparison';
import { indexBy, isSameData, sortedUnique } from '../../../support/collections';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { listOf } from '../../../support/words';
import { follow } from '../comparison/follow';
import { does, type Side } from '../comparison/planned-block';
import { ALL_LABELS, alertRules, type AlertRule } from './alert-rules';
import { contactPointId } from './contact-points';
import type { KnownHosts } from './known-hosts';
import { policyTreeId, policyTrees, straightTo, type PolicyTree, type Renaming } from './policy-trees';
import { compareRoutings, routesIn, type Detour, type Route, type Routing } from './routes';
import type { Sender } from './senders';
import type { FlowSide } from './side';

/** Stand for the contact points of a tree that no block states. */
const UNSEEN_TREE = unknownValue('unseen tree');
const RESET_TREE = unknownValue('reset tree');
/** Labels that policies commonly choose a contact point by. */
const OWNER_LABEL = /team|squad|owner|tenant|route|receiver|contact|channel|notify/i;

type Origin = Pick<DataFlow, 'kind' | 'address' | 'orgId' | 'sender'>;

/** Alerts that go to another contact point, since a policy tree or an alert rule changes. */
export class RoutingFlows {
  readonly flows: DataFlow[] = [];
  readonly unclear: Unclear[] = [];
  private readonly trees: Record<Side, ReadonlyMap<string, PolicyTree>>;
  private readonly contactPoints: ReadonlyMap<string | undefined, Sender>;

  constructor(
    sides: Readonly<Record<Side, FlowSide>>,
    laterContactPoints: readonly Sender[],
    private readonly renamed: Renaming,
    private readonly hosts: Readonly<Record<'known' | 'company', KnownHosts>>,
  ) {
    const read = (side: Side, renaming: Renaming): Map<string, PolicyTree> =>
      indexBy(policyTrees(sides[side], renaming), ({ orgId, name }) => policyTreeId(orgId, name));
    this.trees = { before: read('before', renamed), after: read('after', (_, name) => name) };
    this.contactPoints = indexBy(laterContactPoints, ({ id }) => id);
    for (const [id, tree] of new Map([...this.trees.before, ...this.trees.after])) this.compareTree(id, tree);

    const rules = alertRules(sides.after);
    const origins = follow(alertRules(sides.before), rules);
    for (const rule of rules) this.compareRule(origins.get(rule), rule);
    // The rules of one SLO say the same.
    this.flows = [...indexBy(this.flows, (flow) => JSON.stringify(flow)).values()];
  }

  private compareTree(id: string, { block, orgId, name }: PolicyTree): void {
    const was = this.trees.before.get(id);
    const is = this.trees.after.get(id);
    const isDefault = name === DEFAULT_POLICY_TREE;
    // No rule can have named another tree before it was there. Destroying the default one resets it.
    if (!(was && is) && (!isDefault || does(block, 'forget'))) return;
    if (was && is && isSameData(outlineOf(was.root), outlineOf(is.root))) return;
    const sender = { noun: 'policy tree', name: isDefault ? 'default' : hasUnknown(name) ? block.address : name };
    const origin = { kind: 'data flow', address: block.address, orgId, sender } as const;
    const before = { root: was?.root ?? straightTo(UNSEEN_TREE) };
    this.compare(origin, before, { root: is?.root ?? straightTo(RESET_TREE) }, describeAlerts);
  }

  private compareRule(was: AlertRule | undefined, is: AlertRule): void {
    const { block, orgId, name, contactPoint } = is;
    const origin = { kind: 'data flow', address: block.address, orgId, sender: { noun: 'alert rule', name } } as const;
    if (!was) {
      // A new rule is content, unless it comes with somewhere new to send to.
      const target = this.contactPoints.get(contactPointId(orgId, contactPoint))?.block;
      if (contactPoint !== undefined && target && !target.before && !target.imported)
        this.flows.push({ ...origin, effect: 'starts', data: 'its alerts', to: [this.describe(orgId, contactPoint)] });
      return;
    }
    this.compareSources(origin, was, is);
    const former = was.contactPoint && this.renamed(was.orgId, was.contactPoint);
    const labels = sortedUnique([...was.labels.keys(), ...is.labels.keys()]);
    const changed = labels.filter((label) => was.labels.get(label) !== is.labels.get(label));
    const isSameWay = former === contactPoint && (contactPoint !== undefined || was.tree === is.tree);
    if (isSameWay && (contactPoint !== undefined || changed.length === 0)) return;

    // Both go through the later tree, since what its own change does is said of the tree.
    const treeOf = ({ tree }: AlertRule): Route | undefined => this.trees.after.get(policyTreeId(orgId, tree))?.root;
    if (isSameWay && (!treeOf(is) || changed.includes(ALL_LABELS))) {
      const own = changed.filter((label) => label !== 'alertname' && label !== 'grafana_folder');
      const isLikely = own.some((label) => label === ALL_LABELS || OWNER_LABEL.test(label));
      const attributes = own.map((label) => (label === ALL_LABELS ? 'labels' : `label ${label}`));
      const to = ['whichever contact point a policy chooses'];
      if (own.length > 0)
        this.flows.push({ ...origin, effect: isLikely ? 'alters' : 'may alter', data: 'its alerts', to, attributes });
      return;
    }
    const routingOf = (rule: AlertRule, direct: string | undefined): Routing => ({
      root: direct === undefined ? (treeOf(rule) ?? straightTo(UNSEEN_TREE + rule.tree)) : straightTo(direct),
      labels: new Map(labels.map((label) => [label, rule.labels.get(label) ?? ''])),
    });
    this.compare(origin, routingOf(was, former), routingOf(is, contactPoint), () => 'its alerts');
  }

  private compare(origin: Origin, before: Routing, after: Routing, dataOf: (route: Route) => string): void {
    const { address, orgId } = origin;
    const { gained, lost } = compareRoutings(before, after) ?? {};
    if (!gained || !lost) {
      this.unclear.push({ address, text: `${address} changes routing that has too many cases to compare.` });
      return;
    }
    const describe = (name: string): string => this.describe(orgId, name);
    const flows = gained.map((detour): DataFlow => {
      const { route, replaced } = detour;
      const insteadOf = [...replaced].filter((name) => name !== UNSEEN_TREE).map(describe);
      const exposure = this.leadsOutside(orgId, detour) ? 'outside' : undefined;
      const to = [describe(route.contactPoint)];
      // What falls back to the top is known by the route that had it.
      const [former = route, another] = route.parent ? [] : detour.others;
      const data = dataOf(another || !former.parent ? route : former);
      return { ...origin, effect: 'starts', data, to, insteadOf, isCopy: replaced.size === 0, exposure };
    });
    for (const { route, replaced } of lost)
      if (replaced.size === 0)
        flows.push({ ...origin, effect: 'stops', data: dataOf(route), to: [describe(route.contactPoint)] });
    this.flows.push(...indexBy(flows, (flow) => JSON.stringify([flow.effect, flow.data, flow.to])).values());
  }

  /** A new team's own route takes only alerts that no route had claimed, and is not ranked by its host. */
  private leadsOutside(orgId: number, { route, others }: Detour): boolean {
    const isOwnRoute = matchersAbove(route).some(({ operator }) => operator === '=');
    if ([...others].every(({ parent, contactPoint }) => !parent && (isOwnRoute || contactPoint === UNSEEN_TREE)))
      return false;
    return this.sendsBeyond(this.hosts.known, orgId, route.contactPoint);
  }

  private sendsBeyond(hosts: KnownHosts, orgId: number, contactPoint: string): boolean {
    const { deliveries = [] } = this.contactPoints.get(contactPointId(orgId, contactPoint)) ?? {};
    return deliveries.some(({ to }) => to.hosts?.some((host) => hosts.isOutside(host)));
  }

  /** What a rule queries is content, unless its alerts leave the company. */
  private compareSources(origin: Origin, was: AlertRule, is: AlertRule): void {
    const { orgId, contactPoint, tree, labels, sources } = is;
    const added = sortedUnique(sources.filter((uid) => !was.sources.includes(uid)));
    const root =
      contactPoint === undefined ? this.trees.after.get(policyTreeId(orgId, tree))?.root : straightTo(contactPoint);
    if (!root || added.length === 0) return;
    const asked = routesIn(root).flatMap(({ matchers }) =>
      matchers.map(({ label }) => [label, labels.get(label) ?? ''] as const),
    );
    const takers = compareRoutings({ root: straightTo(UNSEEN_TREE) }, { root, labels: new Map(asked) })?.gained ?? [];
    const names = sortedUnique(takers.map(({ route }) => route.contactPoint));
    const to = names
      .filter((name) => this.sendsBeyond(this.hosts.company, orgId, name))
      .map((name) => this.describe(orgId, name));
    const data = `alerts on ${added.some(hasUnknown) ? 'another data source' : `data source ${listOf(added)}`}`;
    if (to.length > 0) this.flows.push({ ...origin, effect: 'starts', data, to });
  }

  private describe(orgId: number, name: string): string {
    if (name === RESET_TREE) return "Grafana's default contact point";
    if (name.startsWith(UNSEEN_TREE)) return 'whichever contact point a policy chooses';
    if (hasUnknown(name)) return 'a contact point that is known only at apply';
    const { deliveries = [] } = this.contactPoints.get(contactPointId(orgId, name)) ?? {};
    const places = listOf(sortedUnique(deliveries.map(({ to }) => to.shown)), 3);
    return `contact point ${name}${places && ` (${places})`}`;
  }
}

function outlineOf({ contactPoint, matchers, continues, isAlwaysMuted = false, routes }: Route): unknown {
  return [
    contactPoint,
    matchers.map((each) => JSON.stringify(each)).sort(),
    continues,
    isAlwaysMuted,
    routes.map(outlineOf),
  ];
}

function matchersAbove({ parent, matchers }: Route): Route['matchers'] {
  return [...(parent ? matchersAbove(parent) : []), ...matchers];
}

function describeAlerts(route: Route): string {
  const conditions = matchersAbove(route).map(({ label, operator, value }) =>
    hasUnknown(label + operator + value)
      ? 'labels that are known only at apply'
      : `${label} ${operator} ${value || '""'}`,
  );
  if (conditions.length > 0) return `alerts with ${listOf(conditions)}`;
  return route.parent || route.routes.length === 0 ? 'all alerts that reach it' : 'alerts that no route takes';
}
