import { InputError } from '../../../support/errors';
import { CONCURRENT_REQUESTS, MOST_PAGES, PAGE_SIZE } from '../limits';
import type { Client } from './client';

export interface Page<T> {
  readonly items: readonly T[];
  /** Of all pages, where the route tells. */
  readonly total?: number;
}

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

/**
 * Every page of a list. One that repeats an entry or ends early is refused, since it would be a partial view. Grafana
 * drops entries after it has cut a page, so without a total only an empty page is the end.
 */
export async function readPages<T extends { readonly id: number; readonly uid?: string }>(
  place: string,
  readPage: (page: number) => Promise<Page<T>>,
): Promise<T[]> {
  const found = new Map<string | number, T>();
  const keyOf = ({ uid, id }: T): string | number => uid ?? id;
  const inconsistent = (problem: string): InputError =>
    new InputError(`${place}: ${problem}. It changed while it was read, or a proxy drops the query. Try again.`);
  for (let page = 1; page <= MOST_PAGES; page++) {
    const { items, total } = await readPage(page);
    // A server that ignores the page answers with the same again, which is all that it has unless it is long.
    const isEcho = items.length === found.size && items.every((item) => found.has(keyOf(item)));
    if (total === undefined && page === 2 && isEcho && found.size < PAGE_SIZE / 2) return [...found.values()];
    for (const item of items) {
      const key = keyOf(item);
      if (found.has(key)) throw inconsistent(`page ${page} of the list repeats an entry`);
      found.set(key, item);
    }
    if (total === undefined ? items.length === 0 : found.size >= total) return [...found.values()];
    if (items.length === 0) throw inconsistent(`the list ends after ${found.size} of its ${total} entries`);
  }
  throw new InputError(`${place}: the list is longer than the limit of ${MOST_PAGES} pages. Check GRAFANA_URL.`);
}
