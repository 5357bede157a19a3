import { getOrAdd } from '../../support/collections';
import { printable } from '../../support/printable';

/** Keeps each value once. */
export class Table<T> {
  readonly values: T[] = [];
  private readonly positions = new Map<unknown, number>();

  add(value: T, key: unknown = typeof value === 'string' ? value : JSON.stringify(value)): number {
    return getOrAdd(this.positions, key, () => this.values.push(value) - 1);
  }
}

/** Gives ids that survive in a URL. Names that differ only in what cannot be printed get a number. */
export function idMaker(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    // The round trip replaces half a surrogate pair, as a URL would.
    const plain = Buffer.from(printable(name)).toString();
    let id = plain;
    for (let number = 2; taken.has(id); number++) id = `${plain}~${number}`;
    taken.add(id);
    return id;
  };
}
