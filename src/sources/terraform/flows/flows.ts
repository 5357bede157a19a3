import { contactPointScope } from '../../../catalog/contact-point';
import type { ComparisonEvent, Rename, Unclear } from '../../../model/comparison';
import type { InstanceManifest } from '../../../model/manifest';
import { principalKind, principalName } from '../../../model/principal';
import { mapStrings } from '../../../model/template';
import { groupBy } from '../../../support/collections';
import { replaceUnknown, unknownValue } from '../../../support/unknown';
import { follow } from '../comparison/follow';
import type { OrganizationIds } from '../comparison/normalize';
import type { PlannedBlock, Side } from '../comparison/planned-block';
import type { Values } from '../syntax/block';
import { hostOf } from '../syntax/url';
import type { ReadInstance } from '../to-model/read-blocks';
import { alertRules, recordingRules } from './alert-rules';
import { contactPointId, contactPoints } from './contact-points';
import { sharedDashboards } from './dashboards';
import { dataSources } from './data-sources';
import { KnownHosts } from './known-hosts';
import { plainSenders } from './plain-senders';
import { policyTrees } from './policy-trees';
import { routesIn } from './routes';
import { RoutingFlows } from './routing';
import { senderFlows, type Sender, type Senders } from './senders';
import type { FlowSide } from './side';

/** Where data goes after the deploy and did not before, and the other way round. */
export function dataFlows(
  blocks: readonly PlannedBlock[],
  read: Readonly<Record<Side, ReadInstance>>,
  organizations: OrganizationIds,
  manifests: readonly InstanceManifest[],
): { events: ComparisonEvent[]; unclear: Unclear[] } {
  const byType = groupBy(
    blocks.filter(({ isData }) => !isData),
    ({ type }) => type.replace(/^grafana_/, ''),
  );
  const sideOf = (side: Side): FlowSide => ({
    ...read[side],
    blocks: (...types) =>
      types
        .flatMap((type) => byType.get(type) ?? [])
        .flatMap((block) => {
          const values = side === 'after' ? valuesAfter(block) : block.before;
          return values ? [{ block, values, orgId: organizations.of(block, values) }] : [];
        }),
  });
  const sides = { before: sideOf('before'), after: sideOf('after') };
  const both = (reader: (side: FlowSide) => Sender[]): Senders => ({
    before: reader(sides.before),
    after: reader(sides.after),
  });

  const own = [...manifests.flatMap(({ url }) => hostOf(url ?? '') ?? []), ...mailDomainsIn(sides.before)];
  const company = new KnownHosts(own);
  const isInUse = usedContactPoints(sides.before);
  const points = both((side) => contactPoints(side, isInUse));
  const others = [
    dataSources,
    recordingRules,
    plainSenders,
    (side: FlowSide) => sharedDashboards(side, sides.after, company),
  ];
  const senders = [points, ...others.map(both)];
  const known = new KnownHosts([
    ...senders
      .flatMap(({ before }) => before)
      .flatMap(({ deliveries }) => deliveries.flatMap(({ to }) => to.hosts ?? [])),
    ...own,
  ]);
  const renames = renamedContactPoints(points);
  const names = new Map(renames.map(({ orgId, formerName, name }) => [contactPointId(orgId, formerName), name]));
  const renamed = (orgId: number, name: string): string => names.get(contactPointId(orgId, name)) ?? name;
  const routing = new RoutingFlows(sides, points.after, renamed, { known, company });
  return {
    events: [...senders.flatMap((each) => senderFlows(each, known)), ...routing.flows, ...renames],
    unclear: routing.unclear,
  };
}

/** A value that reads the same in two outputs, and comes from a definition that changes, is made to differ. */
function valuesAfter({ after, changedInputs }: PlannedBlock): Values | undefined {
  if (!after || !changedInputs) return after;
  const changed = (value: string): string => replaceUnknown(value, (each) => unknownValue(`${each} (changed)`));
  const entries = [...changedInputs.keys()].map((name) => [name, mapStrings(after[name], changed)] as const);
  return { ...after, ...Object.fromEntries(entries) };
}

/** Whether a route, a rule or a role names the contact point. */
function usedContactPoints(side: FlowSide): (orgId: number, name: string) => boolean {
  let names: ReadonlySet<string> | undefined;
  return (orgId, name) => {
    names ??= new Set([
      ...policyTrees(side, (_, each) => each).flatMap((tree) =>
        routesIn(tree.root).map(({ contactPoint }) => contactPointId(tree.orgId, contactPoint)),
      ),
      ...alertRules(side).map((rule) => contactPointId(rule.orgId, rule.contactPoint)),
      ...side.model.roles.flatMap(({ permissions = [] }) => permissions.map(({ scope }) => scope)),
    ]);
    return names.has(contactPointId(orgId, name)) || names.has(contactPointScope(name));
  };
}

function mailDomainsIn({ model }: FlowSide): string[] {
  const people = model.organizations
    .flatMap(({ principals }) => principals)
    .flatMap(({ key, members = [], admins = [] }) => [key, ...members, ...admins]);
  return people.flatMap((key) =>
    principalKind(key) === 'user' ? (/@([\w.-]+)$/.exec(principalName(key))?.[1]?.toLowerCase() ?? []) : [],
  );
}

/** A contact point's scope is its name, so under another name it is in other hands. */
function renamedContactPoints({ before, after }: Senders): Rename[] {
  return [...follow(before, after)]
    .filter(([is, was]) => is.id !== was.id && is.orgId === was.orgId)
    .map(([{ block, orgId, noun, name }, was]) => ({
      kind: 'rename',
      address: block.address,
      orgId,
      noun,
      name,
      scope: contactPointScope(name),
      formerName: was.name,
      formerScope: contactPointScope(was.name),
    }));
}
