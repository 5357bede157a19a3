import { InputError } from '../../../support/errors';
import { MOST_PAGES, MOST_READINGS, PAGE_SIZE } from '../limits';

/** A route tells where its list ends by `total`, by `next`, or not at all. */
export interface Page<T> {
  readonly items: readonly T[];
  /** Of all pages. */
  readonly total?: number;
  /** The cursor of the next page. It is empty on the last. */
  readonly next?: string;
}

export interface PagedList<T> {
  readonly place: string;
  readonly keyOf: (item: T) => string | number;
  /** Pages count from 1, and the first has an empty cursor. */
  readonly readPage: (page: number, cursor: string) => Promise<Page<T>>;
}

interface Pass<T> {
  readonly found: Map<string | number, T>;
  /** Its entries may have moved from one page to another while they were read. */
  readonly spansPages: boolean;
  /** What shows that it is not whole. */
  readonly fault?: string;
}

/**
 * Every entry of a list, or an error. When an entry is deleted between two pages, a later one slips onto the page that was
 * already read, and nothing shows it. So a list of several pages is read until a pass has all that the one before had.
 */
export async function readPages<T>(list: PagedList<T>): Promise<T[]> {
  let earlier: Pass<T> | undefined;
  for (let reading = 1; reading <= MOST_READINGS; reading++) {
    const pass = await readPass(list);
    const keepsEarlier = earlier !== undefined && [...earlier.found.keys()].every((key) => pass.found.has(key));
    if (pass.fault === undefined && (!pass.spansPages || keepsEarlier)) return [...pass.found.values()];
    earlier = pass;
  }
  throw new InputError(
    earlier?.fault === undefined
      ? `${list.place}: the list changed each of the ${MOST_READINGS} times that it was read. Try again later.`
      : `${list.place}: ${earlier.fault}. It changed while it was read, or a proxy drops the query. Try again.`,
  );
}

async function readPass<T>({ place, keyOf, readPage }: PagedList<T>): Promise<Pass<T>> {
  const found = new Map<string | number, T>();
  let [cursor, filledPages] = ['', 0];
  for (let page = 1; page <= MOST_PAGES; page++) {
    const { items, total, next } = await readPage(page, cursor);
    const known = found.size;
    for (const item of items) found.set(keyOf(item), item);
    if (found.size > known) filledPages++;
    const onlyRepeats = items.length > 0 && found.size === known;
    const isShort = found.size < PAGE_SIZE / 2;

    if (next === '' || (total !== undefined && found.size >= total)) return { found, spansPages: page > 1 };
    if (total === undefined && next === undefined) {
      // A server that ignores the page answers with the same again, which is all that it has unless it is long.
      const ignoresPages = page === 2 && onlyRepeats && items.length === known && isShort;
      // Grafana drops entries after it has cut a page, so a short page need not be the last.
      if (items.length === 0 || ignoresPages) return { found, spansPages: filledPages > 1 || !isShort };
    }
    if (onlyRepeats) return { found, spansPages: true, fault: `page ${page} of the list repeats an entry` };
    if (items.length === 0 && total !== undefined)
      return { found, spansPages: true, fault: `the list ends after ${found.size} of its ${total} entries` };
    cursor = next ?? '';
  }
  throw new InputError(`${place}: the list is longer than the limit of ${MOST_PAGES} pages. Check GRAFANA_URL.`);
}
