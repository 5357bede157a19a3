import { getOrAdd, groupBy, indexBy } from '../../../support/collections';
import { fields, items, own, text, texts, type Values } from '../syntax/block';
import type { Plan, ResourceChange } from './file';

const INDEX = /\[(?:\d+|"(?:[^"\\]|\\.)*")\]/g;
const MODULE_STEP = /module\.([\w-]+)(?:\[(?:\d+|"(?:[^"\\]|\\.)*")\])?/g;
const RESOURCE = /^((?:data\.)?[\w-]+\.[\w-]+)(\[(?:\d+|"(?:[^"\\]|\\.)*")\])?(?:\.(\w+))?/;
const OWN_KEY = /^(each\.key|count\.index)$/;
const MOST_HOPS = 500;

export interface Traced {
  /** `address.attribute` of resource instances. */
  readonly attributes: string[];
  /** Of those, the ones that stand for all instances of a resource, from which the expression picks. */
  readonly picked: Set<string>;
  /** References that lead nowhere, such as locals, which a plan does not show. */
  readonly others: string[];
  /** What it picks an instance by: `each.key` or `count.index` alone, or some other value of this instance. */
  picksBy?: 'key' | 'value';
}

/** Where an expression stands. */
interface ExpressionPlace {
  readonly module: string;
  /** The key of the instance, as an address writes it. */
  readonly key?: string;
  /** The resource or module call, for its `for_each`. */
  readonly repeats?: Values;
}

interface Hop {
  readonly expression: unknown;
  readonly origin: ExpressionPlace;
}

/** The address of the block behind an instance. */
export const withoutKeys = (address: string): string => address.replace(INDEX, '');

const withoutKey = (address: string): string => address.replace(/\[(?:\d+|"(?:[^"\\]|\\.)*")\]$/, '');

/** The configuration inside a plan: which provider a resource uses, and what its expressions refer to. */
export class PlanConfiguration {
  private readonly root: Values;
  private readonly resources = new Map<Values, Map<string | undefined, Values>>();
  private readonly instances: ReadonlyMap<string, string[]>;
  /** The instances of each module call. */
  private readonly modules: ReadonlyMap<string, string[]>;

  /** `addresses` are those of all resource instances that exist after the plan. */
  constructor(plan: Plan, addresses: readonly string[]) {
    this.root = fields(fields(plan.configuration).root_module);
    this.instances = groupBy(addresses, withoutKey);
    const modules = addresses.flatMap((address) =>
      [...address.matchAll(MODULE_STEP)].map((step) => address.slice(0, step.index + step[0].length)),
    );
    this.modules = groupBy(new Set(modules), withoutKey);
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
    const traced: Traced = { attributes: [], picked: new Set(), others: [] };
    const origin = {
      module: resource.module_address ?? '',
      key: JSON.stringify(resource.index),
      repeats: this.resource(resource),
    };
    this.follow(expression, origin, traced, new Set());
    return traced;
  }

  private follow(expression: unknown, origin: ExpressionPlace, into: Traced, seen: Set<string>): void {
    const all = texts(fields(expression).references) ?? [];
    // Terraform lists each reference together with its prefixes.
    const references = all.filter(
      (one) => !all.some((other) => other.startsWith(`${one}.`) || other.startsWith(`${one}[`)),
    );
    const prefix = origin.module === '' ? '' : `${origin.module}.`;
    for (const reference of new Set(references)) {
      if (OWN_KEY.test(reference)) into.picksBy ??= 'key';
      else if (reference.startsWith('each.value'))
        into.picksBy = this.isEachInstance(origin) ? (into.picksBy ?? 'key') : 'value';
      if (seen.has(prefix + reference) || OWN_KEY.test(reference)) continue;
      seen.add(prefix + reference);
      const hops = seen.size > MOST_HOPS ? undefined : this.hops(reference, origin);
      const [, resource = '', key, attribute = 'id'] = RESOURCE.exec(reference) ?? [];
      const instances = this.instances.get(prefix + resource) ?? [];
      if (hops) for (const hop of hops) this.follow(hop.expression, hop.origin, into, seen);
      else if (instances.length === 0) into.others.push(prefix + reference);
      else if (key !== undefined) into.attributes.push(`${prefix}${resource}${key}.${attribute}`);
      else {
        const all = instances.map((address) => `${address}.${attribute}`);
        for (const each of all) into.attributes.push(each);
        if (instances[0] !== prefix + resource) for (const each of all) into.picked.add(each);
      }
    }
  }

  /** Whether `for_each` goes over the instances of one resource or module, and so has their keys. */
  private isEachInstance({ module, repeats }: ExpressionPlace): boolean {
    const [only = '', ...others] = texts(fields(repeats?.for_each_expression).references) ?? [];
    const address = module === '' ? only : `${module}.${only}`;
    return others.length === 0 && (this.instances.has(address) || this.modules.has(address));
  }

  /** Where a reference to `each.value`, a module's variable or a module's output leads. */
  private hops(reference: string, origin: ExpressionPlace): Hop[] | undefined {
    const to = (expression: unknown, next: ExpressionPlace): Hop[] | undefined =>
      fields(expression).references ? [{ expression, origin: next }] : undefined;
    const inside = (child: string): string => (origin.module === '' ? child : `${origin.module}.${child}`);
    const outputOf = (module: string, name: string | undefined): Hop[] =>
      to(fields(own(this.module(module).outputs, name)).expression, { module }) ?? [];

    const [isEach, field] = /^each\.value(?:\.(\w+))?$/.exec(reference) ?? [];
    if (isEach) {
      const [call, ...others] = texts(fields(origin.repeats?.for_each_expression).references) ?? [];
      const outputs =
        others.length === 0 && this.modules.has(inside(call ?? ''))
          ? outputOf(`${inside(call ?? '')}[${origin.key}]`, field)
          : [];
      return outputs.length > 0 ? outputs : to(origin.repeats?.for_each_expression, origin);
    }
    const variable = /^var\.([\w-]+)/.exec(reference)?.[1];
    const step = [...origin.module.matchAll(MODULE_STEP)].at(-1);
    if (variable !== undefined && step) {
      const module = origin.module.slice(0, Math.max(0, step.index - 1));
      const call = fields(own(this.module(module).module_calls, step[1]));
      return to(own(call.expressions, variable), { module, key: /\[(.*)\]$/s.exec(step[0])?.[1], repeats: call });
    }
    const [, child, output] = /^(module\.[\w-]+(?:\[.*\])?)\.([\w-]+)/s.exec(reference) ?? [];
    const outputs = child === undefined ? [] : outputOf(inside(child), output);
    return outputs.length > 0 ? outputs : undefined;
  }

  private module(address: string): Values {
    let module = this.root;
    for (const [, name] of withoutKeys(address).matchAll(MODULE_STEP))
      module = fields(fields(own(module.module_calls, name)).module);
    return module;
  }
}
