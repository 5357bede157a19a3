import type { InstanceManifest, Manifest } from '../../../model/manifest';
import { getOrAdd, groupBy } from '../../../support/collections';
import { bearsOnAccess } from '../attributes/resource-types';
import { does } from '../comparison/planned-block';
import { PRINCIPAL_ID, ProviderGroups, SERVER_SETTINGS } from '../comparison/servers';
import { fields, items, text, texts, type Values } from '../syntax/block';
import { plainId } from '../to-model/references';
import type { PlanBlock, PlanContents } from './blocks';
import type { Plan } from './file';

/** Stands for the provider of deleted blocks that nothing ties to a configuration. */
export const UNKNOWN_PROVIDER = 'deleted resources';

export interface ProviderBlocks {
  readonly provider: string;
  readonly manifests: readonly InstanceManifest[];
  readonly blocks: readonly PlanBlock[];
}

const providerOf = ({ configured }: PlanBlock): string | undefined =>
  configured && (text(configured.provider_config_key) ?? 'grafana');

/** The blocks of a plan by the Grafana that they reach. */
export function groupByServer(plan: Plan, contents: PlanContents, manifest: Manifest | undefined): ProviderBlocks[] {
  const { blocks } = contents;
  const instances = manifest?.instances ?? [];
  const groups = providerGroups(plan, contents, instances);
  const leaderOf = (block: PlanBlock): string | undefined => {
    const provider =
      providerOf(block) ??
      instances.find(({ addressPrefix }) => block.resource.name.startsWith(addressPrefix))?.provider;
    return provider === undefined ? undefined : groups.leaderOf(provider);
  };
  const [only = 'grafana', ...others] = groups.leaders();
  const placeDeleted = others.length === 0 ? (): string => only : deletedBlockPlacer(blocks, leaderOf);
  return [...groupBy(blocks, (block) => leaderOf(block) ?? placeDeleted(block))].map(([provider, same]) => ({
    provider,
    manifests: instances.filter((instance) => groups.leaderOf(instance.provider) === provider),
    blocks: same,
  }));
}

function providerGroups(
  plan: Plan,
  { blocks, configuration }: PlanContents,
  instances: readonly InstanceManifest[],
): ProviderGroups {
  const declared = fields(fields(plan.configuration).provider_config);
  // One that nothing uses any more may still be the one that a deleted resource had.
  const unused = Object.keys(declared).filter((key) => {
    const { full_name, module_address, expressions } = fields(declared[key]);
    return text(full_name)?.endsWith('/grafana') && (module_address === undefined || expressions !== undefined);
  });
  const groups = new ProviderGroups();
  for (const key of [
    ...instances.map(({ provider }) => provider),
    ...blocks.flatMap((block) => providerOf(block) ?? []),
    ...unused,
  ]) {
    const { expressions, module_address } = fields(declared[key]);
    const settings = SERVER_SETTINGS.map((name) => fields(expressions)[name]);
    // The plan keeps only the references of an expression, and two different ones may have the same.
    const isComparable = Object.hasOwn(declared, key) && settings.every((each) => isLiteralOrVariable(fields(each)));
    const orgId = instances.find(({ provider }) => provider === key)?.defaultOrgId ?? 1;
    groups.add(key, isComparable ? JSON.stringify([module_address, orgId, settings]) : key);
  }
  if (groups.leaders().length < 2) return groups;

  const byAddress = new Map(blocks.map((block) => [block.address, block]));
  for (const block of blocks) {
    const provider = providerOf(block);
    const expressions = Object.values(fields(block.configured?.expressions)).flatMap((each) =>
      Array.isArray(each) ? each.flatMap((entry) => Object.values(fields(entry))) : [each],
    );
    for (const reference of expressions.flatMap((each) => configuration.trace(each, block.resource).attributes)) {
      const source = reference.match(PRINCIPAL_ID) && byAddress.get(reference.slice(0, reference.lastIndexOf('.')));
      const theirs = source ? providerOf(source) : undefined;
      if (provider !== undefined && theirs !== undefined) groups.join(provider, theirs);
    }
  }
  return groups;
}

function isLiteralOrVariable({ references }: Values): boolean {
  const all = texts(references) ?? [];
  return all.length === 0 || (all.length === 1 && /^(var|local)\.[\w-]+$/.test(all.join()));
}

/** A plan does not say which provider a deleted block had. It is that of the objects that it names, if only one has them. */
function deletedBlockPlacer(
  blocks: readonly PlanBlock[],
  leaderOf: (block: PlanBlock) => string | undefined,
): (block: PlanBlock) => string {
  const owners = new Map<string, Set<string>>();
  for (const block of blocks) {
    const { team_id, user_id, uid, id } = block.before ?? block.after ?? {};
    const kind = /^grafana_(team|user|organization_user|service_account|folder|data_source|role)$/.exec(
      block.type,
    )?.[1];
    const key = `${kind === 'team' ? 'team' : /user|account/.test(kind ?? '') ? 'user' : 'uid'} ${plainId(text(team_id ?? user_id ?? uid ?? id))}`;
    if (kind) getOrAdd(owners, key, () => new Set()).add(leaderOf(block) ?? UNKNOWN_PROVIDER);
  }
  const made = groupBy(
    blocks.filter((block) => block.configured && does(block, 'create') && !bearsOnAccess(block.type)),
    ({ type }) => type,
  );
  return ({ type, before = {} }) => {
    const entries = [before, ...(items(before.permissions) ?? []).map(fields)];
    const named = (range: string, ...attributes: string[]): string[] =>
      entries
        .flatMap((entry) => attributes.flatMap((name) => texts(entry[name]) ?? []))
        .map((id) => `${range} ${plainId(id)}`);
    const keys = [
      ...named('team', 'team', 'team_id', 'teams'),
      ...named('user', 'user', 'user_id', 'users', 'service_account_id', 'service_accounts'),
      ...named('uid', 'folder', 'folder_uid', 'datasource_uid'),
    ];
    const owning = keys.flatMap((key) => [...(owners.get(key) ?? [])]);
    // Content that names nothing may be what another address now has, and must be compared with that.
    const [only, ...others] = new Set(owning.length > 0 ? owning : made.get(type)?.map(leaderOf));
    return only !== undefined && others.length === 0 ? only : UNKNOWN_PROVIDER;
  };
}
