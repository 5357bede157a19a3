import { getOrAdd } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { limitResources } from '../syntax/json-file';
import type { Stack } from './stack';

const MOST_CHARACTERS = 50_000_000;
/** What an expression may give without being charged: an id, a name or a short list. */
const FREE_CHARACTERS = 500;
const DEEPEST = 500;

/** Stops expressions that run away, such as 40 locals that each double the one before. */
export class Budget {
  private characters = 0;
  private instances = 0;
  private readonly sizes = new WeakMap<object, number>();

  /** For each use of an expression's value, since whatever reads a list later walks it at every use. */
  charge(value: unknown, stack: Stack): void {
    this.characters += Math.max(0, this.sizeOf(value) - FREE_CHARACTERS);
    if (this.characters <= MOST_CHARACTERS) return;
    throw new InputError(
      `${stack.file.directory}: its expressions give more than the limit of ${MOST_CHARACTERS} characters. ` +
        'Look for a local that repeats another, or use a plan instead.',
    );
  }

  chargeInstances(amount: number, stack: Stack): void {
    limitResources((this.instances += amount), stack.file.directory);
  }

  private sizeOf(value: unknown): number {
    if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length + 1 : 1;
    return getOrAdd(this.sizes, value, () =>
      Object.values(value).reduce((sum: number, each) => sum + this.sizeOf(each), 1),
    );
  }
}

export function limitDepth(depth: number, stack: Stack, reference: string): void {
  if (depth <= DEEPEST) return;
  throw new InputError(
    `${stack.file.directory}: ${reference} is reached through more than the limit of ${DEEPEST} references. ` +
      'Shorten that chain, or use a plan instead.',
  );
}
