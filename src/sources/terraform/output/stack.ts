import { getOrAdd } from '../../../support/collections';
import { fields, items, own, text, type Values } from '../syntax/block';
import type { StackFile } from './stack-files';

/** cdktf's name for the lookup through which a stack reads another's outputs. */
const CROSS_STACK = 'data.terraform_remote_state.cross-stack-reference-input-';

/** The definitions in one stack's Terraform JSON, by address. */
export class Stack {
  readonly name: string;
  readonly providers = new Map<string, Values>();
  /** The addresses of its Grafana resources and lookups. */
  readonly grafanaBlocks: string[] = [];
  private readonly definitions = new Map<string, unknown>();

  constructor(readonly file: StackFile) {
    const { name, configuration } = file;
    this.name = name;
    for (const body of (items(fields(configuration.provider).grafana) ?? []).map(fields))
      this.providers.set(text(body.alias) ? `grafana.${text(body.alias)}` : 'grafana', body);
    for (const mode of ['data', 'resource']) {
      for (const [type, bodies] of Object.entries(fields(configuration[mode]))) {
        const prefix = `${mode === 'data' ? 'data.' : ''}${type}.`;
        for (const [each, body] of type.startsWith('grafana_') ? Object.entries(fields(bodies)) : []) {
          this.grafanaBlocks.push(prefix + each);
          this.definitions.set(prefix + each, body);
        }
      }
    }
  }

  /** Takes `var.x`, `local.x`, `module.x`, `output.x`, and the address of a resource or lookup without its key. */
  definition(address: string): unknown {
    return getOrAdd(this.definitions, address, () => this.find(address));
  }

  private find(address: string): unknown {
    const { configuration } = this.file;
    const [first = '', second = '', third = ''] = address.split('.');
    const named = {
      var: configuration.variable,
      local: configuration.locals,
      module: configuration.module,
      output: configuration.output,
    };
    const [section, name] =
      first === 'data'
        ? [own(configuration.data, second), third]
        : [Object.hasOwn(named, first) ? own(named, first) : own(configuration.resource, first), second];
    return own(section, name);
  }

  /** Its `moved`, `removed` or `import` blocks. */
  section(name: 'moved' | 'removed' | 'import'): Values[] {
    return (items(this.file.configuration[name]) ?? []).map(fields);
  }

  providerOf(address: string): string {
    return text(fields(this.definition(address)).provider) ?? 'grafana';
  }
}

/** The stack whose outputs the lookup at this address reads. */
export function stackReadBy(address: string): string | undefined {
  return address.startsWith(CROSS_STACK) ? address.slice(CROSS_STACK.length) : undefined;
}

export function typeAt(address: string): string {
  return address.split('.', 2)[address.startsWith('data.') ? 1 : 0] ?? '';
}

/** Without the key of `count` or `for_each`. */
export function baseAddress(address: string): string {
  return address.replace(/\[.*$/s, '');
}

/** A body without cdktf's comment, which holds the construct's path. */
export function withoutComment(body: unknown): Values {
  return { ...fields(body), '//': undefined };
}
