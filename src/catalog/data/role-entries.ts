import type { Lifetime, Version, When } from '../version';

/**
 * One entry of a role: `action`, `action scope`, or the name of a fixed role whose permissions it includes.
 * It counts on the versions that have that action or role. `from` and `before` narrow that further.
 */
export type RoleEntry = string | (Lifetime & { readonly text: string });

export function from(since: When, text: string): RoleEntry {
  return { since, text };
}

export function before(until: When, text: string): RoleEntry {
  return { until, text };
}

/** The entries that count on a version. */
export function textsOn(version: Version, entries: readonly RoleEntry[]): string[] {
  return entries.flatMap((entry) => {
    if (typeof entry === 'string') return entry;
    return version.presenceOf(entry) === 'absent' ? [] : entry.text;
  });
}
