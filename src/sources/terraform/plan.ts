import type { Target } from '../../catalog/catalog';
import type { Change } from '../../model/change';
import { MANIFEST_VARIABLE, type InstanceManifest, type Manifest } from '../../model/manifest';
import { principalName } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { bearsOnAccess, fields, text } from './block';
import { readManifest } from './manifest';
import { planEntries, type PlanEntry } from './plan-entries';
import type { Plan } from './plan-file';
import { planSides } from './plan-sides';
import { readBlocks, type ReadInstance } from './read-blocks';

const UNKNOWN_PROVIDER = 'deleted resources';

/** One change for each provider configuration. `fallback` is the Grafana to assume where the plan does not say. */
export function readPlan(plan: Plan, place: string, fallback: Target): Change[] {
  const manifest = readManifest(fields(fields(plan.variables)[MANIFEST_VARIABLE]).value, place);
  const entries = planEntries(plan, manifest);
  const providers = [
    ...new Set([...entries.flatMap(({ configured }) => configured?.provider ?? []), ...declaredProviders(plan)]),
  ];
  const groups: Map<string, PlanEntry[]> = groupBy(entries, (entry) => providerOf(entry, providers, manifest));

  const deferred = (plan.deferred_changes ?? [])
    .map(({ resource_change }) => resource_change)
    .filter(({ type }) => bearsOnAccess(type));
  if (groups.size === 0 && deferred.length > 0) groups.set('grafana', []);
  return [...groups].map(([provider, group], index) => {
    const instance = manifest?.instances.find((candidate) => candidate.provider === provider);
    const name = instance
      ? `${manifest?.stack}/${instance.name}`
      : provider === UNKNOWN_PROVIDER
        ? provider
        : `provider ${provider}`;
    const { notes, unclear, ...blocks } = planSides(group, provider);
    const [before, after] = [blocks.before, blocks.after].map((side) =>
      readBlocks({ name, source: 'plan', blocks: side, manifest: instance && withoutClaims(instance), fallback }),
    ) as [ReadInstance, ReadInstance];
    markRenames(before, after);

    if (provider === UNKNOWN_PROVIDER)
      notes.push('A plan does not say which provider configuration a deleted resource had, so these stand apart.');
    if (index === 0) {
      if (plan.complete === false) notes.push('This plan is partial, as with -target. A later one will change more.');
      unclear.push(...deferred.map(({ address }) => `${address} is deferred to a later plan.`));
    }
    return { before: before.model, after: after.model, notes, unclear };
  });
}

/** A provider configuration that nothing uses any more may still be the one that a deleted resource had. */
function declaredProviders({ configuration }: Plan): string[] {
  return Object.entries(fields(fields(configuration).provider_config))
    .filter(([, provider]) => text(fields(provider).full_name)?.endsWith('/grafana'))
    .filter(
      ([, provider]) => fields(provider).module_address === undefined || fields(provider).expressions !== undefined,
    )
    .map(([key]) => key);
}

function providerOf(
  { configured, name }: PlanEntry,
  providers: readonly string[],
  manifest: Manifest | undefined,
): string {
  if (configured) return configured.provider;
  const ours = manifest?.instances.find(({ addressPrefix }) => name.startsWith(addressPrefix));
  return ours?.provider ?? (providers.length > 1 ? UNKNOWN_PROVIDER : (providers[0] ?? 'grafana'));
}

/** What the code only says about a referenced object must not explain a gain away. The plan's lookups know better. */
function withoutClaims(instance: InstanceManifest): InstanceManifest {
  const organizations = instance.organizations?.map(({ id, principals, resources }) => ({
    id,
    principals: principals?.map((principal) => ({ ...principal, basicRole: undefined })),
    resources: resources?.map((resource) => ({ ...resource, parent: undefined })),
  }));
  return { ...instance, organizations };
}

/** One id under two names is one team or account, renamed. */
function markRenames(before: ReadInstance, after: ReadInstance): void {
  for (const [address, { principal, orgId }] of after.principalsByAddress) {
    const earlier = before.principalsByAddress.get(address)?.principal;
    if (!earlier || earlier.key === principal.key || earlier.id !== principal.id) continue;
    const renamed = after.model.organizations
      .find(({ id }) => id === orgId)
      ?.principals.find(({ key }) => key === principal.key);
    if (renamed) renamed.formerNames = [principalName(earlier.key)];
  }
}
