import { getOrAdd, sortedBy } from '../support/collections';
import type { Condition, DataBindings, MetaArguments, ResourceBindings } from './bindings';

export type Body = Record<string, unknown>;

export interface ImportBlock {
  to: string;
  id: string;
  for_each?: string;
}

/** The blocks of one stack. They come out sorted, so the order in which they went in never shows. */
export class Configuration {
  private readonly resources = new Map<string, Map<string, Body>>();
  private readonly lookups = new Map<string, Map<string, Body>>();
  private readonly locals = new Map<string, unknown>();
  private readonly checks = new Map<string, Condition>();
  private readonly imports: ImportBlock[] = [];
  private readonly moves = new Map<string, string>();
  private readonly forgotten = new Set<string>();

  /** Returns the address. */
  resource<Type extends keyof ResourceBindings>(
    type: Type,
    name: string,
    body: ResourceBindings[Type] & MetaArguments,
  ): string {
    const bodies = getOrAdd(this.resources, type, () => new Map<string, Body>());
    if (bodies.has(name)) throw new Error(`Two declarations have the Terraform address ${type}.${name}. Rename one.`);
    bodies.set(name, body as Body);
    return `${type}.${name}`;
  }

  /** Returns the address. Asking twice gives one lookup. */
  lookup<Type extends keyof DataBindings>(type: Type, name: string, body: DataBindings[Type] & MetaArguments): string {
    const bodies = getOrAdd(this.lookups, type, () => new Map<string, Body>());
    if (!bodies.has(name)) bodies.set(name, body as Body);
    return `data.${type}.${name}`;
  }

  local(name: string, value: unknown): string {
    this.locals.set(name, value);
    return `local.${name}`;
  }

  /** A `check` block: each plan and apply warns while the condition is false, and goes on. */
  warnUnless(name: string, condition: Condition): void {
    this.checks.set(name, condition);
  }

  get hasConditionalImport(): boolean {
    return this.imports.some(({ for_each }) => for_each !== undefined);
  }

  import(block: ImportBlock): void {
    this.imports.push(block);
  }

  /** Terraform refuses two moves to one address, so successive addresses are chained. */
  move(...addresses: string[]): void {
    addresses.slice(1).forEach((to, index) => this.moves.set(addresses[index] ?? to, to));
  }

  /** If the state has this address, drop it from there and leave Grafana alone. */
  forget(address: string): void {
    this.forgotten.add(address);
  }

  bodyAt(address: string): Body | undefined {
    const [type = '', name = ''] = address.split('.');
    return this.resources.get(type)?.get(name);
  }

  toJson(): Body {
    const removed = [...this.forgotten].filter((address) => !this.bodyAt(address) && !this.moves.has(address));
    const sections = {
      resource: sortedObject(this.resources, sortedObject),
      data: sortedObject(this.lookups, sortedObject),
      locals: sortedObject(this.locals),
      check: sortedObject(this.checks, (condition) => ({ assert: [condition] })),
      import: sortedBy(this.imports, ({ to }) => to),
      moved: sortedBy(this.moves, ([from]) => from).map(([from, to]) => ({ from, to })),
      removed: removed.sort().map((from) => ({ from, lifecycle: { destroy: false } })),
    };
    return Object.fromEntries(Object.entries(sections).filter(([, section]) => Object.keys(section).length > 0));
  }
}

function sortedObject<T>(map: ReadonlyMap<string, T>, convert: (value: T) => unknown = (value) => value): Body {
  // Without a prototype V8 makes it a hash table at once, and not a new shape for each of thousands of keys.
  const object = Object.create(null) as Body;
  for (const key of [...map.keys()].sort()) object[key] = convert(map.get(key) as T);
  return object;
}

export function interpolate(expression: string): string {
  return `\${${expression}}`;
}
