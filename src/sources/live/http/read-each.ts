import { InputError } from '../../../support/errors';
import { CONCURRENT_REQUESTS } from '../limits';
import type { Client } from './client';
import { Refused } from './refusals';

/** Reads something for each item, a few at a time, and keeps their order. The first failure ends it. */
export async function readEach<T, R>(
  client: Client,
  what: string,
  items: readonly T[],
  read: (item: T) => Promise<R>,
): Promise<R[]> {
  const results = new Array<R>(items.length);
  const queue = items.entries();
  let done = 0;
  let failed = false;
  const work = async (): Promise<void> => {
    try {
      for (const [index, item] of queue) {
        results[index] = await read(item);
        if (failed) return;
        client.progress(what, ++done, items.length);
      }
    } catch (error) {
      failed = true;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, work));
  return results;
}

/** Objects that a list has named, and the way to that list. */
export interface Listed<T> {
  readonly items: readonly T[];
  readonly keyOf: (item: T) => string | undefined;
  /** It may leave out all but the `doubted` ones. */
  readonly listAgain: (doubted: readonly T[]) => Promise<readonly T[]>;
}

/**
 * Like `readEach`, but it leaves out an object that has been deleted since it was listed. Grafana refuses to read such a
 * one with 404 or 403, and only the list can tell that from a route that is missing or closed.
 */
export async function readListed<T, R>(
  client: Client,
  what: string,
  { items, keyOf, listAgain }: Listed<T>,
  read: (item: T) => Promise<R>,
): Promise<R[]> {
  const refused = new Map<string | undefined, Refused>();
  const results = await readEach(client, what, items, (item) =>
    read(item).then(
      (result) => [result],
      (error: unknown) => {
        if (!(error instanceof Refused) || !['not found', 'forbidden'].includes(error.refusal)) throw error;
        refused.set(keyOf(item), error);
        return [];
      },
    ),
  );
  const doubted = items.filter((item) => refused.has(keyOf(item)));
  for (const item of doubted.length > 0 ? await listAgain(doubted) : []) {
    const failure = refused.get(keyOf(item));
    if (failure) throw new InputError(`${failure.message} Grafana still lists that object, so it was not deleted.`);
  }
  return results.flat();
}
