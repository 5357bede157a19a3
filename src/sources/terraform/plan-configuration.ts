import { getOrAdd, groupBy, indexBy } from '../../support/collections';
import { fields, items, text, texts, type Values } from './block';
import type { Plan, ResourceChange } from './plan-file';

const INDEX = /\[(?:\d+|"(?:[^"\\]|\\.)*")\]/g;
const MODULE_STEP = /module\.([\w-]+)(?:\[(?:\d+|"(?:[^"\\]|\\.)*")\])?/g;
const RESOURCE = /^((?:data\.)?[\w-]+\.[\w-]+)(\[(?:\d+|"(?:[^"\\]|\\.)*")\])?(?:\.(\w+))?/;
const MOST_HOPS = 500;

export interface Traced {
  /** `address.attribute` of resource instances. */
  readonly attributes: string[];
  /** References that lead nowhere, such as locals, which a plan does not show. */
  readonly others: string[];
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

  /** Follows an expression's references through module variables and outputs, to resources. */
  trace(
    expression: unknown,
    module: string,
    index?: unknown,
    into: Traced = { attributes: [], others: [] },
    seen = new Set<string>(),
  ): Traced {
    const all = texts(fields(expression).references) ?? [];
    // Terraform lists each reference together with its prefixes.
    const references = all.filter(
      (one) => !all.some((other) => other.startsWith(`${one}.`) || other.startsWith(`${one}[`)),
    );
    const byOwnKey = references.some((reference) => reference === 'each.key' || reference === 'count.index');
    const prefix = module === '' ? '' : `${module}.`;
    for (const reference of new Set(references)) {
      if (seen.has(prefix + reference) || reference === 'each.key' || reference === 'count.index') continue;
      seen.add(prefix + reference);
      const hop = seen.size > MOST_HOPS ? undefined : this.hop(reference, module);
      const [, resource = '', key, attribute = 'id'] = RESOURCE.exec(reference) ?? [];
      const instances = this.instances.get(prefix + resource) ?? [];
      const ownInstance = `${prefix}${resource}${key ?? `[${JSON.stringify(index)}]`}`;
      const chosen =
        key !== undefined || (byOwnKey && references.length === 2 && instances.includes(ownInstance))
          ? [ownInstance]
          : instances;
      if (hop) this.trace(hop.expression, hop.module, undefined, into, seen);
      else if (instances.length > 0) into.attributes.push(...chosen.map((address) => `${address}.${attribute}`));
      else into.others.push(prefix + reference);
    }
    return into;
  }

  private hop(reference: string, module: string): { expression: unknown; module: string } | undefined {
    const variable = /^var\.([\w-]+)$/.exec(reference)?.[1];
    const call = [...module.matchAll(MODULE_STEP)].at(-1);
    if (variable !== undefined && call) {
      const parent = module.slice(0, Math.max(0, call.index - 1));
      const expression = own(fields(own(fields(this.module(parent).module_calls), call[1])).expressions, variable);
      return fields(expression).references ? { expression, module: parent } : undefined;
    }
    const [, child, output] = /^(module\.[\w-]+(?:\[.*\])?)\.([\w-]+)$/s.exec(reference) ?? [];
    if (child === undefined) return undefined;
    const inner = module === '' ? child : `${module}.${child}`;
    const { expression } = fields(own(this.module(inner).outputs, output));
    return fields(expression).references ? { expression, module: inner } : undefined;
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
