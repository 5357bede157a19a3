import { compareText } from './collections';

// The locale is fixed, so that output is the same everywhere.
const COLLATOR = new Intl.Collator('en', { numeric: true });

/** Sorted as people expect: whatever the case, and `team-2` before `team-10`. */
export function inNaturalOrder<T>(items: Iterable<T>, nameOf: (item: T) => string = String): T[] {
  return [...items].sort((a, b) => COLLATOR.compare(nameOf(a), nameOf(b)) || compareText(nameOf(a), nameOf(b)));
}
