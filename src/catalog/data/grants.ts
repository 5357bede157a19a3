import type { Lifetime, When } from '../version';

/**
 * One entry of a role: `action`, `action scope`, or the name of a fixed role whose permissions it includes.
 * It counts on the versions that have that action or role. `from` and `before` narrow that further.
 */
export type Grant = string | (Lifetime & { readonly entry: string });

export function from(since: When, entry: string): Grant {
  return { since, entry };
}

export function before(until: When, entry: string): Grant {
  return { until, entry };
}
