import type { IConstruct } from 'constructs';
import { getOrAdd, isRecord } from '../../../support/collections';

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

/** Every key and value in the props of an app's constructs. No journal sees the user change an array that was passed in. */
export function propsIn(anywhereInApp: IConstruct): unknown[] {
  const found: unknown[] = [];
  const visit = (value: unknown): void => {
    const isData = Array.isArray(value) || (isRecord(value) && Object.getPrototypeOf(value) === Object.prototype);
    if (!isData) found.push(value);
    for (const [key, inner] of isData ? Object.entries(value) : []) {
      found.push(key);
      visit(inner);
    }
  };
  for (const construct of anywhereInApp.node.root.node.findAll())
    if ('_declare' in construct && 'props' in construct) visit(construct.props);
  return found;
}
