import { checkHolderList } from '../../model/checks/roles';
import type { HolderList } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { listOf } from '../../support/words';
import type { Thing } from './code';
import type { Inventory } from './inventory';
import { firstError } from './obstacles';

/** A holder list, with the organization that it is in. */
export interface Holding {
  readonly inventory: Inventory;
  readonly list: HolderList;
}

export interface Holders {
  readonly named: Thing[];
  /** Says who else holds the role, and why the code cannot give it to them. */
  readonly obstacle?: string;
}

export function holdersOf(holdings: readonly Holding[]): Holders {
  const [named, others, reasons]: [Thing[], string[], string[]] = [[], [], []];
  for (const { inventory, list } of holdings) {
    // As a custom role, since a name that the catalog lacks can be declared.
    const refusal = firstError((problems) => checkHolderList(list, true, inventory.script.model, problems));
    if (refusal) reasons.push(` ${refusal}`);
    for (const key of list.holders) {
      const thing = refusal ? undefined : inventory.principal(key);
      if (thing) named.push(thing);
      else others.push(describePrincipal(key));
    }
  }
  if (others.length === 0) return { named };
  return { named, obstacle: `The code cannot assign it to ${listOf(others)}.${reasons[0] ?? ''}` };
}

export function describeHolders(holdings: readonly Holding[]): string {
  const holders = holdings.flatMap(({ list }) => list.holders.map(describePrincipal));
  return holders.length > 0 ? `It is held by ${listOf(holders)}.` : 'Nobody holds it.';
}
