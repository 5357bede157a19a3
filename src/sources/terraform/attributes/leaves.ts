import { isRecord, isSameData } from '../../../support/collections';
import { items, type Values } from '../syntax/block';
import type { BlockRules, Meaning } from './rows';

/** A value that is set, with its row. */
export interface Leaf {
  /** `webhook.url`. A map's keys are the user's, and may be secret, so they are no part of it. */
  readonly path: string;
  /** Which of several like blocks it is in. */
  readonly position: string;
  /** Absent where the table has no row. */
  readonly meaning?: Meaning;
  readonly value: unknown;
}

/** The provider spells "not set" in many ways. */
export function isUnset(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.keys(value).length === 0;
  return value === undefined || value === null || value === '' || value === false;
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || (isUnset(a) && isUnset(b)) || isSameData(a, b);
}

/** A block that is unknown as a whole gives its placeholder to each attribute that it may have. */
export function leavesOf(rules: BlockRules | undefined, values: Values, prefix = '', position = ''): Leaf[] {
  return Object.entries(values).flatMap(([name, value]): Leaf[] => {
    if (isUnset(value)) return [];
    const path = prefix + name;
    const inner = rules?.blocks.get(name);
    if (!inner) return [{ path, position, value, meaning: rules?.meanings.get(name) ?? rules?.otherwise }];
    return (items(value) ?? []).flatMap((entry, index) =>
      isRecord(entry)
        ? leavesOf(inner, entry, `${path}.`, `${position} ${index}`)
        : [...meaningsIn(inner)].map((meaning) => ({ path, position: `${position} ${index}`, meaning, value: entry })),
    );
  });
}

export function meaningsIn(rules: BlockRules): Set<Meaning> {
  const inner = [...rules.blocks.values()].filter((each) => each !== rules);
  return new Set([...rules.meanings.values(), ...inner.flatMap((each) => [...meaningsIn(each)])]);
}
