import { getOrAdd, groupBy, indexBy } from '../../support/collections';
import { fields, items, text, texts, type Values } from './block';
import type { Plan, ResourceChange } from './plan-file';

const INDEX = /\[(?:\d+|"(?:[^"\\]|\\.)*")\]/g;
const MODULE_STEP = /module\.([\w-]+)(?:\[(?:\d+|"(?:[^"\\]|\\.)*")\])?/g;
const RESOURCE = /^((?:data\.)?[\w-]+\.[\w-]+)(\[(?:\d+|"(?:[^"\\]|\\.)*")\])?(?:\.(\w+))?/;
const OWN_KEY = /^(each\.key|count\.index)$/;
const MOST_HOPS = 500;

export interface Traced {
  /** `address.attribute` of resource instances. */
  readonly attributes: string[];
  /** Of those, the instances with the referrer's own key, where its expression uses that key. */
  readonly byOwnKey: string[];
  /** References that lead nowhere, such as locals, which a plan does not show. */
  readonly others: string[];
}

/** Where an expression stands. */
interface Origin {
  readonly module: string;
  /** The key of the instance, as an address writes it. */
  readonly key?: string;
  /** The resource or module call, for its `for_each`. */
  readonly repeats?: Values;
}

/** The configuration inside a plan: which provider a resource uses, and what its expressions refer to. */
export class PlanConfiguration {
  private readonly root: Values;
  private readonly resources = new Map<Values, Map<string | undefined, Values>>();
  private readonly instances: ReadonlyMap<string, string[]>;

  /** `addresses` are those of all resource instances that exist after the plan. */
  constructor(plan: Plan, addresses: readonly string[]) {
    this.root = fields(fields(plan.configuration).root_module);
    this.instances = groupBy(addresses, (address) => address.replace(/\[(?:\d+|"(?:[^"\\]|\\.)*")\]$/, ''));
  }

  /** Absent for a resource that has left the configuration. */
  resource({
    module_address = '',
    mode,
    type,
    name,
  }: Pick<ResourceChange, 'module_address' | 'mode' | 'type' | 'name'>): Values | undefined {
    const module = this.module(module_address);
    const byAddress = getOrAdd(this.resources, module, () =>
      indexBy((items(module.resources) ?? []).map(fields), ({ address }) => text(address)),
    );
    return byAddress.get(`${mode === 'data' ? 'data.' : ''}${type}.${name}`);
  }

  /** Follows an expression's references through module variables, outputs and `each.value`, to resources. */
  trace(expression: unknown, resource: ResourceChange): Traced {
    const traced: Traced = { attributes: [], byOwnKey: [], others: [] };
    const origin = {
      module: resource.module_address ?? '',
      key: JSON.stringify(resource.index),
      repeats: this.resource(resource),
    };
    this.follow(expression, origin, traced, new Set());
    return traced;
  }

  private follow(expression: unknown, origin: Origin, into: Traced, seen: Set<string>, isKeyed = false): void {
    const all = texts(fields(expression).references) ?? [];
    // Terraform lists each reference together with its prefixes.
    const references = all.filter(
      (one) => !all.some((other) => other.startsWith(`${one}.`) || other.startsWith(`${one}[`)),
    );
    const usesKey = isKeyed || references.some((reference) => OWN_KEY.test(reference));
    const prefix = origin.module === '' ? '' : `${origin.module}.`;
    for (const reference of new Set(references)) {
      if (seen.has(prefix + reference) || OWN_KEY.test(reference)) continue;
      seen.add(prefix + reference);
      const hop = seen.size > MOST_HOPS ? undefined : this.hop(reference, origin);
      const [, resource = '', key, attribute = 'id'] = RESOURCE.exec(reference) ?? [];
      const instances = this.instances.get(prefix + resource) ?? [];
      if (hop) this.follow(hop.expression, hop.origin, into, seen, hop.isKeyed);
      else if (instances.length === 0) into.others.push(prefix + reference);
      else if (key !== undefined) into.attributes.push(`${prefix}${resource}${key}.${attribute}`);
      else {
        for (const address of instances) into.attributes.push(`${address}.${attribute}`);
        if (usesKey) into.byOwnKey.push(`${prefix}${resource}[${origin.key}].${attribute}`);
      }
    }
  }

  private hop(
    reference: string,
    origin: Origin,
  ): { expression: unknown; origin: Origin; isKeyed?: boolean } | undefined {
    const to = (expression: unknown, next: Origin, isKeyed?: boolean): ReturnType<PlanConfiguration['hop']> =>
      fields(expression).references ? { expression, origin: next, isKeyed } : undefined;
    if (/^each\.value(\.\w+)?$/.test(reference)) return to(origin.repeats?.for_each_expression, origin, true);

    const variable = /^var\.([\w-]+)$/.exec(reference)?.[1];
    const step = [...origin.module.matchAll(MODULE_STEP)].at(-1);
    if (variable !== undefined && step) {
      const module = origin.module.slice(0, Math.max(0, step.index - 1));
      const call = fields(own(this.module(module).module_calls, step[1]));
      return to(own(call.expressions, variable), { module, key: /\[(.*)\]$/s.exec(step[0])?.[1], repeats: call });
    }
    const [, child, output] = /^(module\.[\w-]+(?:\[.*\])?)\.([\w-]+)$/s.exec(reference) ?? [];
    if (child === undefined) return undefined;
    const module = origin.module === '' ? child : `${origin.module}.${child}`;
    return to(fields(own(this.module(module).outputs, output)).expression, { module });
  }

  private module(address: string): Values {
    let module = this.root;
    for (const [, name] of address.replace(INDEX, '').matchAll(MODULE_STEP))
      module = fields(fields(own(module.module_calls, name)).module);
    return module;
  }
}

function own(record: unknown, key: string | undefined): unknown {
  return key !== undefined && Object.hasOwn(fields(record), key) ? fields(record)[key] : undefined;
}
