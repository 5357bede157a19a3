import { Catalog, type Target } from '../../../catalog/catalog';
import { MANIFEST_VARIABLE, type InstanceManifest } from '../../../model/manifest';
import { mapStrings } from '../../../model/template';
import { indexBy, isSameData } from '../../../support/collections';
import type { PlannedServer } from '../comparison/planned-block';
import { fields, items, text, type Values } from '../syntax/block';
import { readManifest } from '../syntax/manifest';
import { bearsOnAccess } from '../attributes/resource-types';
import { planContents } from './blocks';
import { settleDeferredLookups } from './deferred-lookups';
import type { Plan } from './file';
import { mayOwnOtherOrganization, withOrganizations } from './organizations';
import { partialPlanNotes } from './partial';
import { groupByServer, UNKNOWN_PROVIDER } from './providers';

/** What a plan does to each Grafana. `fallback` is the one to assume where the plan does not say. */
export function readPlan(plan: Plan, place: string, fallback: Target): PlannedServer[] {
  const manifest = readManifest(fields(fields(plan.variables)[MANIFEST_VARIABLE]).value, place);
  const contents = planContents(plan, manifest);
  const groups = groupByServer(plan, contents, manifest);
  const deferred = (plan.deferred_changes ?? [])
    .map(({ resource_change }) => resource_change)
    .filter(({ type }) => bearsOnAccess(type));
  if (groups.length === 0 && deferred.length > 0) groups.push({ provider: 'grafana', manifests: [], blocks: [] });

  return groups.map(({ provider, manifests, blocks: own }, index): PlannedServer => {
    const { blocks, events } = settleDeferredLookups(own, Catalog.of(manifests[0]?.target ?? fallback));
    const names = manifests.map(({ name }) => `${manifest?.stack}/${name}`);
    const isApart = provider === UNKNOWN_PROVIDER;
    return {
      name: names.join(' + ') || (isApart ? provider : `provider ${provider}`),
      source: 'plan',
      blocks: withOrganizations(blocks),
      statements: { later: contents.withTeamIds(manifests) },
      fallback,
      mayOwnOtherOrganization: mayOwnOtherOrganization(plan, provider, own),
      events,
      unclear: (index === 0 ? deferred : []).map(({ address }) => ({
        address,
        text: `${address} is deferred to a later plan.`,
      })),
      notes: [
        ...ownWarnings(plan, manifests),
        ...(isApart
          ? ['A plan does not say which provider configuration a deleted resource had, so these stand apart.']
          : []),
        ...(index === 0 ? partialPlanNotes(plan) : []),
      ],
    };
  });
}

/** What the `check` blocks of these instances warn of: admins that stay in a team, and references that are skipped. */
function ownWarnings(plan: Plan, manifests: readonly InstanceManifest[]): string[] {
  const isOwn = ({ kind, name, module }: Values): boolean =>
    kind === 'check' && !module && manifests.some(({ addressPrefix }) => isNameOf(text(name) ?? '', addressPrefix));
  return (items(plan.checks) ?? [])
    .map(fields)
    .filter(({ address }) => isOwn(fields(address)))
    .flatMap(({ instances }) => items(instances) ?? [])
    .flatMap((instance) => items(fields(instance).problems) ?? [])
    .flatMap((problem) => text(fields(problem).message) ?? []);
}

/** An instance name that had to be simplified is followed by a digest, where others have the prefix's `_`. */
function isNameOf(name: string, addressPrefix: string): boolean {
  return name.startsWith(addressPrefix) || name.startsWith(`${addressPrefix.slice(0, -1)}--`);
}

/**
 * What changed outside Terraform and stays so after this plan, as a plan of its own from the state to the server.
 * Undefined where there is none.
 */
export function outsideChanges(plan: Plan): Plan | undefined {
  const planned = indexBy(plan.resource_changes ?? [], ({ address }) => address);
  const withoutPrefixes = (values: unknown): unknown => mapStrings(values, (value) => value.replace(/^\d+:/, ''));
  const drifted = (plan.resource_drift ?? []).filter(
    ({ address, type, mode, change }) =>
      mode !== 'data' &&
      type.startsWith('grafana_') &&
      (planned.get(address)?.change.actions[0] ?? 'no-op') === 'no-op' &&
      !isSameData(withoutPrefixes(change.before), withoutPrefixes(change.after)),
  );
  return drifted.length > 0 ? { ...plan, resource_changes: drifted, deferred_changes: [], complete: true } : undefined;
}
