import { someOf } from '../../../support/words';
import { fields, items, text, type Values } from '../syntax/block';
import { stateResources } from './blocks';
import { withoutKeys } from './configuration';
import type { Plan } from './file';

interface ConfiguredResource {
  readonly address: string;
  /** Whether it has instances. Absent where a `count` or `for_each` does not tell. */
  readonly hasInstances?: boolean;
}

/** A note where the plan is, or may be, only a part of the change. */
export function partialPlanNotes(plan: Plan): string[] {
  if (plan.complete !== undefined)
    return plan.complete ? [] : ['This plan is partial, as with -target. A later one will change more.'];

  // OpenTofu, and Terraform before 1.8, do not say. But a whole plan lists every resource, if only as unchanged.
  const changes = plan.resource_changes ?? [];
  const listed = new Set(changes.flatMap(({ address, previous_address }) => [address, previous_address]));
  const stored = stateResources(fields(fields(plan.prior_state).values).root_module);
  const unlisted = stored.filter(({ mode, address }) => mode === 'managed' && !listed.has(address));
  const planned = new Set(changes.map(({ address }) => withoutKeys(address)));
  const isDestroy = changes.length > 0 && changes.every(({ change }) => change.actions.join() === 'delete');
  const configured = isDestroy ? [] : configuredResources(fields(fields(plan.configuration).root_module), '', true);
  const absent = configured.filter(({ address }) => !planned.has(address));
  const named = (resources: readonly { address: string }[]): string =>
    someOf([...new Set(resources.map(({ address }) => address))]);

  const leftOut = [...unlisted, ...absent.filter(({ hasInstances }) => hasInstances)];
  if (leftOut.length > 0)
    return [`This plan is partial, as with -target, -exclude or -refresh-only. It leaves out ${named(leftOut)}.`];
  const doubtful = absent.filter(
    ({ hasInstances, address }) => hasInstances === undefined && /\bgrafana_\w+\.[\w-]+$/.test(address),
  );
  return doubtful.length > 0
    ? [
        `Whether this plan is partial, as with -target, cannot be told: it does not say, and has no instance of ${named(doubtful)}.`,
      ]
    : [];
}

function configuredResources(
  module: Values,
  prefix: string,
  isInstantiated: boolean | undefined,
): ConfiguredResource[] {
  const instancesOf = (block: Values): boolean | undefined => {
    const own = hasInstances(block);
    return own === false || isInstantiated === false ? false : own && isInstantiated;
  };
  const resources = (items(module.resources) ?? []).map(fields).filter(({ mode }) => mode === 'managed');
  return [
    ...resources.map((each) => ({ address: `${prefix}${text(each.address)}`, hasInstances: instancesOf(each) })),
    ...Object.entries(fields(module.module_calls)).flatMap(([name, call]) =>
      configuredResources(fields(fields(call).module), `${prefix}module.${name}.`, instancesOf(fields(call))),
    ),
  ];
}

function hasInstances({ count_expression, for_each_expression }: Values): boolean | undefined {
  const repetition = count_expression ?? for_each_expression;
  if (repetition === undefined) return true;
  const { constant_value: constant } = fields(repetition);
  if (typeof constant === 'number') return constant > 0;
  return typeof constant === 'object' && constant !== null ? Object.keys(constant).length > 0 : undefined;
}
