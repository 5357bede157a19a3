import type { Manifest } from '../../model/manifest';
import { indexBy } from '../../support/collections';
import { expressionOf } from '../../support/unknown';
import { bearsOnAccess, fields, items, text, type Values } from './block';
import { PlanConfiguration } from './plan-configuration';
import type { Plan, ResourceChange } from './plan-file';
import { SecretMask } from './plan-secrets';
import { fillUnknowns } from './plan-unknowns';

/** One Grafana resource or data source of a plan, with unknown values named and sensitive ones hidden. */
export interface PlanEntry {
  readonly address: string;
  readonly type: string;
  readonly name: string;
  readonly isData: boolean;
  readonly actions: readonly string[];
  readonly imported: boolean;
  readonly deposed: boolean;
  /** Absent for a resource that has left the configuration. */
  readonly configured?: { readonly provider: string; readonly setsOrganization: boolean };
  readonly before?: Values;
  readonly after?: Values;
  /** Lists of `after` that may hold more, or less, than could be named. */
  readonly inexact: readonly string[];
  /** A value of `after` was named by matching keys, which is likely and not sure. */
  readonly isGuessed: boolean;
}

const isRelevant = ({ type, mode }: ResourceChange): boolean =>
  mode === 'data' ? type.startsWith('grafana_') : bearsOnAccess(type);

export function planEntries(plan: Plan, manifest: Manifest | undefined): PlanEntry[] {
  const planned = plan.resource_changes ?? [];
  const current = indexBy(
    planned.filter(({ deposed }) => !deposed),
    ({ address }) => address,
  );
  const moved = new Set(planned.map(({ previous_address }) => previous_address));
  // Data sources that were read, and whatever -target left out, are in the prior state alone.
  const untouched = stateResources(fields(fields(plan.prior_state).values).root_module).filter(
    ({ address }) => !current.has(address) && !moved.has(address),
  );
  const changes = [...planned, ...untouched];
  const remaining = indexBy(
    changes.filter(({ change, deposed }) => change.after && !deposed),
    ({ address }) => address,
  );
  const configuration = new PlanConfiguration(plan, [...remaining.keys()]);

  const lookedUp = new Set(
    manifest?.instances.flatMap(({ organizations = [] }) =>
      organizations.flatMap(({ principals = [] }) => principals.map(({ id = '' }) => expressionOf(id))),
    ),
  );
  const isPending = (expression: string): boolean | undefined => {
    if (expression.startsWith('local.'))
      return lookedUp.has(expression) && !expression.includes('${') && expression.endsWith('"]') ? false : undefined;
    const [, address = '', attribute = ''] = /^(?:regex\("[^"]*", )?(.*)\.(\w+)\)?$/s.exec(expression) ?? [];
    const change = remaining.get(address)?.change;
    return change && fields(change.after_unknown)[attribute] === true;
  };

  const mask = new SecretMask();
  return changes.filter(isRelevant).map((resource) => {
    const { address, type, name, mode, change, deposed } = resource;
    const filled = change.after ? fillUnknowns(resource, { configuration, isPending }) : undefined;
    const [before, after] = mask.apply([
      [change.before ?? undefined, change.before_sensitive],
      [filled?.values, change.after_sensitive],
    ]);
    const block = configuration.resource(resource);
    const provider = text(block?.provider_config_key) ?? 'grafana';
    const configured = block && { provider, setsOrganization: fields(block.expressions).org_id !== undefined };
    const { actions, importing } = change;
    const inexact = filled?.inexact ?? [];
    return {
      address,
      type,
      name,
      isData: mode === 'data',
      actions,
      imported: !!importing,
      deposed: !!deposed,
      configured,
      before,
      after,
      inexact,
      isGuessed: filled?.isGuessed ?? false,
    };
  });
}

function stateResources(module: unknown): ResourceChange[] {
  const { resources, child_modules, address: moduleAddress } = fields(module);
  const own = (items(resources) ?? []).map(fields).flatMap((resource): ResourceChange[] => {
    const [address, mode, type, name] = [resource.address, resource.mode, resource.type, resource.name].map(text);
    if (!address || !mode || !type || !name || resource.deposed_key) return [];
    const [values, marks] = [fields(resource.values), resource.sensitive_values];
    const change = {
      actions: ['no-op'],
      before: values,
      after: values,
      before_sensitive: marks,
      after_sensitive: marks,
    };
    return [{ address, mode, type, name, index: resource.index, module_address: text(moduleAddress), change }];
  });
  return [...own, ...(items(child_modules) ?? []).flatMap(stateResources)];
}
