import type { IConstruct } from 'constructs';
import { getOrAdd } from '../../../support/collections';

/** How many entries all the journals of one app have. */
interface Tally {
  entries: number;
}

const tallies = new WeakMap<IConstruct, Tally>();

function tallyOf({ node }: IConstruct): Tally {
  return getOrAdd(tallies, node.root, () => ({ entries: 0 }));
}

/**
 * A list that only grows, and the one way for a construct to keep what it is told after it was made. Adding to it
 * outdates every `Derived` of the app. A test refuses any other field of a construct that could change.
 */
export class Journal<T> {
  private readonly tally: Tally;
  private readonly added: T[] = [];

  constructor(owner: IConstruct) {
    this.tally = tallyOf(owner);
  }

  get entries(): readonly T[] {
    return this.added;
  }

  add(entry: T): void {
    this.added.push(entry);
    this.tally.entries++;
  }
}

/** A value that is built from an app's declarations, and built again once there are more. */
export class Derived<T> {
  private readonly tally: Tally;
  private built?: { readonly entries: number; readonly value: T };

  constructor(
    anywhereInApp: IConstruct,
    private readonly build: () => T,
  ) {
    this.tally = tallyOf(anywhereInApp);
  }

  get value(): T {
    if (this.built?.entries !== this.tally.entries) {
      // Counted afterwards, since resolving a lazy token may declare something.
      const value = this.build();
      this.built = { entries: this.tally.entries, value };
    }
    return this.built.value;
  }
}
