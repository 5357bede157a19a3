import { groupBy, indexBy } from '../../../support/collections';
import { does, type PlannedBlock } from './planned-block';

/** An object as one block has it on one side. */
export interface Sighting {
  readonly block: PlannedBlock;
  /** What Grafana knows it by, with its organization and kind. Absent where that is not known. */
  readonly id?: string;
  /** What else it may be recognized by, the surest first. */
  readonly likenesses?: readonly (string | undefined)[];
}

/**
 * What each later object was: the one with its id, at any address and in any stack; else the one at its address; else
 * one like it that leaves. The rest are new.
 */
export function follow<T extends Sighting>(earlier: readonly T[], later: readonly T[]): Map<T, T> {
  const origins = new Map<T, T>();
  const byId = groupBy(earlier, ({ id }) => id);
  for (const each of later) {
    const same = each.id === undefined ? undefined : byId.get(each.id);
    if (same) origins.set(each, same.find(({ block }) => block === each.block) ?? same[0]);
  }
  const taken = new Set(origins.values());
  const pair = (keyOf: (sighting: T) => unknown): void => {
    const left = groupBy(
      earlier.filter((each) => !taken.has(each) && !does(each.block, 'forget')),
      keyOf,
    );
    left.delete(undefined);
    for (const each of left.size > 0 ? later : []) {
      const origin = origins.has(each) ? undefined : left.get(keyOf(each))?.shift();
      if (!origin) continue;
      origins.set(each, origin);
      taken.add(origin);
    }
  };
  // A block may hold several, such as the rules of a group, and then its address does not say which is which.
  const lastOf = indexBy(earlier, ({ block }) => block);
  const crowded = new Set(earlier.filter((each) => lastOf.get(each.block) !== each).map(({ block }) => block));
  pair(({ block }) => (crowded.has(block) ? undefined : block));
  const ranks = earlier.reduce((most, { likenesses = [] }) => Math.max(most, likenesses.length), 0);
  for (let rank = 0; rank < ranks; rank++) pair(({ likenesses }) => likenesses?.[rank]);
  return origins;
}
