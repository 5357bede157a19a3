import { getOrAdd, indexBy } from '../../../support/collections';
import { isList } from '../comparison/planned-block';
import type { Instance, Output } from '../output/output';
import { baseAddress, typeAt, type Stack } from '../output/stack';
import { fields, text, type Values } from '../syntax/block';

/** Terraform's state once the earlier output is deployed, after the later output's `moved` blocks have been applied. */
export class MovedState {
  private readonly stacks = new Map<string, Map<string, Instance>>();
  private readonly sections = new Map<
    Stack,
    { imports: Map<string | undefined, Values>; forgotten: Set<string | undefined> }
  >();

  constructor(
    private readonly earlier: Output,
    private readonly later: Output,
  ) {}

  /** The earlier instances of a stack's resources, by the address that each has now. */
  of(stack: string): ReadonlyMap<string, Instance> {
    return getOrAdd(this.stacks, stack, () => {
      const was = this.earlier.stack(stack);
      const is = this.later.stack(stack);
      const resources = (was ? this.earlier.allInstances(was) : []).filter(({ isData }) => !isData);
      const state = indexBy(resources, ({ address }) => address);
      const hasKeys = resources.some(({ repetition }) => repetition);
      for (const [from, to] of is ? orderedMoves(is) : []) move(state, from, to, hasKeys);
      return state;
    });
  }

  /** What a later instance was. Terraform also follows a resource that gains or loses a `count`. */
  originOf({ stack, address }: Instance): Instance | undefined {
    const state = this.of(stack.name);
    return state.get(address) ?? state.get(address.endsWith('[0]') ? address.slice(0, -3) : `${address}[0]`);
  }

  /** The earlier instances whose blocks their stacks no longer have. */
  leaving(): Instance[] {
    return this.earlier.stacks.flatMap(({ name }) =>
      [...this.of(name)].flatMap(([address, instance]) =>
        this.later.stack(name)?.definition(baseAddress(address)) === undefined ? [instance] : [],
      ),
    );
  }

  /** The `import` block of an instance. */
  importOf({ stack, address }: Instance): Values | undefined {
    const { imports } = this.sectionsOf(stack);
    return imports.get(address) ?? imports.get(`${baseAddress(address)}[*]`);
  }

  /** Whether a `removed` block leaves it in Grafana. */
  isForgotten(stack: string, address: string): boolean {
    const later = this.later.stack(stack);
    return later !== undefined && this.sectionsOf(later).forgotten.has(baseAddress(address));
  }

  private sectionsOf(stack: Stack): { imports: Map<string | undefined, Values>; forgotten: Set<string | undefined> } {
    return getOrAdd(this.sections, stack, () => ({
      imports: indexBy(stack.section('import'), importedAddress),
      forgotten: new Set(
        stack
          .section('removed')
          .filter(({ lifecycle }) => fields(lifecycle).destroy === false)
          .map(({ from }) => text(from)),
      ),
    }));
  }
}

/** With `for_each` it may be any instance. On a list of ours it means that the folder may not exist yet. */
function importedAddress({ to, for_each }: Values): string | undefined {
  const address = text(to);
  if (address === undefined || for_each === undefined) return address;
  return isList({ type: typeAt(address) }) ? undefined : address.replace(/\[.*$/s, '[*]');
}

/** A move goes before the one that takes its result further. */
function orderedMoves(stack: Stack): [from: string, to: string][] {
  const moves = new Map(stack.section('moved').map(({ from, to }) => [text(from) ?? '', text(to) ?? '']));
  const stepsLeft = (from: string): number => {
    let steps = 0;
    for (let at = moves.get(from); at !== undefined && steps <= moves.size; at = moves.get(at)) steps++;
    return steps;
  };
  return [...moves].sort(([a], [b]) => stepsLeft(b) - stepsLeft(a));
}

/** Terraform skips a move onto an address that the state has, and then destroys what stayed behind. */
function move(state: Map<string, Instance>, from: string, to: string, hasKeys: boolean): void {
  const isWhole = hasKeys && !state.has(from) && !from.includes('[') && !to.includes('[');
  const keyed = (base: string): string[] => [...state.keys()].filter((address) => address.startsWith(`${base}[`));
  for (const address of isWhole ? keyed(from) : [from]) {
    const instance = state.get(address);
    const target = to + address.slice(from.length);
    if (!instance || state.has(target)) continue;
    state.delete(address);
    state.set(target, instance);
  }
}
